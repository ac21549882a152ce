// A dialog over the lesson, and the messages in it.

import { el } from "../basics/dom.js";
import { button } from "../controls/icons.js";

/** It is removed when it closes, which aborts its signal. @param {HTMLElement} parent @param {string} title @param {Node[]} content */
export function openDialog(parent, title, ...content) {
  const closed = new AbortController();
  const close = button("close", "Close", () => node.close());
  const header = el("div", { class: "dialog-header" }, el("h2", {}, title), close);
  const node = el("dialog", { "aria-label": title }, header, ...content);
  node.addEventListener("close", () => {
    closed.abort();
    node.remove();
  });
  parent.append(node);
  node.showModal();
  return { node, signal: closed.signal };
}

/** @param {string} label @param {() => void} onclick @param {"primary" | "outlined"} [look] */
export const action = (label, onclick, look = "outlined") =>
  el("button", { type: "button", class: look, onclick }, label);

/** A line that tells how an action ended. */
export function outcomeLine() {
  const node = el("p", { class: "feedback", role: "status" });
  /** @param {"right" | "wrong" | "neutral"} tone @param {string} words */
  const say = (tone, words) => {
    node.dataset.tone = tone;
    if (node.textContent !== words) node.textContent = words;
  };
  return { node, say };
}

/** @param {unknown} error as a request to Python, or the reading of a file, rejects with */
export const causeOf = (error) => /** @type {Error} */ (error).message.replace(/\.$/, "");
