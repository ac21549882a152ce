// What is wrong with a lesson, or worth a look, above it.

import { el } from "../basics/dom.js";
import { button } from "../controls/icons.js";

/** @import {Fault} from "./types.js" */

export function noticeArea() {
  const node = el("div", { class: "notice", hidden: true, "data-testid": "lesson-notice" });
  const clear = () => {
    node.hidden = true;
    node.replaceChildren();
  };
  /** @param {"fault" | "warning" | "progress"} tone @param {string} headline @param {Fault[]} [faults] */
  const show = (tone, headline, faults = []) => {
    const items = faults.map(({ line, message }) =>
      el("li", {}, ...(line === null ? [] : [el("b", {}, `Line ${line}: `)]), message),
    );
    const words = el("div", { role: tone === "fault" ? "alert" : "status" }, el("p", {}, headline));
    if (items.length > 0) words.append(el("ul", { tabindex: 0 }, ...items));
    node.replaceChildren(words, button("close", "Dismiss", clear));
    node.dataset.tone = tone;
    node.hidden = false;
  };
  return { node, show, clear };
}
