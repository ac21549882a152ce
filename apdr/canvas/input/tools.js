// Drawing a new set. The old one stays until the new one exists, so a stray click destroys nothing.

import { el, setText, when } from "../basics/dom.js";
import { add, bearing, between, distance, heading, hull } from "../basics/vector.js";
import { roundPoint, roundToPixel } from "../state/view.js";
import { degrees, linearThrough } from "./grips.js";

/** @import {Point, Shape, State, View} from "../types.js" */
/** @import {Pen} from "../drawing/pen.js" */
/** @import {Store} from "../state/store.js" */

const SAME_CORNER_PIXELS = 12;

/** The shape that a drag from p to q draws. @param {Shape["kind"]} kind @param {View} view @param {Point} p @param {Point} q @returns {Shape} */
export function dragged(kind, view, p, q) {
  if (kind === "line" || kind === "half_space") return linearThrough(kind, view, p, bearing(p, q));
  const [center, half] = [between(p, q, 0.5), Math.max(distance(p, q) / 2, 5 / view.scale)];
  if (kind === "convex_hull") {
    const corner = (/** @type {number} */ i) =>
      add(center, heading(bearing(p, q) + (2 * Math.PI * i) / 5), half);
    return { kind, points: [0, 1, 2, 3, 4].map((i) => roundPoint(view, corner(i))) };
  }
  const semi_axes = /** @type {Point} */ ([
    roundToPixel(view, half),
    roundToPixel(view, 0.45 * half),
  ]);
  return { kind, center: roundPoint(view, center), semi_axes, angle_deg: degrees(bearing(p, q)) };
}

/** End the tool. With no corners placed, this puts a shape mid-canvas, for the keyboard. @param {Store} store */
export function finish(store) {
  const { tool, view } = store.state;
  if (!tool || (tool.corners.length > 0 && tool.corners.length < 3)) return;
  const reach = Math.min(view.width, view.height) / 5 / view.scale;
  // Two lines in one direction would be the same line.
  const direction = heading(tool.kind === "line" && tool.side === "a" ? 0 : 0.5);
  const [p, q] = [-1, 1].map((way) => add([view.x, view.y], direction, way * reach));
  store.set({ tool: null });
  /** @type {Shape} */
  const shape = tool.corners.length
    ? { kind: "convex_hull", points: hull(tool.corners) }
    : dragged(tool.kind, view, p, q);
  store.redraw(tool.side, shape);
}

/** A click with the polygon tool: a new corner, or the end if it is on an old one. @param {Store} store @param {Point} p */
export function placeCorner(store, p) {
  const { tool, view } = store.state;
  if (tool?.kind !== "convex_hull") return;
  const again = tool.corners.some(
    (corner) => distance(corner, p) * view.scale < SAME_CORNER_PIXELS,
  );
  if (again || tool.corners.length >= store.config.maxCorners) finish(store);
  else store.set({ tool: { ...tool, corners: [...tool.corners, roundPoint(view, p)] } });
}

/** The polygon so far. @param {Pen} pen @param {State} state */
export function draft(pen, { tool }) {
  if (!tool?.corners.length) return "";
  const shape = pen.shape(`${tool.side} draft`, { kind: "convex_hull", points: tool.corners });
  return shape + pen.marks(`${tool.side} ringed`, tool.corners, 5);
}

/** What to do with the chosen tool, shown over the canvas. @param {Store} store */
export function prompt(store) {
  const text = el("span", { role: "status" });
  const done = el(
    "button",
    { type: "button", class: "primary", onclick: () => finish(store) },
    "Done",
  );
  const cancel = el(
    "button",
    { type: "button", onclick: () => store.set({ tool: null }) },
    "Cancel",
  );
  const bar = el("div", { class: "prompt" }, text, done, cancel);
  const draw = () => {
    const { tool } = store.state;
    bar.hidden = !tool;
    if (!tool) return;
    const name = tool.side.toUpperCase();
    const words = {
      ellipse: `Drag from one tip of ${name} to the other`,
      half_space: `Drag along the edge of ${name}`,
      line: `Drag along the line ${name}`,
      convex_hull: `Click to place the corners of ${name}`,
    };
    setText(text, words[tool.kind]);
    done.hidden = tool.corners.length < 3;
  };
  store.painters.push(when(() => [store.state.tool], draw));
  return bar;
}
