// From the plane to pixels and back. One scale serves both axes.

import { add, between, clamp, subtract } from "../basics/vector.js";

/** @import {Box, Point, View} from "../types.js" */

/** @param {View} view @param {Point} p @returns {Point} */
export function toScreen(view, p) {
  const { x, y, scale, width, height } = view;
  return [width / 2 + (p[0] - x) * scale, height / 2 - (p[1] - y) * scale];
}

/** @param {View} view @param {Point} pixel @returns {Point} */
export function toWorld(view, pixel) {
  const { x, y, scale, width, height } = view;
  return [x + (pixel[0] - width / 2) / scale, y - (pixel[1] - height / 2) / scale];
}

/** @param {View} view @param {Point} p @param {number} [margin] in pixels */
export function isVisible(view, p, margin = 0) {
  const [x, y] = toScreen(view, p);
  return x >= margin && y >= margin && x <= view.width - margin && y <= view.height - margin;
}

/** The width of the column that has the zoom buttons, at the right of the canvas. */
export const BUTTONS_WIDTH = 52;
const BUTTONS_HEIGHT = 135;

/** @param {View} view @param {Point} pixel */
export const isUnderButtons = (view, [x, y]) =>
  x > view.width - BUTTONS_WIDTH && y < BUTTONS_HEIGHT;

/** The part of the plane on show. @param {View} view @returns {Box} */
export const visibleBox = (view) => [
  toWorld(view, [0, view.height]),
  toWorld(view, [view.width, 0]),
];

/** Scales beyond these would show rounding error, or coordinates that no scene may have. */
const limited = (/** @type {View} */ view, /** @type {number} */ scale) =>
  clamp(scale, 1e-7, 1e13 / Math.max(1, Math.abs(view.x), Math.abs(view.y)));

/** @param {View} view @param {Box} box @param {number} [margin] in pixels @returns {View} */
export function fitted(view, box, margin = 12) {
  const [x, y] = between(box[0], box[1], 0.5);
  const [width, height] = subtract(box[1], box[0]);
  const scale = Math.min((view.width - 2 * margin) / width, (view.height - 2 * margin) / height);
  return { ...view, x, y, scale: limited({ ...view, x, y }, scale), chosen: false };
}

/**
 * The view at another scale, with the point `held` under `pixel`.
 * @param {View} view @param {number} scale @param {Point} held @param {Point} pixel
 * @returns {View}
 */
export function anchored(view, scale, held, pixel) {
  const scaled = { ...view, scale: limited(view, scale) };
  const [x, y] = add([view.x, view.y], subtract(held, toWorld(scaled, pixel)));
  return { ...scaled, x, y, chosen: true };
}

/** @param {View} view @param {number} factor @param {Point} pixel */
export function zoomed(view, factor, pixel) {
  return anchored(view, view.scale * factor, toWorld(view, pixel), pixel);
}

/** Round to just under a pixel, so that dragged numbers stay short. @param {View} view @param {number} value */
export function roundToPixel(view, value) {
  const decimals = Math.max(Math.ceil(Math.log10(view.scale)), 0);
  if (decimals > 15) return value; // the offset that goes with a tiny normal
  return Number(value.toFixed(decimals));
}

/** @param {View} view @param {Point} p @returns {Point} */
export const roundPoint = (view, p) => [roundToPixel(view, p[0]), roundToPixel(view, p[1])];
