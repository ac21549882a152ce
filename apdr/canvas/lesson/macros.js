// A lesson's formulas as a whole: a macro that one defines holds in all, and any that fail are listed.

import { isQuestion } from "./outline.js";

/** @import {Formulas} from "./formulas.js" */
/** @import {Fault, Lesson, Prose, Stop} from "./types.js" */

const DEFINITION = /\\(?:(?:re)?newcommand|providecommand|g?def)\b/;
const LISTED = 20;

/** @param {Prose} nodes @returns {{math: string, display: boolean}[]} */
function formulasIn(nodes) {
  return nodes.flatMap((node) => {
    if (typeof node === "string") return [];
    return "math" in node ? [node] : formulasIn(node.children);
  });
}

/** @param {Stop} stop */
function formulasOf({ heading, parts }) {
  const nodes = parts.flatMap((part) => {
    if (!isQuestion(part)) return [part];
    const { prompt, choices, explanation } = part.question;
    return [...prompt, ...choices.flatMap(({ label }) => label), ...(explanation ?? [])];
  });
  return formulasIn([...heading, ...nodes]);
}

/** @param {Formulas} formulas @param {Lesson} lesson @returns {Formulas} */
export function withMacros(formulas, { intro, stops }) {
  const macros = {};
  /** What a formula that defines macros has before it. @type {Map<string, object>} */
  const before = new Map();
  for (const { math, display } of [...formulasIn(intro), ...stops.flatMap(formulasOf)]) {
    if (!DEFINITION.test(math) || before.has(math)) continue;
    before.set(math, { ...macros });
    formulas.typeset(math, display, macros);
  }
  return {
    css: formulas.css,
    typeset: (tex, display) => formulas.typeset(tex, display, { ...(before.get(tex) ?? macros) }),
  };
}

/** @param {Formulas} formulas @param {Lesson} lesson @returns {Fault[]} */
export function formulaFaults(formulas, { intro, stops }) {
  const places = stops.map((stop, i) => ({ name: `Stop ${i + 1}`, all: formulasOf(stop) }));
  const faults = [];
  for (const { name, all } of [{ name: "The introduction", all: formulasIn(intro) }, ...places]) {
    for (const { math, display } of all) {
      const cause = formulas
        .typeset(math, display)
        .querySelector(".bad-formula")
        ?.getAttribute("title");
      if (cause)
        faults.push({ line: null, message: `${name} has a formula that cannot be set. ${cause}` });
      if (faults.length === LISTED) return faults;
    }
  }
  return faults;
}
