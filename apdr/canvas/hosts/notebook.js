// A notebook as the host, through anywidget. Python's side is notebook/widget.py.

import { el } from "../basics/dom.js";
import { createEditor } from "../editor.js";

/** @import {FirstReply} from "../types.js" */
/** @typedef {{get: (name: string) => string, send: (content: object) => void} & Record<"on" | "off", (event: string, listener: (content?: any) => void) => void>} Model */

const THEME = {
  paper: "var(--jp-layout-color0, light-dark(#fff, #12161c))",
  ink: "var(--jp-content-font-color1, light-dark(#22272e, #e9edf2))",
  font: "var(--jp-ui-font-family, system-ui, sans-serif)",
  height: "580px",
};

/** Not every notebook sets `color-scheme`, but in a dark one the text is light. @param {HTMLElement} place */
function followTheme(place) {
  const follow = () => {
    const [red = 0] = getComputedStyle(place).color.match(/[\d.]+/g) ?? [];
    place.style.colorScheme = +red > 128 ? "dark" : "light";
  };
  // A change of theme changes the colour, and a transition is how the browser tells of that.
  place.style.cssText = "color: var(--jp-content-font-color1, currentColor); transition: color 1ms";
  place.addEventListener("transitionend", follow);
  const observer = new ResizeObserver(follow);
  observer.observe(place);
  return () => observer.disconnect();
}

/** @param {{model: Model, el: HTMLElement}} view @param {string} css @returns {() => void} ends it */
export function render({ model, el: cell }, css) {
  const place = cell.appendChild(el("div", { "data-lm-suppress-shortcuts": true }));
  const sceneId = `notebook ${Math.random()}`;
  /** @returns {FirstReply} */
  const latest = () => {
    const reply = JSON.parse(model.get("_reply"));
    return { ...reply, config: { ...reply.config, sceneId } };
  };
  const own = new Set();
  const canvas = createEditor(
    {
      root: place.attachShadow({ mode: "open" }),
      css,
      theme: THEME,
      post: (message) => {
        if ("request" in message) own.add(message.request.seq);
        model.send(message);
      },
    },
    latest(),
  );
  const { store } = canvas;
  const receive = () => {
    const reply = latest();
    if (own.delete(reply.seq)) return canvas.receive(reply);
    // Another view of this widget has asked. If it has changed the scene or the pins, this one follows.
    store.memory.revision = reply.revision;
    const { scene, pins } = reply;
    if (JSON.stringify({ scene, pins }) === JSON.stringify(store.snapshot())) return;
    store.memory.revision--;
    canvas.receive({ ...reply, viewOptions: { ...reply.viewOptions, keep: true } });
  };
  model.on("change:_reply", receive);
  model.on("msg:custom", canvas.receive);
  const unfollow = followTheme(place);
  return () => {
    model.off("change:_reply", receive);
    model.off("msg:custom", canvas.receive);
    unfollow();
    canvas.dispose();
  };
}
