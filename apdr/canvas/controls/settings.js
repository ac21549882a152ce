// The settings of the run.

import { el } from "../basics/dom.js";
import { bind, menu, numberField, row } from "./fields.js";

/** @import {Scene} from "../types.js" */
/** @import {Store} from "../state/store.js" */

/** @param {Store} store @param {keyof Scene} key @param {string} name @param {string} [blank] */
export function setting(store, key, name, blank) {
  const read = (/** @type {Scene} */ scene) => /** @type {number | null} */ (scene[key]);
  const { input, follow } = numberField(store, name, read, (value) => ({ [key]: value }), blank);
  store.listeners.push(follow);
  return input;
}

/** @param {Store} store @param {"method" | "inner"} key @param {string} name @param {Record<string, string>} options */
function choice(store, key, name, options) {
  const { input, follow } = bind(
    store,
    menu(name, options),
    (scene) => scene[key],
    (value) => ({ [key]: value }),
  );
  store.listeners.push(follow);
  return row(name, input);
}

/** @param {Store} store */
export const methodChoice = (store) => choice(store, "method", "Method", store.config.methods);

/** @param {Store} store */
export function advanced(store) {
  /** @type {[keyof Scene, string, string?][]} */
  const numeric = [
    ["delta", "δ, for B", "same as ε"],
    ["tolerance", "Tolerance", "10⁻⁶ of the sets’ size"],
    ["max_iterations", "Iteration budget"],
    ["first_inner_tolerance", "First inner tolerance", "set by ε"],
  ];
  const form = el(
    "div",
    { class: "form wide" },
    ...numeric.map(([key, name, blank]) => row(name, setting(store, key, name, blank))),
    methodChoice(store),
    choice(store, "inner", "On polygons", { auto: "Active set", condg: "Plain CondG" }),
  );
  return el("details", {}, el("summary", {}, "Advanced"), form);
}
