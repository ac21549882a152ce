// Where the magnifier goes: in the corner of the canvas that has least to show.

import { clipSegment, extent, widened } from "../basics/clip.js";
import { chord } from "../basics/lines.js";
import { clamp } from "../basics/vector.js";
import { corners } from "./paths.js";
import { BUTTONS_WIDTH, toWorld } from "./view.js";

/** @import {Box, Point, Run, Shape, State, View} from "../types.js" */
/** @typedef {{left: number, top: number, size: number, corner: number, cost: number}} Inset */

// In pixels, clear of the grid's numbers.
const [EDGE, NUMBERS] = [8, 26];
const MOST_POINTS = 200;
const WIDE_GAP = 0.04; // of the run's window

/** As in a cycle. Then there is nothing small to magnify. @param {Run} run */
export function gapStaysWide({ own, separator, window }) {
  return !separator && own.gaps.every((gap) => gap > WIDE_GAP * extent(window));
}

/** @param {State} state */
export const isMagnified = ({ magnify, mode, tool, run }) =>
  magnify && mode === "run" && !tool && !gapStaysWide(run);

/** The width that the magnifier needs at the left of the canvas. @param {View} view */
export const insetColumn = (view) => insetSize(view) + NUMBERS + 2 * EDGE;

/** @param {View} view */
const insetSize = (view) =>
  Math.round(clamp(Math.min(0.27 * view.width, 0.36 * view.height), 96, 320));

/** @param {Shape} shape @param {Box} box what a line is cut to @returns {Point[]} */
function rim(shape, box) {
  if (shape.kind === "line") return chord(shape, box) ?? [];
  if (shape.kind === "half_space") return [];
  if (shape.kind === "convex_hull") return shape.points;
  const [angle, [x, y], [a, b]] = [
    (shape.angle_deg * Math.PI) / 180,
    shape.center,
    shape.semi_axes,
  ];
  return Array.from({ length: 17 }, (_, i) => {
    const [p, q] = [a * Math.cos((i * Math.PI) / 8), b * Math.sin((i * Math.PI) / 8)];
    return [
      x + p * Math.cos(angle) - q * Math.sin(angle),
      y + p * Math.sin(angle) + q * Math.cos(angle),
    ];
  });
}

/** How much a box would hide: a path of the run counts far more than a set. @param {State} state @param {Box} box */
function hidden({ run, scene }, box) {
  const crosses = (/** @type {Point[]} */ path) => {
    const stride = Math.ceil(path.length / MOST_POINTS) | 1; // odd, to take both sides of a zig-zag
    return path.some(
      (p, i) => i % stride === 0 && clipSegment(box, p, path[i + stride] ?? p) !== null,
    );
  };
  const pinned = run.pinned.map((each) => corners(each.path, each));
  const paths = [[scene.start], corners(run.path, run.own), run.own.a, ...pinned];
  const rims = [scene.a, scene.b].map((shape) => rim(shape, box));
  return 3 * paths.filter(crosses).length + rims.filter(crosses).length;
}

/** @param {State} state @param {View} view @param {number} [loyal] the corner to keep, unless another is clearer @returns {Inset} */
export function placeInset(state, view, loyal = 0) {
  const size = insetSize(view);
  const [left, bottom] = [NUMBERS + EDGE, view.height - size - NUMBERS];
  const places = [
    [left, EDGE],
    [view.width - size - EDGE, bottom],
    [view.width - size - BUTTONS_WIDTH * (state.present ? 1.5 : 1), EDGE],
    [left, bottom],
  ].map(([x, y], corner) => {
    /** @type {Box} */
    const box = [toWorld(view, [x, y + size]), toWorld(view, [x + size, y])];
    return { left: x, top: y, size, corner, cost: hidden(state, widened(box, EDGE / view.scale)) };
  });
  return places.reduce((best, each) => (each.cost < best.cost ? each : best), places[loyal]);
}
