// A film as Python sends it, and its points at any moment. Python's side is problems/film.py.

import { bytes } from "../basics/bytes.js";

/** @import {Point} from "../types.js" */

/** @typedef {{shape: number[], data: string}} Packed Single precision, in base 64. */
/** @typedef {"area" | "line" | "trail" | "dot" | "diamond" | "square" | "triangle" | "star"} Kind */
/** @typedef {{kind: Kind, style: string, points: Packed, name: string, size: number}} Mark */
/** @typedef {{title: string, window: Packed, marks: Mark[], axes: [string, string] | null, true_shape: boolean}} Panel */
/** @typedef {{rows: Panel[][], gaps: number[], tolerance: number | null, epilogue: string[], start: boolean}} Film */
/** @typedef {{yesOrNo: string, headline: string, detail: string, run: string, film: Film}} FilmData */

/**
 * @param {Packed} packed
 * @returns {(moment: number) => Point[]} between two frames, a point glides from one to the next
 */
export function reel({ shape, data }) {
  const values = new Float32Array(bytes(data).buffer);
  const [frames, count] = shape.length === 3 ? shape : [1, shape[0]];
  return (moment) => {
    const frame = Math.min(Math.floor(moment), frames - 1);
    const share = frame < frames - 1 ? moment - frame : 0;
    const value = (/** @type {number} */ i) => {
      const [now, next] = [values[2 * count * frame + i], values[2 * count * (frame + 1) + i]];
      return share && !Number.isNaN(next) ? now + share * (next - now) : now;
    };
    return Array.from({ length: count }, (_, i) => [value(2 * i), value(2 * i + 1)]);
  };
}

/** The runs of points that NaN parts. @param {Point[]} points */
export function unbroken(points) {
  /** @type {Point[][]} */
  const runs = [[]];
  for (const p of points) {
    if (Number.isNaN(p[0] + p[1])) runs.push([]);
    else runs[runs.length - 1].push(p);
  }
  return runs;
}
