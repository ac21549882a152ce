// The ε slider, with the theorem's range marked under it, and in the Playground its cost curve.

import { el, setText, when } from "../basics/dom.js";
import { math } from "../basics/notation.js";
import { epsilonMatters } from "../state/methods.js";
import { costCurve } from "./curve.js";
import { linearScale, nearestStop, stepped, wideScale } from "./scale.js";
import { setting } from "./settings.js";

/** @import {Store} from "../state/store.js" */
/** @import {Scale} from "./scale.js" */

/** @type {Record<string, number>} */
const KEY_STEPS = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
  PageUp: 10,
  PageDown: -10,
  End: Infinity,
  Home: -Infinity,
};
const TAP_PIXELS = 4;

/**
 * A native slider cannot have an uneven scale. This one is unseen, and serves keys and screen readers.
 * @param {Store} store @param {Scale} scale
 */
function nativeSlider(store, scale) {
  const input = el("input", {
    type: "range",
    min: scale.stops[0],
    max: scale.stops[scale.stops.length - 1],
    step: "any",
    "aria-label": "ε, how inexact the projections may be",
    "data-testid": "epsilon",
    oninput: () => store.edit({ epsilon: input.valueAsNumber }, "epsilon"),
    onblur: () => store.endGesture(),
  });
  input.addEventListener("keydown", (event) => {
    const count = KEY_STEPS[event.key];
    if (!count || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    store.edit({ epsilon: stepped(scale, store.state.scene.epsilon, count) }, "epsilon");
  });
  return input;
}

/**
 * A press or a drag anywhere on the track sets ε. A finger may be about to scroll, so it waits.
 * @param {Store} store @param {Scale} scale @param {HTMLElement} track @param {HTMLElement} rail @param {HTMLElement} input
 */
function followPointer(store, scale, track, rail, input) {
  /** @type {{x: number, active: boolean} | null} */
  let press = null;
  const set = (/** @type {PointerEvent} */ event) => {
    const box = rail.getBoundingClientRect();
    store.edit({ epsilon: nearestStop(scale, (event.clientX - box.left) / box.width) }, "epsilon");
  };
  const release = () => {
    press = null;
    store.endGesture();
  };
  track.addEventListener("mousedown", (event) => event.preventDefault()); // it would take the focus
  track.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    track.setPointerCapture(event.pointerId);
    input.focus({ preventScroll: true, ...{ focusVisible: false } });
    store.endGesture();
    press = { x: event.clientX, active: event.pointerType !== "touch" };
    if (press.active) set(event);
  });
  track.addEventListener("pointermove", (event) => {
    if (press === null) return;
    press.active ||= Math.abs(event.clientX - press.x) > TAP_PIXELS;
    if (press.active) set(event);
  });
  track.addEventListener("pointerup", (event) => {
    if (press !== null && !press.active) set(event);
    release();
  });
  track.addEventListener("pointercancel", release);
}

/** @param {Store} store */
export function epsilon(store) {
  const withCurve = store.config.variant === "playground";
  const scale = store.config.slider ? linearScale(store.config.slider) : wideScale();
  const input = nativeSlider(store, scale);
  const parts = ["band", "thumb"].map((name) => el("i", { class: name }));
  const rail = el("div", { class: "rail" }, input, ...parts);
  const ticks = scale.ticks.map(([value, text]) =>
    el("span", { style: `left: ${100 * scale.share(value)}%` }, text),
  );
  const track = el("div", { class: "track" }, rail);
  track.append(el("div", { class: "ticks", "aria-hidden": "true" }, ...ticks));
  followPointer(store, scale, track, rail, input);

  const symbol = el("span", { class: "symbol" });
  symbol.innerHTML = math("$ε$");
  const beside = el("div", { class: "beside" }, setting(store, "epsilon", "ε"));
  const row = el("div", { class: "slider" }, symbol, track, beside);
  const theorem = el("p", { "data-testid": "theorem" });
  const node = el("div", { class: "epsilon" }, row, theorem);
  if (withCurve) {
    const { picture, heading } = costCurve(store, scale);
    track.prepend(picture);
    node.prepend(heading);
  }

  const draw = () => {
    const { scene, run } = store.state;
    input.value = String(scene.epsilon);
    input.ariaValueText = String(scene.epsilon);
    rail.style.setProperty("--value", String(scale.share(scene.epsilon)));
    rail.style.setProperty("--bound", String(scale.share(run.theorem.bound)));
    theorem.className = `theorem ${run.theorem.status}`;
    setText(theorem, run.theorem.text);
  };
  // The slider comes and goes only between drags, so that nothing moves under the pointer.
  const drawPresence = () => {
    if (store.gesture !== null) return;
    node.classList.toggle("unused", !epsilonMatters(store.state, store.config));
  };
  store.painters.push(
    when(() => [store.state.scene.epsilon, store.state.run], draw),
    when(() => [store.state.scene, store.state.pins, store.gesture], drawPresence),
  );
  return node;
}
