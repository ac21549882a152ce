// The two ways to pin a run: the Pin button, and the menu of other runs.

import { el, setText, when } from "../basics/dom.js";
import { isFull, methodPin, obstacle, scenePin, withPin } from "../state/pins.js";
import { menu } from "./fields.js";
import { icon } from "./icons.js";

/** @import {Pin} from "../types.js" */
/** @import {Store} from "../state/store.js" */

const PURPOSE = "Keep this ε, δ and method as a run of its own";
const REASONS = {
  repeated: "This run is pinned. Change ε or the method to compare.",
  full: "Three runs are pinned. Remove one to pin another.",
};
/** In a closed list these choose an option unseen, and so would pin a run at each press. */
const CHOOSING_KEYS = /^(Arrow.+|Page.+|Home|End|\S)$/;

/** @param {Store} store @param {Pin} pin */
const add = (store, pin) => store.editPins(withPin(store.state.pins, pin));

/** It is never `disabled`, so that it keeps the focus and can say why it does nothing. @param {Store} store */
export function pinButton(store) {
  const present = () => scenePin(store.state.scene, store.config);
  const button = el(
    "button",
    {
      type: "button",
      "data-testid": "pin",
      "aria-describedby": "pin-reason",
      onclick: () => add(store, present()),
    },
    icon("pin"),
    "Pin",
  );
  const reason = el("span", { id: "pin-reason", class: "reason", role: "status" });
  const draw = () => {
    const found = obstacle(store.state.pins, present());
    button.ariaDisabled = String(found !== null);
    button.title = found ? REASONS[found] : PURPOSE;
    setText(reason, found ? REASONS[found] : "");
  };
  store.painters.push(when(() => [obstacle(store.state.pins, present())], draw));
  return el("div", { class: "pinning" }, button, reason);
}

/** Each method, or in a file, the runs that it holds. @param {Store} store @returns {Record<string, {pin: Pin, label: string}>} */
function offers({ editable, config, state }) {
  if (!editable) return Object.fromEntries(state.run.pinned.map((run, i) => [`run-${i}`, run]));
  return Object.fromEntries(
    Object.entries(config.methods).map(([name, label]) => [name, { pin: methodPin(name), label }]),
  );
}

/** @param {Store} store */
export function pinMenu(store) {
  const offered = offers(store);
  const labels = Object.entries(offered).map(([value, { label }]) => [value, label]);
  const node = menu("Compare with", { "": "", ...Object.fromEntries(labels) });
  const [heading, ...options] = node.options;
  node.hidden = options.length === 0;
  node.addEventListener("change", () => {
    if (node.value) add(store, offered[node.value].pin);
    node.value = "";
  });
  node.addEventListener("keydown", (event) => {
    const modified = event.altKey || event.ctrlKey || event.metaKey;
    if (!modified && CHOOSING_KEYS.test(event.key)) event.preventDefault();
  });
  const draw = () => {
    const { pins, scene } = store.state;
    setText(heading, isFull(pins) ? "Three are pinned" : "Compare with…");
    for (const option of options) {
      option.hidden = option.value === scene.method;
      option.disabled = option.hidden || obstacle(pins, offered[option.value].pin) !== null;
    }
  };
  store.painters.push(when(() => [store.state.pins, store.state.scene.method], draw));
  return node;
}
