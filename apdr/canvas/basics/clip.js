// Cutting segments and polygons down to a box.

import { between } from "./vector.js";

/** @import {Box, Point} from "../types.js" */

/** The part of a segment inside the box, if any. @param {Box} box @param {Point} p @param {Point} q @returns {[Point, Point] | null} */
export function clipSegment([low, high], p, q) {
  let [from, to] = [0, 1];
  for (const axis of [0, 1]) {
    const run = q[axis] - p[axis];
    const [one, other] = [(low[axis] - p[axis]) / run, (high[axis] - p[axis]) / run];
    [from, to] = [Math.max(from, Math.min(one, other)), Math.min(to, Math.max(one, other))];
  }
  return from <= to ? [between(p, q, from), between(p, q, to)] : null;
}

/** The part of a convex polygon inside the box, by Sutherland and Hodgman. @param {Box} box @param {Point[]} points */
export function clipPolygon(box, points) {
  let kept = points;
  for (const [axis, end] of [
    [0, 0],
    [0, 1],
    [1, 0],
    [1, 1],
  ]) {
    const depth = (/** @type {Point} */ p) => (p[axis] - box[end][axis]) * (end ? -1 : 1);
    if (kept.every((p) => depth(p) >= 0)) continue;
    kept = kept.flatMap((q, i, all) => {
      const p = all[(i || all.length) - 1];
      const cut = depth(p) * depth(q) < 0 ? [between(p, q, depth(p) / (depth(p) - depth(q)))] : [];
      return depth(q) >= 0 ? [...cut, q] : cut;
    });
  }
  return kept;
}

/** The least box around some points. @param {Point[]} points @returns {Box} */
export function bounds(points) {
  const [xs, ys] = [0, 1].map((axis) => points.map((p) => p[axis]));
  return [
    [Math.min(...xs), Math.min(...ys)],
    [Math.max(...xs), Math.max(...ys)],
  ];
}

/** The longer side of a box. @param {Box} box */
export const extent = ([low, high]) => Math.max(high[0] - low[0], high[1] - low[1]);

/** @param {Box} box @param {number} margin @returns {Box} */
export const widened = ([low, high], margin) => [
  [low[0] - margin, low[1] - margin],
  [high[0] + margin, high[1] + margin],
];
