// Names beside points, each on the side where it covers least.

import { math } from "../basics/notation.js";
import { add, between, clamp, distance, dot, heading, subtract } from "../basics/vector.js";
import { isUnderButtons, isVisible, toScreen } from "../state/view.js";

/** @import {Drawing, Point, View} from "../types.js" */

const SIDES = [-1, -3, 1, 3, -2, 2, 0, 4].map((eighth) => heading((eighth * Math.PI) / 4));
const MOST_SEGMENTS = 80;
const LOYALTY = 0.3; // a label changes sides only for a clear gain, or it would flicker

/** @param {Point} p @param {Point} from @param {Point} to */
function nearestOn(p, from, to) {
  const along = subtract(to, from);
  return between(from, to, clamp(dot(subtract(p, from), along) / dot(along, along) || 0, 0, 1));
}

/** A path in pixels, without the points that are too close to matter. @param {View} view @param {Point[]} points */
function thinned(view, points) {
  /** @type {Point[]} */
  const kept = [];
  for (const point of points) {
    const p = toScreen(view, point);
    if (kept.length === 0 || distance(p, kept[kept.length - 1]) > 6) kept.push(p);
    if (kept.length === MOST_SEGMENTS) break;
  }
  return kept;
}

/** A function that gives the labels' markup, and remembers the side that each one took. */
export function labeller() {
  /** @type {Map<string, number>} */
  const sides = new Map();
  /**
   * @param {View} view
   * @param {Drawing} drawing its earlier labels choose first
   * @param {Point[]} obstacles
   * @param {number} weight
   */
  return (view, { labels, strokes, avoid = [] }, obstacles, weight) => {
    const shown = labels.filter(({ at }) => isVisible(view, at));
    const taken = [...obstacles, ...shown.map(({ at }) => at)].map((p) => toScreen(view, p));
    const [path, ...lines] = [avoid, ...strokes].map((stroke) => thinned(view, stroke));
    const spans = shown.map(({ at, text, tone }, order) => {
      const half = weight * (4 + 3.4 * text.replace(/[$_^{}]/g, "").length);
      const rise = weight * (half > 60 * weight ? 36 : 25); // a long label overhangs its point
      const options = [1, 1.7, 2.5].flatMap((far) =>
        SIDES.map(([dx, dy]) =>
          add(toScreen(view, at), [dx * (half + 14 * weight), dy * rise], far),
        ),
      );
      const name = `${order} ${tone}`;
      let [side, least] = [0, Infinity];
      for (const [i, p] of options.entries()) {
        const overlap = (/** @type {Point} */ q) =>
          Math.max(
            0,
            1 - distance([0, 0], [(p[0] - q[0]) / (half + 12), (p[1] - q[1]) / (21 * weight)]),
          );
        const crossing = (/** @type {Point[]} */ line) =>
          line.reduce(
            (most, to, j) => Math.max(most, overlap(nearestOn(p, line[j - 1] ?? to, to))),
            0,
          );
        const outside =
          p[0] < half || p[0] > view.width - half || p[1] < 12 || p[1] > view.height - 24;
        const underButtons = isUnderButtons(view, [p[0] + half, p[1]]);
        const base =
          (outside || underButtons ? 9 : 0) + 0.02 * i - (sides.get(name) === i ? LOYALTY : 0);
        const covered = taken.reduce((sum, q) => sum + 2 * overlap(q), base);
        if (covered >= least) continue; // it has lost already, and crossings are slow to find
        const crowding = covered + 12 * crossing(path) + Math.max(0, ...lines.map(crossing));
        if (crowding < least) [side, least] = [i, crowding];
      }
      const [x, y] = options[side];
      sides.set(name, side);
      taken.push([x - half / 2, y], [x + half / 2, y]);
      return `<span class="${tone ?? ""}" style="left:${x.toFixed(1)}px;top:${y.toFixed(1)}px">${math(text)}</span>`;
    });
    return spans.join("");
  };
}
