// Plots that do not move: a row of panels, a chart, and the gaps of several runs.

import { el, setMarkup, setText, svg } from "../basics/dom.js";
import { figure } from "../basics/notation.js";
import { layOut } from "../controls/chart.js";
import { MARKS } from "../drawing/pen.js";
import { legend } from "../film/legend.js";
import { panel } from "../film/panel.js";
import { prose } from "../lesson/prose.js";

/** @import {Chart, Context, GapChart, Stills} from "./types.js" */

const TYPE_PIXELS = 13;
const RING = MARKS.dot(4.6);

/** @param {Element} node @param {() => void} draw @param {AbortSignal} signal */
export function drawAtEachSize(node, draw, signal) {
  const observer = new ResizeObserver(draw);
  observer.observe(node);
  signal.addEventListener("abort", () => observer.disconnect());
}

/** @param {Context} context @param {Stills} block */
export function stills(context, block) {
  const pictures = block.stills.map(({ above, panel: described, below }) => {
    const { node, draw } = panel(described);
    drawAtEachSize(node, () => draw(0), context.signal);
    return el("div", {}, prose(context, above), node, prose(context, below));
  });
  const key = legend({ rows: [block.stills.map((each) => each.panel)] });
  return el("div", { class: "stills wide-block", "data-testid": "iterates" }, key, ...pictures);
}

/** @param {Context} context @param {Chart} block */
export function chart({ signal }, block) {
  const { node, draw } = panel(block.panel);
  drawAtEachSize(node, () => draw(0), signal);
  return el("div", { class: "chart" }, node, legend({ rows: [[block.panel]] }));
}

/** @param {string} markup @param {(Node | string)[]} words */
export function legendEntry(markup, ...words) {
  const sample = svg("svg", { viewBox: "0 0 22 14", "aria-hidden": "true" });
  setMarkup(sample, markup);
  return el("span", {}, sample, ...words);
}

/** Under the pointer, the legend gives each run's gap. @param {Context} context @param {GapChart} block */
export function gapChart({ signal }, { runs, tolerance }) {
  const picture = svg("svg", { role: "img", "aria-label": "Gaps of the three runs" });
  const [curves, pointer] = [svg("g"), svg("g")];
  picture.append(curves, pointer);
  const holder = el("div", { class: "picture" }, picture);
  // The published gaps count towards the axes, but have no line.
  const series = runs.flatMap(({ computed, published, style }) => [
    { values: computed, style },
    { values: published, style: "unseen" },
  ]);
  const plot = { series, first: 1, log: true, level: tolerance };
  const layout = () => layOut(plot, holder.clientWidth, holder.clientHeight, TYPE_PIXELS);

  const draw = () => {
    if (holder.clientWidth === 0) return;
    const { frame, curves: lines, x, y } = layout();
    const rings = runs.flatMap((run) => run.published.map((gap, i) => `M${x(i)} ${y(gap)}${RING}`));
    setMarkup(curves, `${frame}${lines}<path class="mark proof ring" d="${rings.join("")}"/>`);
  };
  drawAtEachSize(holder, draw, signal);

  const values = runs.map(() => el("span", { class: "value" }));
  /** @param {PointerEvent} event */
  const point = (event) => {
    const { x, top, bottom, indexAt } = layout();
    const i = indexAt(event.clientX - holder.getBoundingClientRect().left);
    const isOver = event.type === "pointermove";
    setMarkup(pointer, isOver ? `<path class="line x faint" d="M${x(i)} ${top}V${bottom}"/>` : "");
    for (const [r, { computed }] of runs.entries()) {
      setText(values[r], isOver && i < computed.length ? `${figure(computed[i])} at ${i + 1}` : "");
    }
  };
  picture.addEventListener("pointermove", point);
  picture.addEventListener("pointerleave", point);

  const entries = runs.map(({ name, style }, r) =>
    legendEntry(`<path class="line bold ${style}" d="M2 7H20"/>`, name, values[r]),
  );
  entries.push(legendEntry(`<path class="mark proof ring" d="M11 7${RING}"/>`, "published"));
  const key = el("div", { class: "legend" }, ...entries);
  return el("div", { class: "gap-chart wide-block", "data-testid": "gaps" }, holder, key);
}
