// An article's blocks, as elements. Python's side is articles/blocks.py.

import { el } from "../basics/dom.js";
import { plainPlayer } from "../film/player.js";
import { causeOf } from "../lesson/dialog.js";
import { prose } from "../lesson/prose.js";
import { bars } from "./bars.js";
import { choice } from "./choices.js";
import { cycleFigure } from "./cycle.js";
import { liveFigure } from "./live_figure.js";
import { chart, gapChart, stills } from "./plots.js";

/** @import {Block, Boxes, Cases, Context, FilmBlock, Later} from "./types.js" */

/** `scrollMargin` is for Streamlit, which scrolls an element and not the window. */
const NEAR = { rootMargin: "250px", scrollMargin: "250px" };

/** @param {Context} context @param {Later} block */
function later(context, { part, room, button }) {
  const { host, signal } = context;
  const node = el("div", { class: `later room-for-${room}`, "data-part": part });
  const offer = (/** @type {string} */ text) =>
    el("button", { type: "button", class: "primary", onclick: fill }, text);

  async function fill() {
    const hadFocus = node.matches(":focus-within");
    node.replaceChildren(el("p", { class: "waiting", role: "status" }, "Loading…"));
    try {
      const { blocks } = await host.part(part);
      if (!signal.aborted) node.replaceChildren(flow(context, blocks));
    } catch (error) {
      const words = el("p", { role: "alert" }, `This failed: ${causeOf(error)}.`);
      node.replaceChildren(el("div", { class: "waiting" }, words, offer("Try again")));
    }
    if (!hadFocus) return;
    node.tabIndex = -1;
    node.focus({ preventScroll: true });
  }

  if (button !== null) {
    node.append(el("div", { class: "flow" }, el("p", {}, offer(button))));
    return node;
  }
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some((each) => each.isIntersecting)) return;
    observer.disconnect();
    fill();
  }, NEAR);
  observer.observe(node);
  signal.addEventListener("abort", () => observer.disconnect());
  return node;
}

/** Each case is built when it is first chosen, and then kept. @param {Context} context @param {Cases} block */
function cases(context, { parameter, cases: all }) {
  const node = el("div", { class: "cases" });
  /** @type {HTMLElement[]} */
  const built = [];
  context.choices.watch(parameter, all, (chosen) => {
    built[chosen] ??= flow(context, all[chosen][1]);
    if (node.firstChild !== built[chosen]) node.replaceChildren(built[chosen]);
  });
  return node;
}

/** @param {Context} context @param {Boxes} block */
const boxes = (context, block) =>
  el("div", { class: "boxes wide-block" }, ...block.boxes.map((each) => prose(context, each)));

/** @param {Context} context @param {FilmBlock} block */
const film = ({ signal }, block) =>
  el("div", { class: "wide-block" }, plainPlayer(block.film, signal));

/** @type {Record<string, (context: Context, block: any) => HTMLElement>} */
const KINDS = {
  later,
  cases,
  choice,
  boxes,
  figure: liveFigure,
  film,
  stills,
  gaps: gapChart,
  bars,
  chart,
  cycle: cycleFigure,
};

/** @param {Context} context @param {Block} block */
function shown(context, block) {
  if (typeof block !== "string" && "kind" in block) return KINDS[block.kind](context, block);
  return prose(context, [block]);
}

/** One under another, in the article's column. @param {Context} context @param {Block[]} blocks */
export function flow(context, blocks) {
  return el("div", { class: "flow" }, ...blocks.map((block) => shown(context, block)));
}
