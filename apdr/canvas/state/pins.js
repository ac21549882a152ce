// Pinned runs: which there may be, and how each looks. Python's side is scene/pins.py.

/** @import {Config, Pin, Pins, Scene} from "../types.js" */

/** A class of marks.css and a marker for each place, as in plotting/style.py. */
export const PIN_LOOKS = /** @type {const} */ ([
  { style: "pin-1", mark: "triangle" },
  { style: "pin-2", mark: "cross" },
  { style: "pin-3", mark: "square" },
]);

/** The method, at whatever epsilon the scene has. @param {string} method @returns {Pin} */
export const methodPin = (method) => ({ method, epsilon: null, delta: null });

/** The scene's present settings, less any that have no effect. @param {Scene} scene @param {Config} config @returns {Pin} */
export function scenePin({ method, epsilon, delta }, config) {
  if (!config.epsilonMethods.includes(method)) return methodPin(method);
  return { method, epsilon, delta: delta === epsilon ? null : delta };
}

/** As a link writes it: 0.12, 0.12_0.2, dr or ap_condg_0.12. @param {Pin} pin */
export function pinWord({ method, epsilon, delta }) {
  const parts = [method, epsilon, delta].filter((part) => part !== null);
  if (method === "apdr" && epsilon !== null) parts.shift();
  return parts.join("_");
}

/** @param {Pin | null} one @param {Pin} other */
export const samePin = (one, other) => one !== null && pinWord(one) === pinWord(other);

/** @param {Pins} pins */
export const isFull = (pins) => pins.filter(Boolean).length >= PIN_LOOKS.length;

/** Why this pin cannot be added, if it cannot. @param {Pins} pins @param {Pin} pin @returns {"repeated" | "full" | null} */
export function obstacle(pins, pin) {
  if (pins.some((each) => samePin(each, pin))) return "repeated";
  if (isFull(pins)) return "full";
  return null;
}

/** In the first free place, if it can be added. @param {Pins} pins @param {Pin} pin */
export function withPin(pins, pin) {
  if (obstacle(pins, pin) !== null) return pins;
  const free = pins.indexOf(null);
  if (free < 0) return [...pins, pin];
  return pins.map((each, place) => (place === free ? pin : each));
}

/** The others keep their places, and so their looks. @param {Pins} pins @param {Pin} pin */
export function withoutPin(pins, pin) {
  const left = pins.map((each) => (samePin(each, pin) ? null : each));
  while (left.at(-1) === null) left.pop();
  return left;
}
