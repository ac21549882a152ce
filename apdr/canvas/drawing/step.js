// One iteration, piece by piece.

import { distance } from "../basics/vector.js";
import { iteration, PIECES, pieces, place } from "../state/playhead.js";

/** @import {Drawing, Label, State} from "../types.js" */
/** @import {Pen} from "./pen.js" */

/** One label for points that coincide, as all six do once x is in both sets. @param {Label[]} labels */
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

/** @param {Pen} pen @param {State} state @returns {Drawing} */
export function drawStep(pen, state) {
  const k = iteration(state);
  const shown = (place(state) % PIECES) + 1;
  const [x, a, first, b, second, next] = pieces(state);
  const past = state.run.own.x.slice(0, k);
  /** @type {[string, string, Label][]} the stroke that leads to each point, its mark and its name */
  const parts = [
    [
      pen.line("x thin", past) +
        pen.line("shadow thin", state.run.own.a.slice(0, shown > 1 ? k : k - 1)),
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
  const visible = parts.slice(0, shown);
  const halo = pen.marks("halo", [visible[shown - 1][2].at], 15);
  return {
    svg: halo + visible.map((part) => part[0]).join("") + visible.map((part) => part[1]).join(""),
    labels: merged(visible.map((part) => part[2])),
    strokes: [[x, first, second, x]],
  };
}
