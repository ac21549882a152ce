// Play, step, scrub and speed.

import { el, setText, when } from "../basics/dom.js";
import {
  currentPiece,
  iteration,
  length,
  place,
  seek,
  step,
  togglePlay,
} from "../state/playhead.js";
import { button, icon } from "./icons.js";

/** @import {State} from "../types.js" */
/** @import {Store} from "../state/store.js" */

/** @param {State} state */
function caption(state) {
  if (state.mode === "step") return `k = ${iteration(state)}, piece ${currentPiece(state) + 1}`;
  if (state.mode === "run") return `k = ${place(state) + 1} of ${length(state)}`;
  return `call ${Math.ceil(place(state) / 2)} of ${(length(state) - 1) / 2}`;
}

/** @param {Store} store */
export function transport(store) {
  const play = button("play", "Play", () => togglePlay(store));
  play.className = "primary";
  play.dataset.testid = "play";
  const scrub = el("input", {
    type: "range",
    min: 0,
    "aria-label": "Playhead",
    oninput: () => seek(store, scrub.valueAsNumber),
  });
  const counter = el("span", { class: "counter", "data-testid": "counter" });
  const speed = el(
    "select",
    { "aria-label": "Speed", title: "Speed", onchange: () => store.set({ speed: +speed.value }) },
    ...[0.25, 0.5, 1, 2, 4].map((value) =>
      el("option", { value, selected: value === 1 }, `${value}×`),
    ),
  );
  store.painters.push(
    when(
      () => [store.state.playing],
      () => {
        const { playing } = store.state;
        play.replaceChildren(icon(playing ? "pause" : "play"));
        play.title = play.ariaLabel = playing ? "Pause" : "Play";
      },
    ),
    when(
      () => [caption(store.state), place(store.state), length(store.state)],
      () => {
        scrub.max = String(length(store.state) - 1);
        scrub.value = String(place(store.state));
        scrub.ariaValueText = caption(store.state);
        setText(counter, caption(store.state));
      },
    ),
  );
  const back = button("back", "Step back", () => step(store, -1));
  const forward = button("forward", "Step forward", () => step(store, 1));
  return el("div", { class: "transport" }, play, back, forward, scrub, counter, speed);
}
