// The whole run: the path of x, its shadows, and the proof.

import { figure } from "../basics/notation.js";
import { between, distance, spaced } from "../basics/vector.js";
import { PIN_LOOKS } from "../state/pins.js";
import { iteration, place } from "../state/playhead.js";
import { isVisible } from "../state/view.js";

/** @import {Drawing, Label, State, Trace} from "../types.js" */
/** @import {Pen} from "./pen.js" */

const MOST_TIES = 120;
const MARK_SPACING = 14; // in pixels, so that a pinned run's dashes show between its marks

/** What does not move with the playhead: the paths still to come, faintly. @param {Pen} pen @param {State} state */
export function drawBackground(pen, { run, mode }) {
  if (mode === "inside") return "";
  let svg = pen.line("x faint", run.own.x);
  if (mode === "run") svg += pen.line("shadow faint", run.own.a);
  if (mode === "run") {
    for (const each of run.pinned) {
      svg += pen.line(`${PIN_LOOKS[each.place].style} faint solid`, each.x);
    }
  }
  if (run.separator && mode === "run") {
    const { normal, offset } = run.separator;
    svg += pen.rule("proof dashed", [normal[0] * offset, normal[1] * offset], normal);
  }
  return svg;
}

/** A trace up to iteration k, and a share `blend` of the way to the next. @param {Trace} trace @param {number} k @param {number} blend */
export function traceUpTo(trace, k, blend) {
  const i = Math.min(k, trace.x.length) - 1;
  const j = Math.min(i + 1, trace.x.length - 1);
  const [x, a, b] = [trace.x, trace.a, trace.b].map((points) =>
    between(points[i], points[j], blend),
  );
  return { x, a, b, xs: trace.x.slice(0, k), as: trace.a.slice(0, k), bs: trace.b.slice(0, k) };
}

/** The path of x in each pinned run, as far as the playhead. @param {Pen} pen @param {State} state */
function drawPinned(pen, state) {
  const paths = state.run.pinned.map((pinned) => {
    const { style, mark } = PIN_LOOKS[pinned.place];
    const played = pinned.x.slice(0, place(state) + 1);
    const last = played[played.length - 1];
    const head = between(last, pinned.x[played.length] ?? last, state.blend);
    return (
      pen.line(style, [...played, head]) +
      pen.marks(style, spaced(played, MARK_SPACING / pen.view.scale).slice(1), 3.4, mark) +
      pen.marks(`${style} ringed`, [head], 6, mark)
    );
  });
  return paths.join("");
}

/** @param {Pen} pen @param {State} state @returns {Drawing} */
export function drawRun(pen, state) {
  const { run, blend, showB, hover } = state;
  const k = iteration(state);
  const own = traceUpTo(run.own, k, blend);
  /** @type {Label[]} */
  const labels = [
    { at: own.x, text: `$x^{${k}}$` },
    { at: own.a, text: `$y_A^{${k}}$`, tone: "shadow" },
  ];
  const stride = Math.ceil(run.own.x.length / MOST_TIES);
  const ties = own.xs
    .map((x, i) => [x, own.as[i]])
    .filter(([x], i) => i % stride === 0 && isVisible(pen.view, x));
  let svg = pen.line("shadow tie", ...ties);
  svg += drawPinned(pen, state);
  svg += pen.line("x", [...own.xs, own.x]) + pen.marks("x", own.xs, 2.4);
  if (run.descent) {
    svg += pen.marks("good ringed", [run.descent.fixed], 13, "star");
    labels.push({ at: run.descent.fixed, text: "$x̄$", tone: "good" });
  } else if (run.point && k >= (run.firstCommon ?? 0)) {
    svg += pen.marks("good ringed", [run.point], 15, "star");
  }
  svg += pen.trail("shadow", [...own.as, own.a], 'data-testid="shadow-path"');
  svg += pen.marks("shadow", own.as, 4.2, "diamond");
  if (showB) {
    svg += pen.marks("b", own.bs, 2.8, "square") + pen.line("b", [own.a, own.b]);
    svg += pen.marks("b ringed", [own.b], 5.5, "square");
    labels.push({ at: own.b, text: `$y_B^{${k}}$`, tone: "b" });
  }
  if (run.separator) {
    svg += pen.line("proof", run.nearest) + pen.marks("proof ringed", run.nearest, 4.5);
    labels.push({
      at: between(...run.nearest, 0.5),
      text: figure(distance(...run.nearest)),
      tone: "proof",
    });
  }
  svg += pen.line("shadow dotted", [own.x, own.a]);
  svg += pen.marks("x ringed", [own.x], 6) + pen.marks("shadow ringed", [own.a], 8, "diamond");
  if (hover !== null && hover <= run.own.x.length) {
    const [x, a] = [run.own.x[hover - 1], run.own.a[hover - 1]];
    svg += `<g data-testid="scene-hover" data-k="${hover}">${pen.line("hover", [x, a])}${pen.marks("hover", [x, a], 9)}</g>`;
    if (hover !== k) labels.push({ at: x, text: `$x^{${hover}}$` });
  }
  return {
    svg,
    labels,
    strokes: [run.own.x.slice(Math.max(0, k - 20), k + 20), run.own.x.slice(0, 2), [own.x, own.a]],
    avoid: run.own.a,
  };
}
