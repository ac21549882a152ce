// The column beside the canvas.

import { el, setText, when } from "../basics/dom.js";
import { hasView } from "../state/methods.js";
import { setMode } from "../state/playhead.js";
import { epsilon } from "./epsilon.js";
import { button } from "./icons.js";
import { listing } from "./listing.js";
import { numbers } from "./numbers.js";
import { plot } from "./plot.js";
import { advanced, methodChoice, overlays } from "./settings.js";
import { spreadLine } from "./spread.js";

/** @import {Mode} from "../types.js" */
/** @import {Store} from "../state/store.js" */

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

/** One that opens below the end of the column is brought into view. @param {Store} store */
function drawers(store) {
  const both = [numbers(store), advanced(store)];
  for (const drawer of both) {
    drawer.addEventListener("toggle", () => {
      if (drawer.open) drawer.scrollIntoView({ block: "nearest" });
    });
  }
  return el("div", { class: "drawers" }, ...both);
}

/** @param {Store} store */
export function panel(store) {
  const { variant, change } = store.config;
  const full = variant === "playground";
  const [opinion, remark] = [aside(store, "opinion"), aside(store, "remark")];
  const parts = [
    variant !== "lesson" && modes(store),
    !full && change.includes("method") && methodChoice(store),
    !full && change.includes("epsilon") && epsilon(store), // beside the picture, on a phone too
    verdict(store),
    listing(store),
    el("div", { class: "evidence" }, opinion, plot(store), remark, spreadLine(store)),
    full && epsilon(store),
    variant !== "lesson" && overlays(store),
    full && drawers(store),
    problem(store),
  ];
  return el("div", { class: "panel" }, ...parts.filter((part) => part !== false));
}
