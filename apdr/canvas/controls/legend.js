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

/** @param {State} state @param {Config} config @returns {([string, string] | false | null)[]} */
function entries({ mode, run, showB, magnify }, config) {
  /** @type {[string, string]} */
  const path = [pen.line("x", ENDS) + pen.marks("x", MIDDLE, 3), "iterate $x^k$"];
  /** @type {[string, string]} */
  const shadow = [
    pen.line("shadow bold", ENDS) + pen.marks("shadow", MIDDLE, 5.5, "diamond"),
    mode === "run" ? "its shadow $y_A^k$ on $A$" : "shadow $y_A^k$",
  ];
  /** @type {[string, string]} */
  const onB = [pen.marks("b", MIDDLE, 4, "square"), mode === "run" ? "$y_B^k$ on $B$" : "$y_B^k$"];
  const star = pen.marks("good", MIDDLE, 7, "star");
  if (mode === "step") return [path, shadow, onB, [pen.marks("x hollow", MIDDLE, 4), "reflection"]];
  if (mode === "inside") {
    const { closeup } = run;
    // With no oracle call the answer is exact, and its own mark covers the star.
    const projected = closeup?.side === "b" ? onB[0] : pen.marks("shadow", MIDDLE, 5.5, "diamond");
    const shaded = config.region && Boolean(closeup?.regions.length);
    const callsOracle = closeup !== null && closeup.steps.calls > 0;
    return [
      callsOracle && [path[0], `${closeup.steps.name} $w_ℓ$`],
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
    path,
    shadow,
    (showB || (magnify && !gapStaysWide(run))) && onB,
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
