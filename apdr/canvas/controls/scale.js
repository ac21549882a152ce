// The ε slider's axis: where a value lies along it, and the values at which the slider stops.

import { clamp } from "../basics/vector.js";

/** @typedef {{share: (epsilon: number) => number, stops: number[], ticks: [number, string][]}} Scale */

/** Each is the end of a stretch of the wide scale, and the step within it. */
const STRETCHES = [
  [0.02, 0.001],
  [0.25, 0.005],
  [0.5, 0.01],
  [2, 0.05],
  [5, 0.1],
];
const [MIDDLE, END] = [0.25, 5];

/** From just after `from` up to `to`. @param {number} from @param {number} to @param {number} step */
function steps(from, to, step) {
  const length = Math.round((to - from) / step);
  return Array.from({ length }, (_, i) => Number((from + (i + 1) * step).toFixed(6)));
}

/** For a lesson. @param {[number, number, number]} range its least and greatest value, and its step @returns {Scale} */
export function linearScale([min, max, step]) {
  return {
    share: (epsilon) => clamp((epsilon - min) / (max - min), 0, 1),
    stops: [min, ...steps(min, max, step)],
    ticks: [
      [min, min ? "tight" : "exact"],
      [max, "loose"],
    ],
  };
}

/**
 * Linear near 0 and logarithmic beyond, with the theorem's bound of 0.25 in the middle.
 * @returns {Scale}
 */
export function wideScale() {
  const knee = MIDDLE ** 2 / (END - 2 * MIDDLE);
  const stops = STRETCHES.flatMap(([to, step], i) => steps(i ? STRETCHES[i - 1][0] : 0, to, step));
  return {
    share: (epsilon) => clamp(Math.log1p(epsilon / knee) / Math.log1p(END / knee), 0, 1),
    stops: [0, ...stops],
    ticks: [0, 0.05, MIDDLE, 1, END].map((value) => [value, value ? `${value}` : "exact"]),
  };
}

/** @param {Scale} scale @param {number} share */
export function nearestStop(scale, share) {
  const distance = (/** @type {number} */ stop) => Math.abs(scale.share(stop) - share);
  return scale.stops.reduce((best, stop) => (distance(stop) < distance(best) ? stop : best));
}

/** So many stops up or down from a value, which need not be one. @param {Scale} scale @param {number} value @param {number} count */
export function stepped({ stops }, value, count) {
  const beyond =
    count > 0 ? stops.filter((s) => s > value) : stops.filter((s) => s < value).reverse();
  return beyond[Math.min(Math.abs(count), beyond.length) - 1] ?? value;
}
