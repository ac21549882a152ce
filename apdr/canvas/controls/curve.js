// The cost of the sets against ε, drawn on the slider's axis, with the present run as a dot.

import { el, setMarkup, setText, when } from "../basics/dom.js";
import { COST_NAMES } from "../basics/notation.js";
import { clamp } from "../basics/vector.js";
import { curveMethod } from "../state/studies.js";

/** @import {Store} from "../state/store.js" */
/** @import {Config, Cost, CurvePoint, State} from "../types.js" */
/** @import {Scale} from "./scale.js" */

/** Heights, in per cent from the top. Above the highest cost is a row for unfinished runs. */
const [UNFINISHED, HIGHEST, LOWEST] = [8, 22, 94];
const [LOWER_QUARTILE, MEDIAN, UPPER_QUARTILE] = [0, 1, 2];

/**
 * Oracle calls do not count the exact projections of ε = 0, and a logarithmic axis cannot show 0.
 * @param {CurvePoint[]} points @param {Cost} cost
 */
const drawable = (points, cost) =>
  points.filter(
    (point) => point[cost][MEDIAN] !== 0 && (point.epsilon > 0 || cost !== "oracle_calls"),
  );

/** A logarithmic axis over the costs. Null, for runs that do not finish, lies above them all. @param {CurvePoint[]} points @param {Cost} cost */
function costAxis(points, cost) {
  const values = (/** @type {number} */ quantile) =>
    points.flatMap((point) => point[cost][quantile] || []);
  const low = Math.min(...values(LOWER_QUARTILE));
  const high = Math.max(...values(MEDIAN), 2 * low);
  /** @param {number | null} value */
  const height = (value) => {
    if (value === null || low === Infinity) return UNFINISHED;
    const share = Math.log(value / low) / Math.log(high / low);
    return LOWEST + clamp(share, -0.05, 1.15) * (HIGHEST - LOWEST);
  };
  return height;
}

/**
 * @param {CurvePoint[]} points @param {Cost} cost @param {number} starts @param {Scale} scale
 * @param {(value: number | null) => number} height
 */
function markup(points, cost, starts, scale, height) {
  const across = (/** @type {CurvePoint} */ point) => 100 * scale.share(point.epsilon);
  const line = (/** @type {number} */ quantile) =>
    points.map((point) => `${across(point)},${height(point[cost][quantile])}`);
  const band = [...line(UPPER_QUARTILE), ...line(LOWER_QUARTILE).reverse()];
  const marks = points
    .filter((point) => point.unfinished > 0)
    .map((point) => {
      const size = 0.55 + 0.45 * Math.sqrt(point.unfinished / starts);
      return `<i class="unfinished" style="left: ${across(point)}%; scale: ${size}"></i>`;
    });
  return `<svg viewBox="0 0 100 100" preserveAspectRatio="none">
    <polygon points="${band.join(" ")}"/><polyline points="${line(MEDIAN).join(" ")}"/>
  </svg>${marks.join("")}`;
}

/** The curve in a few words. scene_advice.py picks the same ε. @param {State} state @param {Config} config */
function summary(state, config) {
  const { curve, cost, studies, scene } = state;
  if (studies.curve === "busy") return "waiting: the server is busy";
  if (studies.curve === "failed") return "could not be computed";
  if (!curve?.done || studies.curve !== "current") return "computing…";
  const finishing = drawable(curve.points, cost).filter((point) => point.unfinished === 0);
  if (finishing.length === 0) return "at every ε, some runs do not finish";
  const median = (/** @type {CurvePoint} */ point) => point[cost][MEDIAN] ?? Infinity;
  const best = finishing.reduce((a, b) => (median(b) < median(a) ? b : a));
  const method = curveMethod(state, config);
  const whose = method === scene.method ? "" : `${config.methods[method]}’s `;
  return `${whose}fewest: ${median(best).toLocaleString("en")}, at ε = ${best.epsilon}`;
}

/** What the marks mean. @param {State} state @param {Config} config */
function description(state, config) {
  const { curve, cost, scene } = state;
  if (curve === null) return "The cost against ε";
  const failing = curve.points.filter((point) => point.unfinished > 0);
  const method = curveMethod(state, config);
  const delta = scene.delta === null ? "" : ` with δ = ${scene.delta}`;
  const dot = method === scene.method ? " The dot is this run." : "";
  const text = `${config.methods[method]}’s ${COST_NAMES[cost]} against ε${delta}, on a logarithmic scale: the median and the middle half of ${curve.starts} random starts.${dot}`;
  if (failing.length === 0) return text;
  const values = failing.map((point) => point.epsilon).join(", ");
  return `${text} Triangles mark where some runs do not finish: ε = ${values}.`;
}

/**
 * It names the cost, so that Tune's tab, seed and starts are not those of the last visit. Only a
 * new tab needs the scene: this one has it already, even if Python has yet to hear of an edit.
 * @param {Store} store
 */
function adviceLink(store) {
  const title = "Opens Tune, which recommends an ε for this curve and gives an interval";
  const link = el("a", { title }, "Advice →");
  const draw = () => {
    const address = `Tune?measure=${store.state.cost}`;
    link.dataset.pageLink = address;
    link.href = `${address}&s=${store.state.link}`;
  };
  store.painters.push(when(() => [store.state.cost, store.state.link], draw));
  return link;
}

/** @param {Store} store @param {Scale} scale */
export function costCurve(store, scale) {
  const [current, earlier] = [el("div"), el("div", { class: "stale" })];
  const dot = el("i", { class: "dot" });
  const attributes = { class: "curve", role: "img", "data-testid": "cost-curve" };
  const picture = el("div", attributes, earlier, current, dot);

  const toggle = () =>
    store.set({ cost: store.state.cost === "iterations" ? "oracle_calls" : "iterations" });
  const choice = el("button", { type: "button", class: "small cost", onclick: toggle });
  const note = el("span", { class: "value" });
  const heading = el("div", { class: "heading" }, choice, note);
  if (store.config.ownsPage) heading.append(adviceLink(store));

  let drawings = 0;
  /** @type {(value: number | null) => number} */
  let height = () => UNFINISHED;
  const drawCurve = () => {
    const { curve, cost } = store.state;
    const other = COST_NAMES[cost === "iterations" ? "oracle_calls" : "iterations"];
    setText(choice, COST_NAMES[cost]);
    choice.title = `Show ${other}`;
    choice.ariaLabel = `Cost: ${COST_NAMES[cost]}. Switch`;
    if (curve === null) return;
    const points = drawable(curve.points, cost);
    // The part that is still to come is that of the last sets, joined to the end of the new one.
    const stale = curve.stalePoints.length > 0 ? [...points.slice(-1), ...curve.stalePoints] : [];
    height = costAxis([...points, ...stale], cost);
    setMarkup(current, markup(points, cost, curve.starts, scale, height));
    setMarkup(earlier, markup(stale, cost, curve.starts, scale, height));
    picture.dataset.run = `${++drawings}`;
  };
  const drawStatus = () => {
    picture.dataset.status = store.state.studies.curve;
    picture.title = description(store.state, store.config);
    picture.ariaLabel = picture.title;
    setText(note, summary(store.state, store.config));
  };
  const drawDot = () => {
    const { run, scene, cost, curve } = store.state;
    const value = run.costs[cost];
    const isOwn = curveMethod(store.state, store.config) === scene.method;
    dot.hidden = curve === null || !isOwn || value === 0;
    dot.style.left = `${100 * scale.share(scene.epsilon)}%`;
    dot.style.top = `${height(value)}%`;
  };
  const curveInputs = () => [store.state.curve, store.state.cost];
  store.painters.push(
    when(curveInputs, drawCurve),
    when(() => [...curveInputs(), store.state.studies, store.state.scene.method], drawStatus),
    when(() => [...curveInputs(), store.state.run, store.state.scene], drawDot),
  );
  return { picture, heading };
}
