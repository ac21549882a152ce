// Inside one projection: what the paper would accept, and how the inner method gets there.

import { between, distance, subtract } from "../basics/vector.js";
import { place } from "../state/playhead.js";
import { isVisible } from "../state/view.js";

/** @import {Closeup, Drawing, Label, State} from "../types.js" */
/** @import {Pen} from "./pen.js" */

const EARLIER_CALLS_SHOWN = 4;

/**
 * Where the playhead is: the oracle call on show (-1 before the first), and whether it has been acted on.
 * @param {State} state
 */
export function innerPlace(state) {
  const frame = place(state);
  return { call: Math.ceil(frame / 2) - 1, acted: frame > 0 && frame % 2 === 0 };
}

/** The accepted region, shaded deeper where a smaller tolerance would still accept. @param {Pen} pen @param {Closeup} closeup */
export function drawAcceptedRegion(pen, { regions, exact, radius }) {
  if (regions.length === 0) return "";
  const circle = pen.oval(exact, [radius, radius], 0);
  return [
    pen.area("bound", circle),
    pen.line("good dashed thin", [...circle, circle[0]]),
    ...regions.map((region, i) => pen.area("good", region, i ? "" : 'data-testid="region"')),
    pen.line("good", regions[0]),
  ].join("");
}

/** The point to project, or a label on the way to it if it is off the canvas. @param {Pen} pen @param {Closeup} closeup @returns {Label} */
function source(pen, { u, exact }) {
  if (isVisible(pen.view, u, 8)) return { at: u, text: "$u$" };
  const reach = (0.38 * Math.min(pen.view.width, pen.view.height)) / pen.view.scale;
  return { at: between(exact, u, Math.min(reach / distance(exact, u), 1)), text: "to $u$" };
}

/** @param {Pen} pen @param {State} state @returns {Drawing} */
export function drawInside(pen, state) {
  const { closeup } = state.run;
  if (!closeup) return { svg: "", labels: [], strokes: [] };
  const { u, y, exact, side, rival, k } = closeup;
  const { w, z } = closeup.steps;
  const { call, acted } = innerPlace(state);
  const done = w.length === 0 || (acted && call === w.length - 1);
  /** @type {Label[]} */
  const labels = [source(pen, closeup)];
  let svg = pen.line("x dotted thin", [u, exact]);

  for (let i = Math.max(0, call - EARLIER_CALLS_SHOWN); i < call; i++) {
    svg +=
      pen.rule("oracle faint", z[i], subtract(u, w[i])) +
      pen.line("oracle faint dotted", [w[i], z[i]]);
    svg += pen.marks("oracle faint", [z[i]], 4.5, "triangle");
  }
  if (call >= 0) {
    svg += pen.rule("oracle", z[call], subtract(u, w[call]));
    svg += acted ? pen.line("oracle dotted", [w[call], z[call]]) : pen.arrow("x thin", w[call], u);
    svg += pen.marks("oracle ringed", [z[call]], 7, "triangle");
    labels.push({ at: z[call], text: `$z_{${call}}$`, tone: "oracle" });
  }
  const reached = Math.min(Math.max(call, 0) + (acted ? 2 : 1), w.length);
  if (rival) {
    const trail = rival.w.slice(0, done ? undefined : reached);
    svg += pen.line("other", trail) + pen.marks("other", trail, 3.2, "square");
  }
  const trail = w.slice(0, reached);
  svg += pen.line("x", trail) + pen.marks("x", trail, trail.length > 30 ? 1.8 : 3);
  svg += pen.marks("good ringed", [exact], 10, "star") + pen.marks("x ringed", [u], 6);
  labels.push({ at: exact, text: `$P_${side.toUpperCase()}(u)$`, tone: "good" });
  if (reached > 1 || (reached === 1 && !done)) labels.push({ at: w[0], text: "$w_0$" });
  if (done) {
    const tone = side === "a" ? "shadow" : "b";
    svg += pen.marks(
      `${tone} ringed`,
      [y],
      side === "a" ? 8 : 5.5,
      side === "a" ? "diamond" : "square",
    );
    labels.unshift({ at: y, text: `$y_${side.toUpperCase()}^{${k}}$`, tone });
  } else {
    svg += pen.marks("x ringed", [w[reached - 1]], 5);
    if (reached > 1) labels.unshift({ at: w[reached - 1], text: `$w_{${reached - 1}}$` });
  }
  return { svg, labels, strokes: [trail.slice(0, 20), [u, exact]] };
}
