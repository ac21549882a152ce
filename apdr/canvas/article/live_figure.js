// A lesson's figure in an article. figure.css hides most of its controls.

import { el, setText } from "../basics/dom.js";
import { drawLiveFigure } from "../lesson/figures.js";
import { togglePlay } from "../state/playhead.js";

/** @import {RunReply} from "../types.js" */
/** @import {Store} from "../state/store.js" */
/** @import {Context, LiveFigure} from "./types.js" */

const IN_VIEW = 0.6; // of a figure, for it to play by itself

/** It plays once, when it is first seen, unless the reader has already acted. @param {Store} store @param {Element} node */
function playWhenSeen(store, node) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const begin = (/** @type {IntersectionObserverEntry[]} */ entries) => {
    if (!entries.some((each) => each.intersectionRatio >= IN_VIEW)) return;
    observer.disconnect();
    if (!store.state.playing && store.memory.past.length === 0) togglePlay(store);
  };
  const observer = new IntersectionObserver(begin, { threshold: IN_VIEW });
  observer.observe(node);
  store.lifetime.signal.addEventListener("abort", () => observer.disconnect());
}

/** What the run costs, in large figures. */
function tally() {
  const [calls, iterations] = [el("b"), el("b")];
  const node = el(
    "p",
    { class: "tally", role: "status", "data-testid": "tally" },
    el("span", {}, calls, "oracle calls"),
    el("span", {}, iterations, "iterations"),
  );
  const onRun = (/** @type {RunReply} */ { report: { costs } }) => {
    setText(calls, costs.oracle_calls.toLocaleString("en"));
    setText(iterations, costs.iterations.toLocaleString("en"));
  };
  return { node, onRun };
}

/** @param {Context} context @param {LiveFigure} block */
export function liveFigure({ host, session, signal }, { stop, first, config }) {
  const node = el("div", { class: "live wide-block", role: "group", "aria-label": stop.label });
  node.dataset.testid = `figure-${stop.name}`;
  const { mode } = first.viewOptions;
  const costs = mode === "run" && stop.figure?.change.includes("epsilon") ? tally() : null;
  const look = { onRun: costs?.onRun };
  const { store } = drawLiveFigure({ host, config, session }, node, stop, first, look, signal);
  const holder = /** @type {HTMLElement} */ (node.firstElementChild);
  holder.classList.add("in-article");
  if (costs) holder.shadowRoot?.querySelector(".stage")?.append(costs.node);
  store.set({ magnify: false });
  // A figure of one iteration opens whole, or it would be a lone dot.
  if (mode === "step") store.set({ frame: Infinity });
  else if (!costs) playWhenSeen(store, node);
  return node;
}
