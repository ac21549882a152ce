// When the view fits itself. It never does so for a drag, nor follows x^k as it runs off.

import { pieces, stepWindow } from "../drawing/step.js";
import { iteration } from "./playhead.js";
import { fitted, isVisible } from "./view.js";

/** @import {State, View} from "../types.js" */
/** @import {Store} from "./store.js" */

/** @param {State} state */
function wanted(state) {
  if (state.mode === "step") return stepWindow(state);
  return (state.mode === "inside" && state.run.closeup?.window) || state.run.window;
}

/** What the view is about: a change of subject earns a new fit. @param {State} state */
function subject({ mode, run }) {
  return mode === "inside" ? `${run.closeup?.side}${run.closeup?.k}` : mode;
}

/**
 * @param {Store} store
 * @param {Element} canvas
 * @returns {() => void} fits the view now
 */
export function camera(store, canvas) {
  let [shown, lastK] = [subject(store.state), 0];
  /** The last view that was fitted rather than chosen. @type {View | null} */
  let automatic = null;
  const fit = () => {
    const { width, height } = canvas.getBoundingClientRect();
    if (width === 0 || height === 0) return;
    automatic = fitted({ ...store.state.view, width, height }, wanted(store.state));
    store.set({ view: automatic });
  };
  store.listeners.push(() => {
    const { state } = store;
    const [now, k] = [subject(state), iteration(state)];
    const stepped = state.mode === "step" && k !== lastK && store.gesture === null;
    const lost =
      stepped &&
      state.view === automatic &&
      !pieces(state).every((p) => isVisible(state.view, p, 10));
    lastK = k;
    if (now === shown && !lost) return;
    shown = now;
    fit();
  });
  const observer = new ResizeObserver(() => {
    const { width, height } = canvas.getBoundingClientRect();
    const { view } = store.state;
    if (width === view.width && height === view.height) return;
    if (automatic === null || (view === automatic && store.gesture === null)) fit();
    else store.set({ view: { ...view, width, height } });
    store.paint();
  });
  observer.observe(canvas);
  store.lifetime.signal.addEventListener("abort", () => observer.disconnect());
  return fit;
}
