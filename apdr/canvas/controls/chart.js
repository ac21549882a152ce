// A small line chart in SVG, quick enough to follow a drag.

import { svg } from "../basics/dom.js";
import { figure, roundStep, superscript } from "../basics/notation.js";
import { clamp, spaced } from "../basics/vector.js";
import { MARKS } from "../drawing/pen.js";

/** @import {Mark} from "../drawing/pen.js" */
/** @import {Point} from "../types.js" */

/**
 * @typedef {object} Chart
 * @property {{values: number[], style: string, mark?: Mark}[]} series drawn last to first
 * @property {number} first the number of entry 0
 * @property {boolean} log
 * @property {number | null} level a tolerance, drawn as a dashed line
 */

const NOISE = 1e-12; // of the largest value, as in plotting/gaps.py

/** @param {number[]} values @param {number | null} level @param {number} lines the height, in lines of text @returns {{at: (v: number) => number, ticks: [number, string][]}} shares of the height */
function logAxis(values, level, lines) {
  const noise = NOISE * values.reduce((a, b) => Math.max(a, b), 0);
  const positive = [...values, level ?? 0].filter((v) => v > noise).map(Math.log10);
  const low = Math.floor(positive.length ? positive.reduce((a, b) => Math.min(a, b)) : 0);
  const high = Math.max(low + 1, Math.ceil(positive.reduce((a, b) => Math.max(a, b), low)));
  // A gap of 0, or of rounding error, gets a row of its own under the smallest power.
  const zeros = values.filter((v) => v <= noise);
  const base = zeros.length ? clamp(1 / lines, 0.13, 0.5) : 0;
  const most = clamp(Math.floor(((1 - base) * lines) / 1.25), 1, 5); // steps between labels
  const at = (/** @type {number} */ v) =>
    v > noise ? base + ((1 - base) * (Math.log10(v) - low)) / (high - low) : 0;
  /** @type {[number, string][]} */
  const ticks = base ? [[0, zeros.some((v) => v > 0) ? "≈ 0" : "0"]] : [];
  for (let e = high; e >= low; e -= Math.ceil((high - low) / most)) {
    ticks.push([at(10 ** e), e === 0 ? "1" : `10${superscript(e)}`]);
  }
  return { at, ticks };
}

/** @param {number[]} values @returns {ReturnType<typeof logAxis>} */
function linearAxis(values) {
  const largest = values.reduce((a, b) => Math.max(a, b), 0) || 1;
  const step = roundStep(largest / 5);
  const count = Math.ceil(largest / step);
  return {
    at: (v) => v / (count * step),
    ticks: Array.from({ length: count + 1 }, (_, i) => [i / count, figure(i * step)]),
  };
}

/** From the last point back, far enough apart for dashes to show. @param {Point[]} pixels @param {string} style @param {Mark} mark @param {number} em */
function markers(pixels, style, mark, em) {
  const outline = MARKS[mark](Math.round(3 * em) / 10);
  const marks = spaced([...pixels].reverse(), 2.2 * em).map(([x, y]) => `M${x} ${y}${outline}`);
  return `<path class="mark ${style}" d="${marks.join("")}"/>`;
}

/**
 * @param {Chart} chart @param {number} width @param {number} height @param {number} em the type size
 */
export function layOut(chart, width, height, em) {
  const [left, right, top, bottom] = [3.4 * em, width - em, 0.8 * em, height - 1.8 * em];
  const values = chart.series.flatMap((series) => series.values);
  const count = Math.max(2, ...chart.series.map((series) => series.values.length));
  const axis = chart.log
    ? logAxis(values, chart.level, (bottom - top) / (1.2 * em))
    : linearAxis(values);
  const inset = left + 6;
  const x = (/** @type {number} */ i) => +(inset + ((right - inset) * i) / (count - 1)).toFixed(1);
  const y = (/** @type {number} */ v) => +(bottom - (bottom - top) * axis.at(v)).toFixed(1);

  let frame = "";
  for (const [share, name] of axis.ticks) {
    const level = Math.round(bottom - (bottom - top) * share) + 0.5;
    frame += `<path class="grid" d="M${left} ${level}H${right}"/><text x="${left - 5}" y="${level}" dy="0.33em" text-anchor="end">${name}</text>`;
  }
  const stride = Math.max(1, roundStep(count / Math.max(2, width / (5 * em))));
  for (let n = Math.ceil(chart.first / stride) * stride; n < chart.first + count; n += stride) {
    frame += `<text x="${x(n - chart.first)}" y="${height - 0.3 * em}" text-anchor="middle">${n}</text>`;
  }
  if (chart.level !== null && axis.at(chart.level) <= 1) {
    const level = y(chart.level);
    frame += `<path class="line good dashed thin" d="M${left} ${level}H${right}"/><text class="good" x="${inset}" y="${level + (level < top + 1.5 * em ? 1.1 * em : -4)}">tolerance</text>`;
  }
  const curves = [...chart.series].reverse().map(({ values: own, style, mark }) => {
    if (own.length === 0) return "";
    const points = own.map((v, i) => /** @type {Point} */ ([x(i), y(v)]));
    const corners = points.map(([across, down]) => `${across} ${down}`);
    const line = `<path class="line ${style}" d="M${corners.join("L")}"/>`;
    if (mark) return line + markers(points, style, mark, em);
    if (count > 80) return line;
    return `${line}<path class="line beads ${style}" d="M${corners.join("h0M")}h0"/>`;
  });
  const indexAt = (/** @type {number} */ pixel) =>
    clamp(Math.round(((pixel - inset) / (right - inset)) * (count - 1)), 0, count - 1);
  return { frame, curves: curves.join(""), x, y, indexAt, top, bottom };
}

/** An empty plot. The width of `played` clips its copy of the curves. */
export function layers() {
  const parts = {
    frame: svg("g"),
    future: svg("g", { class: "future" }),
    played: svg("svg"),
    marks: svg("g"),
  };
  const picture = svg("svg", {
    role: "img",
    "aria-label": "Plot of the gap",
    "data-testid": "gap-plot",
  });
  picture.append(...Object.values(parts));
  return { picture, ...parts };
}
