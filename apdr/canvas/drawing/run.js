// The whole run: the method's path, its points in the sets, and the proof.

import { figure } from "../basics/notation.js";
import { between, distance, spaced } from "../basics/vector.js";
import { corners, travelled } from "../state/paths.js";
import { PIN_LOOKS } from "../state/pins.js";
import { iteration, place } from "../state/playhead.js";
import { isVisible } from "../state/view.js";

/** @import {Drawing, Label, State, Trace} from "../types.js" */
/** @import {Pen} from "./pen.js" */
/** @typedef {Omit<Drawing, "svg"> & {line: string, points: string, heads: string}} OwnRun Its layers, from the lowest. */

const MOST_TIES = 120;
const MARK_SPACING = 14; // in pixels, so that a pinned run's dashes show between its marks
const NEARBY = 20; // corners on either side of the playhead, which labels keep off

/** What does not move with the playhead: the paths still to come, faintly. @param {Pen} pen @param {State} state */
export function drawBackground(pen, { run, mode }) {
  if (mode === "inside") return "";
  let svg = pen.line("x faint", corners(run.path, run.own));
  if (mode === "step") return svg;
  if (run.path === "shadow") svg += pen.line("shadow faint", run.own.a);
  for (const each of run.pinned) {
    svg += pen.line(`${PIN_LOOKS[each.place].style} faint solid`, corners(each.path, each));
  }
  if (run.separator) {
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

/** The path of each pinned run, as far as the playhead. @param {Pen} pen @param {State} state */
function drawPinned(pen, state) {
  const paths = state.run.pinned.map((pinned) => {
    const { style, mark } = PIN_LOOKS[pinned.place];
    const path = travelled(pinned.path, pinned, place(state) + 1, state.blend);
    const marked = spaced(path.slice(0, -1), MARK_SPACING / pen.view.scale).slice(1);
    return (
      pen.line(style, path) +
      pen.marks(style, marked, 3.4, mark) +
      pen.marks(`${style} ringed`, path.slice(-1), 6, mark)
    );
  });
  return paths.join("");
}

/** The x^k joined. Where y_A is the shadow of x, it is tied to x and has a path too. @param {Pen} pen @param {State} state @returns {OwnRun} */
function iterates(pen, state) {
  const { run, blend, showB } = state;
  const k = iteration(state);
  const own = traceUpTo(run.own, k, blend);
  /** @type {Label[]} */
  const labels = [
    { at: own.x, text: `$x^{${k}}$` },
    { at: own.a, text: `$y_A^{${k}}$`, tone: "shadow" },
  ];
  const strokes = [run.own.x.slice(Math.max(0, k - NEARBY), k + NEARBY), run.own.x.slice(0, 2)];
  let line = pen.line("x", [...own.xs, own.x]) + pen.marks("x", own.xs, 2.4);
  let points = pen.marks("shadow", own.as, 4.2, "diamond");
  let heads = pen.marks("x ringed", [own.x], 6) + pen.marks("shadow ringed", [own.a], 8, "diamond");
  if (showB) {
    points += pen.marks("b", own.bs, 2.8, "square") + pen.line("b", [own.a, own.b]);
    points += pen.marks("b ringed", [own.b], 5.5, "square");
    labels.push({ at: own.b, text: `$y_B^{${k}}$`, tone: "b" });
  }
  if (run.path !== "shadow") return { line, points, heads, labels, strokes };

  const stride = Math.ceil(run.own.x.length / MOST_TIES);
  const ties = own.xs
    .map((x, i) => [x, own.as[i]])
    .filter(([x], i) => i % stride === 0 && isVisible(pen.view, x));
  line = pen.line("shadow tie", ...ties) + line;
  points = pen.trail("shadow", [...own.as, own.a], 'data-testid="shadow-path"') + points;
  heads = pen.line("shadow dotted", [own.x, own.a]) + heads;
  return { line, points, heads, labels, strokes: [...strokes, [own.x, own.a]], avoid: run.own.a };
}

/** One path, to A and to B by turns. While it plays, a dot runs ahead. @param {Pen} pen @param {State} state @returns {OwnRun} */
function zigzag(pen, state) {
  const { run, blend } = state;
  const k = iteration(state);
  const own = traceUpTo(run.own, k, 0);
  const path = travelled("zigzag", run.own, k, blend);
  const line = pen.line("x", path).replace("<path", '<path data-testid="zigzag-path"');
  return {
    line: line + pen.marks("x", path.slice(0, 1), 2.4),
    points: pen.marks("shadow", own.as, 4.2, "diamond") + pen.marks("b", own.bs, 2.8, "square"),
    heads:
      pen.marks("x ringed", path.slice(-1), 4.5) +
      pen.marks("b ringed", [own.b], 5.5, "square") +
      pen.marks("shadow ringed", [own.a], 8, "diamond"),
    labels: [
      { at: own.a, text: `$y_A^{${k}}$`, tone: "shadow" },
      { at: own.b, text: `$y_B^{${k}}$`, tone: "b" },
    ],
    strokes: [path.slice(-NEARBY), path.slice(0, NEARBY)],
    avoid: corners("zigzag", run.own),
  };
}

/** The iteration that the pointer is on. @param {Pen} pen @param {State} state @param {number} k */
function drawHover(pen, { run }, k) {
  const points = [run.own.x[k - 1], run.own.a[k - 1]];
  if (run.path === "zigzag") points.push(run.own.b[k - 1]);
  const line = run.path === "direct" ? "" : pen.line("hover", points);
  return `<g data-testid="scene-hover" data-k="${k}">${line}${pen.marks("hover", points, 9)}</g>`;
}

/** @param {Pen} pen @param {State} state @returns {Drawing} */
export function drawRun(pen, state) {
  const { run, hover } = state;
  const k = iteration(state);
  const own = run.path === "zigzag" ? zigzag(pen, state) : iterates(pen, state);
  const { labels, strokes, avoid } = own;
  let svg = drawPinned(pen, state) + own.line;
  if (run.descent) {
    svg += pen.marks("good ringed", [run.descent.fixed], 13, "star");
    labels.push({ at: run.descent.fixed, text: "$x̄$", tone: "good" });
  } else if (run.point && k >= (run.firstCommon ?? 0)) {
    svg += pen.marks("good ringed", [run.point], 15, "star");
  }
  svg += own.points;
  if (run.separator) {
    svg += pen.line("proof", run.nearest) + pen.marks("proof ringed", run.nearest, 4.5);
    labels.push({
      at: between(...run.nearest, 0.5),
      text: figure(distance(...run.nearest)),
      tone: "proof",
    });
  }
  svg += own.heads;
  if (hover !== null && hover <= run.own.x.length) {
    svg += drawHover(pen, state, hover);
    if (hover !== k) labels.push({ at: run.own.x[hover - 1], text: `$x^{${hover}}$` });
  }
  return { svg, labels, strokes, avoid };
}
