// The plot beside the canvas: the gap, the theorem's quantity, or a projection's inner gap.

import { el, setMarkup, setText, when } from "../basics/dom.js";
import { figure, math } from "../basics/notation.js";
import { innerPlace } from "../drawing/inside.js";
import { PIN_LOOKS } from "../state/pins.js";
import { iteration, length, place, seek, showIteration } from "../state/playhead.js";
import { layers, layOut } from "./chart.js";

/** @import {State} from "../types.js" */
/** @import {Chart} from "./chart.js" */
/** @import {Store} from "../state/store.js" */

/** @param {State} state @returns {Chart & {title: string}} */
function contents({ run, mode, log }) {
  const { closeup, descent, own } = run;
  if (mode === "inside") {
    const series = [{ values: closeup?.steps.gaps ?? [], style: "x" }];
    if (closeup?.rival) series.push({ values: closeup.rival.gaps, style: "other" });
    return {
      title: "Inner gap $g_ℓ$ by step $ℓ$",
      series,
      first: 0,
      log,
      level: closeup?.tolerance ?? null,
    };
  }
  if (descent) {
    const series = [
      { values: descent.quantity, style: "good" },
      { values: descent.plain, style: "x" },
    ];
    const title = '<span class="good">$V_k$</span> and $‖x^{k+1} − x̄‖^2$ by $k$';
    return { title, series, first: 1, log, level: null };
  }
  const pinned = mode === "run" ? run.pinned : [];
  const series = [
    { values: own.gaps, style: "x" },
    ...pinned.map((each) => ({ values: each.gaps, ...PIN_LOOKS[each.place] })),
  ];
  return {
    title: "Gap $‖y_A^k − y_B^k‖$ by $k$",
    series,
    first: 1,
    log,
    level: log ? run.tolerance : null,
  };
}

/** The entry that the playhead is on. @param {State} state */
function head(state) {
  return state.mode === "inside" ? innerPlace(state).call : iteration(state) - 1;
}

/** @param {Store} store */
export function plot(store) {
  const { picture, frame, future, played, marks } = layers();
  const [title, value] = [el("span", { class: "title" }), el("span", { class: "value" })];
  const scale = el("button", {
    type: "button",
    class: "small",
    onclick: () => store.set({ log: !store.state.log }),
  });
  let size = { width: 0, height: 0 };
  let chart = contents(store.state);
  let layout = layOut(chart, 300, 200, 12);

  const drawCurves = () => {
    chart = contents(store.state);
    layout = layOut(chart, size.width, size.height, store.state.present ? 18 : 12);
    setMarkup(frame, layout.frame);
    setMarkup(future, layout.curves);
    setMarkup(played, layout.curves);
    setMarkup(title, math(chart.title));
    setText(scale, store.state.log ? "log" : "linear");
    scale.title = scale.ariaLabel = `Scale: ${scale.textContent}. Switch`;
    // It keeps its place when empty, or the slider would jump from under the pointer.
    node.style.visibility = chart.series[0].values.length ? "" : "hidden";
  };

  const drawHead = () => {
    const { state } = store;
    const { values, style } = chart.series[0];
    const { x, y, top, bottom } = layout;
    const i = head(state);
    const at = x(state.mode === "run" ? place(state) + state.blend : i);
    const over = place(state) === length(state) - 1;
    played.setAttribute("width", String(over ? size.width : Math.max(0, at + 3)));
    const pointed =
      state.mode !== "inside" && state.hover !== null && state.hover <= values.length
        ? state.hover - 1
        : null;
    let html =
      i < 0
        ? ""
        : `<path class="line x faint" d="M${at} ${top}V${bottom}"/><circle class="mark ringed ${style}" cx="${x(i)}" cy="${y(values[i])}" r="5"/>`;
    if (pointed !== null) {
      html += `<circle class="mark hover" data-testid="plot-hover" data-k="${pointed + 1}" cx="${x(pointed)}" cy="${y(values[pointed])}" r="8"/>`;
    }
    setMarkup(marks, html);
    const told = pointed ?? i;
    value.textContent = told < 0 ? "" : `${figure(values[told])} at ${told + chart.first}`;
  };

  /** @param {PointerEvent} event */
  const point = (event) => {
    const i = layout.indexAt(event.clientX - picture.getBoundingClientRect().left);
    const inside = store.state.mode === "inside";
    if (!inside) store.set({ hover: i + 1 });
    if (event.buttons !== 1 && event.type !== "pointerup") return;
    if (inside) seek(store, 2 * i + 1);
    else showIteration(store, i + 1);
  };
  // A finger acts when it lifts or moves sideways. Until then, it may be about to scroll.
  picture.addEventListener("pointerdown", (event) => event.pointerType === "touch" || point(event));
  picture.addEventListener("pointerup", (event) => event.pointerType === "touch" && point(event));
  picture.addEventListener("pointermove", (event) => {
    if (event.pointerType !== "touch" || Math.abs(event.movementX) > Math.abs(event.movementY))
      point(event);
  });
  picture.addEventListener("pointerleave", () => store.set({ hover: null }));

  const holder = el("div", { class: "picture" }, picture);
  const node = el(
    "div",
    { class: "plot" },
    el("div", { class: "heading" }, title, value, scale),
    holder,
  );
  const observer = new ResizeObserver(([{ contentRect }]) => {
    size = contentRect;
    store.paint();
  });
  observer.observe(holder);
  store.lifetime.signal.addEventListener("abort", () => observer.disconnect());
  store.painters.push(
    when(() => [store.state.run, store.state.mode, store.state.log, size], drawCurves),
    when(
      () => [layout, head(store.state), place(store.state), store.state.blend, store.state.hover],
      drawHead,
    ),
  );
  return node;
}
