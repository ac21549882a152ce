// What the marks on the canvas mean.

import { el, setMarkup, when } from "../basics/dom.js";
import { math } from "../basics/notation.js";
import { Pen } from "../drawing/pen.js";
import { gapStaysWide } from "../state/inset.js";

/** @import {Config, Point, State} from "../types.js" */
/** @import {Mark} from "../drawing/pen.js" */
/** @import {Store} from "../state/store.js" */

const pen = new Pen({ x: 0, y: 0, scale: 1, width: 22, height: 14 });
/** @type {Point[]} */
const ENDS = [
  [-10, 0],
  [10, 0],
];
/** @type {Point[]} */
const MIDDLE = [[0, 0]];
const PATCH = pen.oval([0, 0], [9, 5.5], 0);

/** A stretch of a run's line, long enough to show its dashes. @param {string} style @param {Mark} mark */
export function sample(style, mark) {
  const line = `<path class="line ${style}" d="M-10 7H32"/>`;
  return `<svg viewBox="-11 0 44 14" aria-hidden="true">${line}${pen.marks(style, MIDDLE, 4.5, mark)}</svg>`;
}

/** @typedef {[string, string] | false | null} Entry A sample and its meaning, if it is drawn. */

const ITERATES = pen.line("x", ENDS) + pen.marks("x", MIDDLE, 3);
const ON_A = pen.marks("shadow", MIDDLE, 5.5, "diamond");
const ON_B = pen.marks("b", MIDDLE, 4, "square");
const ZIGZAG = '<path class="line x" d="M1 2L5 12L10 2L14 12L19 2"/>';

/** The method's own marks. @param {State} state @returns {Entry[]} */
function ownEntries({ mode, run, showB, magnify }) {
  if (run.path === "zigzag") {
    return [
      mode === "run" ? [ZIGZAG, "path"] : [pen.marks("x", MIDDLE, 4), "iterate $x^k$"],
      [ON_A, "$y_A^k$ in $A$"],
      [ON_B, "$y_B^k = x^{k+1}$ in $B$"],
    ];
  }
  const shadow = pen.line("shadow bold", ENDS) + ON_A;
  if (mode === "step") {
    return [
      [ITERATES, "iterate $x^k$"],
      [shadow, "shadow $y_A^k$"],
      [ON_B, "$y_B^k$"],
      [pen.marks("x hollow", MIDDLE, 4), "reflection"],
    ];
  }
  return [
    [ITERATES, "iterate $x^k$"],
    run.path === "shadow" ? [shadow, "its shadow $y_A^k$ on $A$"] : [ON_A, "$y_A^k$ on $A$"],
    (showB || (magnify && !gapStaysWide(run))) && [ON_B, "$y_B^k$ on $B$"],
  ];
}

/** @param {State} state @param {Config} config @returns {Entry[]} */
function entries(state, config) {
  const { mode, run } = state;
  const star = pen.marks("good", MIDDLE, 7, "star");
  if (mode === "step") return ownEntries(state);
  if (mode === "inside") {
    const { closeup } = run;
    // With no oracle call the answer is exact, and its own mark covers the star.
    const projected = closeup?.side === "b" ? ON_B : ON_A;
    const shaded = config.region && Boolean(closeup?.regions.length);
    const callsOracle = closeup !== null && closeup.steps.calls > 0;
    return [
      callsOracle && [ITERATES, `${closeup.steps.name} $w_ℓ$`],
      closeup?.rival
        ? [pen.line("other", ENDS) + pen.marks("other", MIDDLE, 3.2, "square"), closeup.rival.name]
        : null,
      callsOracle && [
        pen.line("oracle", ENDS) + pen.marks("oracle", MIDDLE, 5, "triangle"),
        "oracle $z_ℓ$",
      ],
      [callsOracle ? star : projected, "exact projection"],
      shaded && [
        pen.area("good", PATCH) + pen.line("good", [...PATCH, PATCH[0]]),
        "accepted at $τ$",
      ],
      shaded && [pen.area("good", PATCH).repeat(2), "$τ/2$"],
      shaded && [pen.area("good", PATCH).repeat(3), "$τ/5$"],
      shaded && [pen.line("good dashed thin", ENDS), "error bound"],
    ];
  }
  return [
    ...ownEntries(state),
    run.descent ? [star, "$x̄$"] : run.point && [star, "common point"],
    run.separator && [pen.line("proof dashed", ENDS), "separating line"],
    run.separator && [
      pen.line("proof", ENDS) +
        pen.marks(
          "proof",
          [
            [-7, 0],
            [7, 0],
          ],
          3,
        ),
      "nearest pair",
    ],
  ];
}

/** @param {Store} store */
export function legend(store) {
  const node = el("div", { class: "legend" });
  const draw = () => {
    const html = entries(store.state, store.config)
      .map((entry) =>
        entry
          ? `<span><svg viewBox="0 0 22 14" aria-hidden="true">${entry[0]}</svg><span>${math(entry[1])}</span></span>`
          : "",
      )
      .join("");
    setMarkup(node, html);
  };
  store.painters.push(
    when(() => [store.state.mode, store.state.run, store.state.showB, store.state.magnify], draw),
  );
  return node;
}
