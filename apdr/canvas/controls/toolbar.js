// The row above the canvas: menus, draw, undo, rearrange, share, present.

import { el, setText, when } from "../basics/dom.js";
import { copier } from "./copying.js";
import { button } from "./icons.js";
import { examplesMenu, fileMenu } from "./menus.js";
import { presenter } from "./presenter.js";

/** @import {Host, Shape, Side} from "../types.js" */
/** @import {Channel} from "../state/channel.js" */
/** @import {Files} from "../state/files.js" */
/** @import {Store} from "../state/store.js" */

/** @type {[Shape["kind"], string][]} */
const KINDS = [
  ["ellipse", "an ellipse"],
  ["half_space", "a half-plane"],
  ["convex_hull", "a polygon"],
  ["line", "a line"],
];

/** @param {Store} store @param {Side} side @param {SVGElement} canvas */
function drawTools(store, side, canvas) {
  const name = side.toUpperCase();
  const chosen = (/** @type {string} */ kind) =>
    store.state.tool?.side === side && store.state.tool.kind === kind;
  const buttons = KINDS.map(([kind, words]) =>
    button(kind, `Draw ${name} as ${words}`, () => {
      store.set({ tool: chosen(kind) ? null : { side, kind, corners: [] } });
      canvas.focus({ preventScroll: true });
    }),
  );
  const draw = () =>
    buttons.forEach((node, i) => {
      node.ariaPressed = String(chosen(KINDS[i][0]));
    });
  store.painters.push(when(() => [store.state.tool], draw));
  return el(
    "div",
    { class: `tools ${side}` },
    el("b", {}, el("span", {}, "Draw "), name),
    ...buttons,
  );
}

/** @param {Store} store @param {Channel} channel @param {Files} files @param {SVGElement} canvas @param {Host["link"]} link */
export function toolbar(store, channel, files, canvas, link) {
  const undo = button("undo", "Undo", () => store.travel(-1));
  const redo = button("redo", "Redo", () => store.travel(1));
  const title = el("span", { class: "scene-title", "data-testid": "title" });
  const draw = () => {
    undo.disabled = store.memory.past.length === 0;
    redo.disabled = store.memory.future.length === 0;
    setText(title, store.state.scene.title);
    title.title = store.state.scene.title;
  };
  store.painters.push(when(() => [store.state.scene, store.state.pins], draw));
  const swap = () => store.edit({ a: store.state.scene.b, b: store.state.scene.a });
  const { enter, leave } = presenter(store, canvas);
  const copying = link && copier(store, channel, link);
  const share = el("div", { class: "share" });
  if (copying)
    share.append(button("link", "Copy link", copying.copyLink, "Copy link"), ...copying.nodes);
  return el(
    "div",
    { class: "toolbar" },
    el(
      "div",
      { class: "menus" },
      examplesMenu(store, channel),
      fileMenu(store, files, copying?.copyFigure),
    ),
    drawTools(store, "a", canvas),
    drawTools(store, "b", canvas),
    el("div", { class: "group" }, undo, redo),
    el(
      "div",
      { class: "group rearrange" },
      button("swap", "Swap A and B", swap, "Swap"),
      button(
        "tangent",
        "Make tangent: slide B until it just touches A",
        () => channel.perform({ tangent: true }),
        "Make tangent",
      ),
    ),
    title,
    el(
      "div",
      { class: "group" },
      ...(copying ? [share] : []),
      ...(store.config.ownsPage ? [enter, leave] : []),
    ),
  );
}
