// Entering and leaving the presenter view.

import { when } from "../basics/dom.js";
import { button } from "./icons.js";

/** @import {Store} from "../state/store.js" */

/** A browser allows full screen only at a click or a key, and a frame may never. @param {Store} store */
function followFullScreen(store) {
  const { signal } = store.lifetime;
  let asked = false;
  const enter = () => {
    if (!store.state.present || asked || navigator.userActivation?.isActive === false) return;
    asked = true;
    document.documentElement.requestFullscreen?.().catch(() => {});
  };
  const leave = () => {
    if (asked && document.fullscreenElement) document.exitFullscreen();
    asked = false;
  };
  store.listeners.push(
    when(
      () => [store.state.present],
      () => (store.state.present ? enter() : leave()),
    ),
  );
  // For a link that opens in this view.
  for (const type of ["click", "keyup"]) addEventListener(type, enter, { signal, capture: true });
  const changed = () => asked && !document.fullscreenElement && store.set({ present: false });
  document.addEventListener("fullscreenchange", changed, { signal });
  signal.addEventListener("abort", leave);
}

/** @param {Store} store @param {SVGElement} canvas */
export function presenter(store, canvas) {
  const present = (/** @type {boolean} */ on) => () => {
    store.set({ present: on, tool: null });
    canvas.focus({ preventScroll: true });
  };
  const enter = button("present", "Presenter view", present(true), "Present");
  const leave = button("close", "Leave presenter view", present(false), "Leave");
  enter.className = "enter";
  leave.className = "leave";
  followFullScreen(store);
  return { enter, leave };
}
