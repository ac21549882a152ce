// The Examples and File menus.

import { el, when } from "../basics/dom.js";
import { filePicker } from "../basics/transfer.js";
import { icon } from "./icons.js";

/** @import {Channel} from "../state/channel.js" */
/** @import {Files} from "../state/files.js" */
/** @import {Store} from "../state/store.js" */

/** The item that a key moves the focus to. @param {string} key @param {number} now @param {number} count */
function nextItem(key, now, count) {
  /** @type {Record<string, number | undefined>} */
  const places = {
    ArrowDown: (now + 1) % count,
    ArrowUp: (Math.max(now, 0) + count - 1) % count,
    Home: 0,
    End: count - 1,
  };
  return places[key];
}

/**
 * A button, and the list that it opens. Escape, or a click or the focus elsewhere, closes it.
 * @param {string} name @param {HTMLElement} list @param {AbortSignal} signal
 */
export function dropDown(name, list, signal) {
  const opener = el(
    "button",
    { type: "button", "aria-haspopup": `${list.role}` },
    name,
    icon("down"),
  );
  const node = el("div", { class: "menu" }, opener, list);
  const items = () => [...list.querySelectorAll("button")].filter((item) => !item.hidden);
  const show = (/** @type {boolean} */ open) => {
    list.hidden = !open;
    opener.ariaExpanded = String(open);
  };
  const close = () => {
    show(false);
    opener.focus({ preventScroll: true });
  };
  show(false);
  opener.addEventListener("click", () => {
    show(opener.ariaExpanded !== "true");
    if (list.hidden) return;
    items()[0].focus({ preventScroll: true });
    list.scrollIntoView({ block: "nearest" });
  });
  node.addEventListener("keydown", (event) => {
    if (list.hidden) return;
    const all = items();
    const next = nextItem(event.key, all.indexOf(/** @type {any} */ (event.target)), all.length);
    if (next !== undefined) all[next].focus();
    else if (event.key === "Escape") close();
    else return;
    event.preventDefault();
  });
  for (const type of ["pointerdown", "focusin"]) {
    const closeIfOutside = (/** @type {Event} */ event) => {
      if (!list.hidden && !event.composedPath().includes(node)) show(false);
    };
    addEventListener(type, closeIfOutside, { signal, capture: true });
  }
  // The focus that moves within a shadow root is not told to the window.
  node.addEventListener("focusout", ({ relatedTarget }) => {
    if (relatedTarget instanceof Node && !node.contains(relatedTarget)) show(false);
  });
  return { node, close };
}

/** @param {Store} store @param {Channel} channel */
export function examplesMenu(store, channel) {
  const items = Object.entries(store.config.examples).map(([example, title]) => {
    const onclick = () => {
      menu.close();
      channel.perform({ example, present: store.state.present });
    };
    return el("button", { type: "button", role: "menuitem", tabindex: -1, onclick }, title);
  });
  const list = el("div", { class: "choices", role: "menu", "aria-label": "Examples" }, ...items);
  const menu = dropDown("Examples", list, store.lifetime.signal);
  return menu.node;
}

/**
 * It stays open after a save, since people often want several files.
 * @param {Store} store @param {Files} files @param {() => void} [copyFigure]
 */
export function fileMenu(store, files, copyFigure) {
  const input = filePicker({ accept: ".json" }, ([file]) => {
    files.open(file);
    menu.close();
  });
  const open = el("button", { type: "button", onclick: () => input.click() }, "Open a scene file…");
  const savers = files
    .offered()
    .map(([extension, label]) =>
      el(
        "button",
        { type: "button", value: extension, onclick: () => files.save(extension) },
        label,
      ),
    );
  const draw = () => {
    for (const saver of savers) saver.ariaBusy = String(store.state.making.includes(saver.value));
  };
  store.painters.push(when(() => [store.state.making], draw));
  const heading = el("p", { class: "note" }, "Save or export");
  const attributes = { class: "choices", role: "dialog", "aria-label": "File" };
  const list = el("div", attributes, open, input, heading, ...savers);
  if (copyFigure) {
    const onclick = () => {
      menu.close();
      copyFigure();
    };
    input.after(el("button", { type: "button", onclick }, "Copy as a lesson’s figure"));
  }
  const menu = dropDown("File", list, store.lifetime.signal);
  return menu.node;
}
