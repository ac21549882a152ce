// The column's controls that change the scene. An exported file has none of their code.

import { el } from "../basics/dom.js";
import { epsilon } from "./epsilon.js";
import { numbers } from "./numbers.js";
import { advanced, methodChoice } from "./settings.js";
import { spreadLine } from "./spread.js";

/** @import {Store} from "../state/store.js" */
/** @import {Controls} from "./panel.js" */

/** One that opens below the end of the column is brought into view. @param {Store} store */
function drawers(store) {
  const both = [numbers(store), advanced(store)];
  for (const drawer of both) {
    drawer.addEventListener("toggle", () => {
      if (drawer.open) drawer.scrollIntoView({ block: "nearest" });
    });
  }
  return el("div", { class: "drawers" }, ...both);
}

/** @param {Store} store @returns {Controls} */
export function playgroundControls(store) {
  return { evidence: [spreadLine(store)], middle: [epsilon(store)], last: [drawers(store)] };
}

/** They come first, so as to be beside the picture on a phone too. @param {Store} store @returns {Controls} */
export function figureControls(store) {
  const first = [];
  if (store.config.change.includes("method")) first.push(methodChoice(store));
  if (store.config.change.includes("epsilon")) first.push(epsilon(store));
  return { first };
}
