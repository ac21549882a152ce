// The path that a method takes. `PathKind` in solver/methods/catalogue.py tells the kinds apart.

import { between } from "../basics/vector.js";

/** @import {PathKind, Point, Trace} from "../types.js" */

/**
 * The x^k up to iteration k; for a zig-zag, the start and then each y_A and y_B.
 * @param {PathKind} kind @param {Trace} trace @param {number} [k] @returns {Point[]}
 */
export function corners(kind, { x, a, b }, k = x.length) {
  if (kind !== "zigzag") return x.slice(0, k);
  return [x[0], ...a.slice(0, k).flatMap((onA, i) => [onA, b[i]])];
}

/**
 * Those corners, then a share `blend` of the next iteration. The last point is the path's head.
 * @param {PathKind} kind @param {Trace} trace @param {number} k @param {number} blend
 */
export function travelled(kind, trace, k, blend) {
  const points = corners(kind, trace, k + 1);
  if (k >= trace.x.length) return points;
  const legs = kind === "zigzag" ? 2 : 1;
  const from = points.length - 1 - legs + Math.floor(legs * blend);
  const head = between(points[from], points[from + 1], (legs * blend) % 1);
  return [...points.slice(0, from + 1), head];
}
