// A line that gives the range of the run's counts, if they are sensitive to rounding.

import { el, setText, when } from "../basics/dom.js";
import { currentSpread } from "../state/studies.js";

/** @import {Store} from "../state/store.js" */

/** @param {Store} store */
export function spreadLine(store) {
  const node = el("p", { class: "aside remark", "data-testid": "spread" });
  const draw = () => {
    const text = currentSpread(store.state);
    node.hidden = text === null;
    setText(node, text ?? "");
  };
  const inputs = () => [store.state.spread, store.state.scene, store.state.run, store.state.mode];
  store.painters.push(when(inputs, draw));
  return node;
}
