// One iteration, piece by piece.

import { distance } from "../basics/vector.js";
import { corners } from "../state/paths.js";
import { currentPiece, iteration, pieces } from "../state/playhead.js";

/** @import {Drawing, Label, State} from "../types.js" */
/** @import {Pen} from "./pen.js" */
/** @typedef {[string, string, Label]} Piece The stroke that leads to a point, its mark and its name. */

/** One label for points that coincide, as all do once x is in both sets. @param {Label[]} labels */
function merged(labels) {
  /** @type {Label[]} */
  const kept = [];
  for (const label of labels) {
    const twin = kept.find(({ at }) => distance(at, label.at) <= 1e-12 * Math.hypot(...at));
    if (twin) Object.assign(twin, { text: `${twin.text} = ${label.text}`, tone: undefined });
    else kept.push({ ...label });
  }
  return kept;
}

/** @param {Pen} pen @param {State} state @returns {Piece[]} */
function alternation(pen, state) {
  const k = iteration(state);
  const [x, a, b] = pieces(state);
  return [
    [
      pen.line("x thin", corners("zigzag", state.run.own, k - 1)),
      pen.marks("x ringed", [x], 6),
      { at: x, text: `$x^{${k}}$` },
    ],
    [
      pen.arrow("a bold", x, a),
      pen.marks("shadow ringed", [a], 8, "diamond"),
      { at: a, text: `$y_A^{${k}}$`, tone: "shadow" },
    ],
    [
      pen.arrow("b bold", a, b),
      pen.marks("b ringed", [b], 5.5, "square"),
      { at: b, text: `$y_B^{${k}} = x^{${k + 1}}$`, tone: "b" },
    ],
  ];
}

/** @param {Pen} pen @param {State} state @returns {Piece[]} */
function reflections(pen, state) {
  const k = iteration(state);
  const [x, a, first, b, second, next] = pieces(state);
  const past = state.run.own.x.slice(0, k);
  return [
    [
      pen.line("x thin", past) +
        pen.line("shadow thin", state.run.own.a.slice(0, currentPiece(state) > 0 ? k : k - 1)),
      pen.marks("x ringed", [x], 6),
      { at: x, text: `$x^{${k}}$` },
    ],
    [
      pen.arrow("a", x, a),
      pen.marks("shadow ringed", [a], 8, "diamond"),
      { at: a, text: `$y_A^{${k}}$`, tone: "shadow" },
    ],
    [
      pen.arrow("a dashed", a, first),
      pen.marks("a hollow", [first], 5),
      { at: first, text: "$r_A$", tone: "a" },
    ],
    [
      pen.arrow("b", first, b),
      pen.marks("b ringed", [b], 5.5, "square"),
      { at: b, text: `$y_B^{${k}}$`, tone: "b" },
    ],
    [
      pen.arrow("b dashed", b, second),
      pen.marks("b hollow", [second], 5),
      { at: second, text: "$r_B$", tone: "b" },
    ],
    [
      pen.line("x dotted", [next, second]) + pen.arrow("x bold", x, next),
      pen.marks("x ringed", [next], 6),
      { at: next, text: `$x^{${k + 1}}$` },
    ],
  ];
}

/** @param {Pen} pen @param {State} state @returns {Drawing} */
export function drawStep(pen, state) {
  const parts = state.run.path === "zigzag" ? alternation(pen, state) : reflections(pen, state);
  const shown = currentPiece(state) + 1;
  const visible = parts.slice(0, shown);
  const points = pieces(state);
  const halo = pen.marks("halo", [visible[shown - 1][2].at], 15);
  return {
    svg: halo + visible.map((part) => part[0]).join("") + visible.map((part) => part[1]).join(""),
    labels: merged(visible.map((part) => part[2])),
    strokes: [state.run.path === "zigzag" ? points : [...points, points[0]]],
  };
}
