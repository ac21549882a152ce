// The address bar holds the scene, and how it is shown. Python's side is view_options.py.

import { pinWord } from "../state/pins.js";
import { currentPiece, iteration, length, place } from "../state/playhead.js";
import { roundPoint, visibleBox } from "../state/view.js";
import { joined, publicAddress, SCENE, without } from "./query.js";

/** @import {Store} from "../state/store.js" */
/** @import {State} from "../types.js" */
/** @import {Navigation} from "./navigation.js" */

const PINS = ["pin1", "pin2", "pin3"];

/** Those that differ from their defaults. @param {State} state @returns {Record<string, string>} */
export function viewParameters(state) {
  const { mode, view } = state;
  const atEnd = place(state) === length(state) - 1;
  /** @type {Record<string, string>} */
  const found = { s: state.link };
  for (const [i, pin] of state.pins.entries()) {
    if (pin) found[PINS[i]] = pinWord(pin);
  }
  if (state.showMap) found.map = "on";
  if (state.cost !== "oracle_calls") found.cost = state.cost;
  if (state.present) found.view = "present";
  if (mode === "step") {
    found.show = "iteration";
    found.k = `${iteration(state)}`;
    found.at = `${currentPiece(state)}`;
  } else if (mode === "inside") {
    found.show = "projection";
    found.k = `${iteration(state)}`;
    found.side = state.run.closeup?.side ?? state.side;
    if (!atEnd) found.at = `${place(state)}`;
  } else if (!state.playing && (!atEnd || view.chosen)) {
    found.k = `${place(state) + 1}`;
  }
  if (view.chosen) {
    const corners = visibleBox(view).flatMap((corner) => roundPoint(view, corner));
    found.window = corners.join("_");
  }
  return found;
}

/** A link to this scene, as it is shown. @param {State} state */
export function shareLink(state) {
  return `${publicAddress()}?${new URLSearchParams(viewParameters(state))}`;
}

/** Keep the address in step with a canvas. @param {Store} store @param {Navigation} navigation */
export function keepAddress(store, navigation) {
  let needed = false;
  const update = () => {
    const own = Object.entries(viewParameters(store.state));
    const others = without(location.search, [...SCENE, "stop"]);
    needed ||= store.state.touched || own.length > 1;
    const query = joined(others, own);
    navigation.setScene({ query, revision: store.memory.revision, needed });
  };
  store.listeners.push(update);
  navigation.events.addEventListener("confirmed", update, { signal: store.lifetime.signal });
}
