// Entering and leaving the presenter view.

import { when } from "../basics/dom.js";
import { fullScreen } from "../basics/full_screen.js";
import { button } from "./icons.js";

/** @import {Store} from "../state/store.js" */

/** @param {Store} store */
function followFullScreen(store) {
  let presenting = new AbortController();
  const follow = () => {
    presenting.abort();
    presenting = new AbortController();
    if (store.state.present) fullScreen(presenting.signal, () => store.set({ present: false }));
  };
  store.listeners.push(when(() => [store.state.present], follow));
  store.lifetime.signal.addEventListener("abort", () => presenting.abort());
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
