// Buttons and their pictures.

import { el, svg } from "../basics/dom.js";

const PATHS = {
  ellipse: "M3.2 15A8.6 4.4-36 1 1 16.8 5A8.6 4.4-36 1 1 3.2 15Z",
  half_space: "M2 15 18 3",
  line: "M3 16 17 4",
  convex_hull: "M10 3l7 5-2.5 9h-9L3 9Z",
  undo: "M7 4 3 8l4 4M3 8h9a4.5 4.5 0 0 1 0 9H8",
  redo: "m13 4 4 4-4 4M17 8H8a4.5 4.5 0 0 0 0 9h4",
  swap: "m6 3-3 3.5L6 10M3 6.5h13M14 10l3 3.5-3 3.5M17 13.5H4",
  tangent: "M10 10a4 4 0 1 0-8 0 4 4 0 0 0 8 0 4 4 0 1 0 8 0 4 4 0 0 0-8 0M10 3v14",
  link: "M8.5 11.5l3-3M9 6l1.5-1.5a3.5 3.5 0 0 1 5 5L14 11M11 14l-1.5 1.5a3.5 3.5 0 0 1-5-5L6 9",
  present: "M3 4h14v9H3ZM10 13v4M6.5 17h7",
  pin: "M7 3h6M8 3v5l-3 4h10l-3-4V3M10 12v5.5",
  close: "M5 5l10 10M15 5 5 15",
  fit: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4",
  magnifier: "M13.5 8.5a5 5 0 1 1-10 0 5 5 0 0 1 10 0M12.2 12.2 17 17",
  plus: "M10 4v12M4 10h12",
  minus: "M4 10h12",
  play: "M7 4l9 6-9 6Z",
  pause: "M6 4h2v12H6ZM12 4h2v12h-2Z",
  down: "M5 8l5 5 5-5",
  back: "M13 5l-5 5 5 5",
  forward: "M7 5l5 5-5 5",
};

/** @param {keyof typeof PATHS} name */
export function icon(name) {
  const picture = svg("svg", { viewBox: "0 0 20 20", class: "icon", "aria-hidden": "true" });
  picture.append(svg("path", { d: PATHS[name] }));
  if (name === "half_space") picture.append(svg("path", { class: "shade", d: "M2 15 18 3v15H2Z" }));
  return picture;
}

/**
 * @param {keyof typeof PATHS} name
 * @param {string} label for screen readers and the tooltip
 * @param {() => void} onclick
 * @param {string} [text] shown beside the picture where there is room
 */
export function button(name, label, onclick, text) {
  const attributes = { type: "button", "aria-label": label, title: label, onclick };
  return el("button", attributes, icon(name), ...(text ? [el("span", {}, text)] : []));
}
