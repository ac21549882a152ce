// What else to draw: y_B, and pinned runs.

import { el, when } from "../basics/dom.js";
import { math } from "../basics/notation.js";
import { pinButton, pinMenu } from "./pinning.js";

/** @param {import("../state/store.js").Store} store */
export function overlays(store) {
  const showB = el("input", {
    type: "checkbox",
    onchange: () => store.set({ showB: showB.checked }),
  });
  const name = el("span");
  name.innerHTML = math("Show $y_B^k$");
  const label = el("label", {}, showB, name);
  const draw = () => {
    label.style.visibility = store.state.run.path === "zigzag" ? "hidden" : ""; // it is on the path
  };
  store.painters.push(when(() => [store.state.run.path], draw));
  const node = el("div", { class: "overlays" }, label, pinMenu(store));
  if (store.editable) node.append(pinButton(store));
  return node;
}
