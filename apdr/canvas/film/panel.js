// One panel of a film: its marks, and its axes if it has any.

import { el, setMarkup, svg } from "../basics/dom.js";
import { figure, roundStep } from "../basics/notation.js";
import { between } from "../basics/vector.js";
import { Pen } from "../drawing/pen.js";
import { reel, unbroken } from "./frames.js";

/** @import {Point} from "../types.js" */
/** @import {Mark, Panel} from "./frames.js" */

/** @param {Pen} pen @param {Mark} mark @param {Point[]} points */
export function markup(pen, { kind, style, size }, points) {
  const runs = unbroken(points);
  if (kind === "line") return pen.line(style, ...runs);
  if (kind === "area")
    return pen.area(style, points) + pen.line(`${style} edge`, [...points, points[0]]);
  if (kind !== "trail") return pen.marks(style, runs.flat(), size, kind);
  const [head, bold] = [points.slice(-1), style === "shadow"];
  return bold
    ? pen.trail(style, points) + pen.marks(`${style} ringed`, head, 7, "diamond")
    : pen.line(style, points) + pen.marks(style, points, 2) + pen.marks(`${style} ringed`, head, 5);
}

/** Round values within `reach` of the middle. @param {number} middle @param {number} reach @param {number} most */
function ticks(middle, reach, most) {
  const step = roundStep((2 * reach) / most);
  const first = Math.ceil((middle - reach) / step);
  const count = Math.floor((middle + reach) / step) - first + 1;
  return Array.from({ length: count }, (_, i) => (first + i) * step);
}

/** @param {Point} middle @param {Point} scale @param {number} width @param {number} height */
function grid(middle, scale, width, height) {
  let [lines, names] = ["", ""];
  for (const x of ticks(middle[0], width / 2 / scale[0], width / 70)) {
    const at = Math.round(width / 2 + (x - middle[0]) * scale[0]) + 0.5;
    lines += `M${at} 0V${height}`;
    if (at > 34 && at < width - 20)
      names += `<text x="${at}" y="${height - 4}" text-anchor="middle">${figure(x)}</text>`;
  }
  for (const y of ticks(middle[1], height / 2 / scale[1], Math.max(3, height / 45))) {
    const at = Math.round(height / 2 - (y - middle[1]) * scale[1]) + 0.5;
    lines += `M0 ${at}H${width}`;
    if (at > 10 && at < height - 18)
      names += `<text x="4" y="${at}" dy="0.33em">${figure(y)}</text>`;
  }
  return [`<path class="grid" d="${lines}"/>`, `<g class="ticks">${names}</g>`];
}

/** @param {Panel} panel @returns {{node: HTMLElement, draw: (moment: number) => void}} */
export function panel({ title, window, marks, axes, true_shape: trueShape }) {
  const [across, up] = axes ?? [];
  const names = marks.map((mark) => mark.name).filter(Boolean);
  const picture = svg("svg", { role: "img", "aria-label": title || names.join("; ") });
  const layers = Array.from({ length: marks.length + 2 }, () => svg("g"));
  picture.append(...layers);
  const screen = el("div", { class: "picture" }, picture);
  const node = el("figure", { class: "view" }, screen);
  if (title) node.prepend(el("figcaption", {}, title));
  if (across)
    node.append(el("span", { class: "across" }, across), el("span", { class: "up" }, up ?? ""));
  const [corners, reels] = [reel(window), marks.map((mark) => reel(mark.points))];

  /** @param {number} moment */
  const draw = (moment) => {
    const { clientWidth: width, clientHeight: height } = screen;
    if (!width || !height) return;
    const [low, high] = corners(moment);
    const middle = between(low, high, 0.5);
    /** @type {Point} */
    const scale = [width / (high[0] - low[0]), height / (high[1] - low[1])];
    if (trueShape) scale.fill(Math.min(...scale));
    const pen = new Pen({ x: 0, y: 0, scale: 1, width, height }, innerWidth < 620 ? 0.65 : 1);
    const drawn = marks.map((mark, i) => {
      let points = reels[i](moment);
      if (mark.kind === "trail") {
        const last = Math.floor(moment);
        const head = between(points[last], points[Math.ceil(moment)], moment - last);
        points = [...points.slice(0, last + 1), head];
      }
      return markup(
        pen,
        mark,
        points.map((p) => [(p[0] - middle[0]) * scale[0], (p[1] - middle[1]) * scale[1]]),
      );
    });
    const [under, over] = axes ? grid(middle, scale, width, height) : ["", ""];
    [under, ...drawn, over].forEach((html, i) => {
      setMarkup(layers[i], html);
    });
  };
  return { node, draw };
}
