// Tells the visitor how Python is getting on: a thin bar while it loads, and words if it fails.

import { el, setText } from "../basics/dom.js";

/** @import {Engine} from "./engine.js" */

/** The download's share of the bar. The rest is for starting. */
const DOWNLOAD_SHARE = 0.85;

/** @param {Engine} engine */
function words({ state, hasBeenReady }) {
  if (state === "ready") return "";
  if (state === "loading") return hasBeenReady ? "Starting Python again…" : "Loading Python…";
  const trouble = hasBeenReady ? "Python has stopped." : "Python could not be loaded.";
  return `${trouble} Your work is kept, and this page will try again.`;
}

/** @param {HTMLElement} node @param {Engine} engine */
export function showStatus(node, engine) {
  const bar = el("div", { role: "progressbar", "aria-label": "Loading Python" });
  const text = el("span", { role: "status" });
  const retry = el("button", { type: "button", onclick: () => engine.start() }, "Try now");
  node.append(bar, el("p", {}, text, retry));
  const draw = () => {
    const percent = Math.round(100 * DOWNLOAD_SHARE * engine.downloads.progress());
    node.dataset.state = engine.state;
    bar.hidden = engine.state !== "loading";
    bar.style.width = `${percent}%`;
    bar.setAttribute("aria-valuenow", `${percent}`);
    retry.hidden = engine.state !== "failed";
    setText(text, words(engine));
  };
  engine.addEventListener("change", draw);
  draw();
}

/** A message above a page, in place of any earlier one. @param {HTMLElement} place @param {string} text */
export function showNotice(place, text) {
  place.querySelector(":scope > .notice")?.remove();
  const close = el("button", { type: "button", onclick: () => notice.remove() }, "Close");
  const notice = el("p", { class: "notice", role: "alert" }, el("span", {}, text), close);
  place.prepend(notice);
}
