// Arithmetic on points of the plane.

/** @import {Point} from "../types.js" */

/** p + t q. @param {Point} p @param {Point} q @param {number} [t] @returns {Point} */
export const add = (p, q, t = 1) => [p[0] + t * q[0], p[1] + t * q[1]];

/** @param {Point} p @param {Point} q */
export const subtract = (p, q) => add(p, q, -1);

/** The point a share t of the way from p to q. @param {Point} p @param {Point} q @param {number} t */
export const between = (p, q, t) => add(p, subtract(q, p), t);

/** @param {Point} p @param {Point} q */
export const dot = (p, q) => p[0] * q[0] + p[1] * q[1];

/** @param {Point} p @param {Point} q */
export const distance = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);

/** A quarter turn anticlockwise. @param {Point} p @returns {Point} */
export const across = (p) => [-p[1], p[0]];

/** @param {number} radians @returns {Point} */
export const heading = (radians) => [Math.cos(radians), Math.sin(radians)];

/** The direction from p to q, in radians. @param {Point} p @param {Point} q */
export const bearing = (p, q) => Math.atan2(q[1] - p[1], q[0] - p[0]);

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** The corners of the convex hull, by Andrew's monotone chain. @param {Point[]} points */
export function hull(points) {
  const sorted = [...points].sort((p, q) => p[0] - q[0] || p[1] - q[1]);
  /** @param {Point[]} run */
  const chain = (run) => {
    /** @type {Point[]} */
    const kept = [];
    for (const point of run) {
      while (kept.length > 1) {
        const [before, last] = kept.slice(-2);
        if (dot(across(subtract(last, before)), subtract(point, before)) > 0) break;
        kept.pop();
      }
      kept.push(point);
    }
    return kept.slice(0, -1);
  };
  return sorted.length < 3 ? sorted : [...chain(sorted), ...chain([...sorted].reverse())];
}

/** The first point, and each that is at least this far from the last one kept. @param {Point[]} points @param {number} spacing */
export function spaced(points, spacing) {
  const kept = points.slice(0, 1);
  for (const point of points) {
    if (distance(point, kept[kept.length - 1]) >= spacing) kept.push(point);
  }
  return kept;
}
