// The line <normal, x> = offset, which is a set of its own or the edge of a half-plane.

import { clipSegment, extent } from "./clip.js";
import { across, add, between, dot } from "./vector.js";

/** @import {Box, Linear, Point, Shape} from "../types.js" */

/** Whether a set is a line or a half-plane. @param {Shape} shape @returns {shape is Linear} */
export const isLinear = (shape) => shape.kind === "line" || shape.kind === "half_space";

/** @param {Point} normal @returns {Point} */
export function unitNormal(normal) {
  const length = Math.hypot(...normal);
  return [normal[0] / length, normal[1] / length];
}

/** The point of a line that is nearest to p. @param {{normal: Point, offset: number}} line @param {Point} p */
export function foot({ normal, offset }, p) {
  const unit = unitNormal(normal);
  return add(p, unit, offset / Math.hypot(...normal) - dot(unit, p));
}

/** The part of a line inside a box, if any, run with the normal on its left. @param {Linear} line @param {Box} box */
export function chord(line, box) {
  const middle = foot(line, between(box[0], box[1], 0.5));
  const back = across(unitNormal(line.normal));
  return clipSegment(box, add(middle, back, extent(box)), add(middle, back, -extent(box)));
}
