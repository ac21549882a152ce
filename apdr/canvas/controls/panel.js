// The column beside the canvas.

import { el, setText, when } from "../basics/dom.js";
import { hasView } from "../state/methods.js";
import { setMode } from "../state/playhead.js";
import { button } from "./icons.js";
import { listing } from "./listing.js";
import { overlays } from "./overlays.js";
import { plot } from "./plot.js";

/** @import {Mode} from "../types.js" */
/** @import {Store} from "../state/store.js" */
/** @typedef {Partial<Record<"first" | "evidence" | "middle" | "last", HTMLElement[]>>} Controls Those that need Python, by their place in the column. */

/** @type {[Mode, string][]} */
const MODES = [
  ["run", "Whole run"],
  ["step", "One iteration"],
  ["inside", "One projection"],
];

/** @param {Store} store */
function modes(store) {
  // A file has no one to ask for a projection.
  const buttons = MODES.slice(0, store.editable ? 3 : 2).map(([mode, name]) =>
    el("button", { type: "button", onclick: () => setMode(store, mode) }, name),
  );
  const draw = () => {
    buttons.forEach((node, i) => {
      node.ariaPressed = String(store.state.mode === MODES[i][0]);
      node.disabled = !hasView(store.config, store.state.scene.method, MODES[i][0]);
      node.title = node.disabled ? "Not for this method" : "";
    });
  };
  store.painters.push(when(() => [store.state.mode, store.state.scene.method], draw));
  return el("div", { class: "segments modes", role: "group", "aria-label": "View" }, ...buttons);
}

/** The message, with its finding in bold. @param {Store} store */
export function verdict(store) {
  const [finding, rest] = [el("strong"), el("span")];
  const node = el("p", { "data-testid": "verdict", role: "status" }, finding, rest);
  const draw = () => {
    const { message, verdict: kind } = store.state.run;
    const cut = message.indexOf(":") + 1;
    node.className = `verdict ${kind}`;
    setText(finding, message.slice(0, cut));
    setText(rest, message.slice(cut));
  };
  store.painters.push(when(() => [store.state.run], draw));
  return node;
}

/** A line of Python's that only some runs have. @param {Store} store @param {"remark" | "opinion"} key */
function aside(store, key) {
  const node = el("p", { class: `aside ${key}`, "data-testid": key });
  const draw = () => {
    const { run, mode } = store.state;
    node.hidden = !run[key] || mode !== "run" || store.config.descent;
    setText(node, run[key] ?? "");
  };
  store.painters.push(when(() => [store.state.run, store.state.mode], draw));
  return node;
}

/** @param {Store} store */
function problem(store) {
  const words = el("p", { role: "alert", "data-testid": "problem" });
  const dismiss = button("close", "Dismiss", () => store.set({ error: null }));
  const node = el("div", { class: "problem" }, words, dismiss);
  const draw = () => {
    node.hidden = !store.state.error;
    setText(words, store.state.error ?? "");
    if (!node.hidden) node.scrollIntoView({ block: "nearest" });
  };
  store.painters.push(when(() => [store.state.error], draw));
  return node;
}

/** @param {Store} store @param {Controls} controls */
export function panel(store, { first = [], evidence = [], middle = [], last = [] }) {
  const isLesson = store.config.variant === "lesson";
  const [opinion, remark] = [aside(store, "opinion"), aside(store, "remark")];
  return el(
    "div",
    { class: "panel" },
    ...(isLesson ? [] : [modes(store)]),
    ...first,
    verdict(store),
    listing(store),
    el("div", { class: "evidence" }, opinion, plot(store), remark, ...evidence),
    ...middle,
    ...(isLesson ? [] : [overlays(store)]),
    ...last,
    problem(store),
  );
}
