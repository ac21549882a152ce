// The buttons in the canvas's corner.

import { el, when } from "../basics/dom.js";
import { gapStaysWide } from "../state/inset.js";
import { button } from "./icons.js";

/** @import {Camera} from "../state/camera.js" */
/** @import {Store} from "../state/store.js" */

/** @param {Store} store @param {Camera} camera */
export function zoomer(store, camera) {
  const reopen = button("magnifier", "Show the magnifier", () => store.set({ magnify: true }));
  const draw = () => {
    const { magnify, mode, run } = store.state;
    reopen.hidden = magnify || mode !== "run" || gapStaysWide(run);
  };
  store.painters.push(when(() => [store.state.magnify, store.state.mode, store.state.run], draw));
  return el(
    "div",
    { class: "zoomer" },
    button("plus", "Zoom in", () => camera.zoom(1.6)),
    button("minus", "Zoom out", () => camera.zoom(1 / 1.6)),
    button("fit", "Fit to view", () => camera.fit()),
    reopen,
  );
}
