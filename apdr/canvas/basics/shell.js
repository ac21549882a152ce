// The element that holds a canvas or a film, with its styles and its host's colours.

import { el } from "./dom.js";

/** @param {import("../types.js").Container} container @param {Node} content @param {AbortSignal} signal removes it */
export function shell({ root, css, theme }, content, signal) {
  const node = el("div", { class: "shell" }, el("style", {}, css), content);
  for (const [name, value] of Object.entries(theme)) node.style.setProperty(`--${name}`, value);
  root.append(node);
  signal.addEventListener("abort", () => node.remove());
  return node;
}
