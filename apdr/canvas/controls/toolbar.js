// The row above the canvas: menus, draw, undo, rearrange, share, present.

import { el, setText, when } from "../basics/dom.js";
import { linkWord } from "../state/scene_text.js";
import { button } from "./icons.js";
import { examplesMenu, fileMenu } from "./menus.js";
import { presenter } from "./presenter.js";

/** @import {Host, Shape, Side, State} from "../types.js" */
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

/** A page in a frame, or on plain HTTP, may not use the clipboard: then the link is shown. @param {Store} store @param {Channel} channel @param {(state: State) => string} shareLink */
function copyLink(store, channel, shareLink) {
  const field = el("input", {
    class: "fallback",
    readonly: true,
    hidden: true,
    "aria-label": "Link to copy",
  });
  field.addEventListener("blur", () => {
    field.hidden = true;
  });
  const notice = el("span", { class: "copied", role: "status" });
  const copy = async () => {
    const { state, config } = store;
    const word = channel.isAnswered() ? state.link : await linkWord(state.scene, config);
    const link = shareLink({ ...state, link: word });
    try {
      await navigator.clipboard.writeText(link);
      setText(notice, "Link copied");
      setTimeout(() => setText(notice, ""), 1800);
    } catch {
      Object.assign(field, { hidden: false, value: link });
      field.focus();
      field.select();
    }
  };
  return el(
    "div",
    { class: "share" },
    button("link", "Copy link", copy, "Copy link"),
    notice,
    field,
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
  return el(
    "div",
    { class: "toolbar" },
    el("div", { class: "menus" }, examplesMenu(store, channel), fileMenu(store, files)),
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
      ...(link ? [copyLink(store, channel, link)] : []),
      ...(store.config.ownsPage ? [enter, leave] : []),
    ),
  );
}
