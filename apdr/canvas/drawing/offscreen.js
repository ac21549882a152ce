// Arrows at the canvas's edge, towards whatever has left it.

import { clipPolygon, clipSegment, widened } from "../basics/clip.js";
import { foot, isLinear } from "../basics/lines.js";
import { across, add, distance, subtract } from "../basics/vector.js";
import { iteration } from "../state/playhead.js";
import { isVisible, visibleBox } from "../state/view.js";
import { traceUpTo } from "./run.js";

/** @import {Label, Point, Shape, State} from "../types.js" */
/** @import {Pen} from "./pen.js" */

const INSET_PIXELS = 5;

/** A point of a set that is wholly out of sight; otherwise null. @param {Pen} pen @param {Shape} shape */
function lostAt(pen, shape) {
  if (clipPolygon(visibleBox(pen.view), pen.outline(shape)).length > 0) return null;
  if (isLinear(shape)) return foot(shape, pen.middle);
  if (shape.kind === "ellipse") return shape.center;
  return shape.points.reduce((sum, p) => add(sum, p, 1 / shape.points.length), [0, 0]);
}

/** @param {Pen} pen @param {State} state @returns {{svg: string, labels: Label[]}} */
export function offscreen(pen, state) {
  const k = iteration(state);
  const isZigzag = state.run.path === "zigzag";
  const blend = state.mode === "run" && !isZigzag ? state.blend : 0;
  const { x, a, b } = traceUpTo(state.run.own, k, blend);
  const lost = (/** @type {Point} */ p) => (isVisible(pen.view, p) ? null : p);
  /** @type {[Point | null, string, string][]} */
  const things = [
    isZigzag && state.mode === "run"
      ? [lost(b), "b", `$y_B^{${k}}$`]
      : [lost(x), "x", `$x^{${k}}$`],
    [lost(a), "shadow", `$y_A^{${k}}$`],
    [lostAt(pen, state.scene.a), "a", "$A$"],
    [lostAt(pen, state.scene.b), "b", "$B$"],
  ];
  const pixel = pen.weight / pen.view.scale;
  const frame = widened(visibleBox(pen.view), -INSET_PIXELS * pixel);
  /** @type {Label[]} */
  const labels = [];
  let svg = "";
  for (const [target, tone, text] of things) {
    let tip = target && clipSegment(frame, pen.middle, target)?.[1];
    if (!tip) continue;
    const way = add([0, 0], subtract(tip, pen.middle), pixel / distance(tip, pen.middle));
    // Arrows that point the same way queue up.
    for (const { at } of labels)
      if (distance(at, add(tip, way, -8)) < 16 * pixel) tip = add(tip, way, -18);
    const base = add(tip, way, -15);
    const corners = [tip, add(base, across(way), 7), add(base, across(way), -7)];
    svg += pen.area(`pointer ringed ${tone}`, corners, `data-testid="offscreen-${tone}"`);
    labels.push({ at: add(tip, way, -8), text, tone });
  }
  return { svg, labels };
}
