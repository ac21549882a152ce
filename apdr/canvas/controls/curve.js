// The cost of the sets against ε, drawn on the slider's axis, with the present run as a dot.

import { el, setMarkup, setText, when } from "../basics/dom.js";
import { clamp } from "../basics/vector.js";

/** @import {Store} from "../state/store.js" */
/** @import {Cost, CurvePoint, State} from "../types.js" */
/** @import {Scale} from "./scale.js" */

/** @type {Record<Cost, string>} */
export const COST_NAMES = { oracle_calls: "oracle calls", iterations: "iterations" };
/** Heights, in per cent from the top. Above the highest cost is a row for unfinished runs. */
const [UNFINISHED, HIGHEST, LOWEST] = [8, 22, 94];
const [LOWER_QUARTILE, MEDIAN, UPPER_QUARTILE] = [0, 1, 2];

/** At ε = 0 no oracle is called, which a logarithmic axis cannot show. @param {CurvePoint[]} points @param {Cost} cost */
const drawable = (points, cost) => points.filter((point) => point[cost][MEDIAN] !== 0);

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

/** The curve in a few words. @param {State} state */
function summary({ curve, cost, studies }) {
  if (studies.curve === "busy") return "waiting: the server is busy";
  if (studies.curve === "failed") return "could not be computed";
  if (!curve?.done || studies.curve !== "current") return "computing…";
  const finishing = drawable(curve.points, cost).filter((point) => point.unfinished === 0);
  if (finishing.length === 0) return "at every ε, some runs do not finish";
  const median = (/** @type {CurvePoint} */ point) => point[cost][MEDIAN] ?? Infinity;
  const best = finishing.reduce((a, b) => (median(b) < median(a) ? b : a));
  return `fewest: ${median(best).toLocaleString("en")}, at ε = ${best.epsilon}`;
}

/** What the marks mean. @param {State} state */
function description({ curve, cost }) {
  if (curve === null) return "The cost against ε";
  const failing = curve.points.filter((point) => point.unfinished > 0);
  const text = `ApDR’s ${COST_NAMES[cost]} against ε, on a logarithmic scale: the median and the middle half of ${curve.starts} random starts. The dot is this run.`;
  if (failing.length === 0) return text;
  const values = failing.map((point) => point.epsilon).join(", ");
  return `${text} Triangles mark where some runs do not finish: ε = ${values}.`;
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
  if (store.config.ownsPage) {
    const title = "Opens Tune, which recommends an ε for these sets and gives an interval";
    heading.append(el("a", { href: "Tune", "data-page-link": true, title }, "Advice →"));
  }

  let drawings = 0;
  /** @type {(value: number | null) => number} */
  let height = () => UNFINISHED;
  const drawCurve = () => {
    const { curve, cost } = store.state;
    const other = COST_NAMES[cost === "iterations" ? "oracle_calls" : "iterations"];
    setText(choice, COST_NAMES[cost]);
    choice.title = `Show ${other}`;
    choice.ariaLabel = `Cost: ${COST_NAMES[cost]}. Switch`;
    picture.title = description(store.state);
    picture.ariaLabel = picture.title;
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
    setText(note, summary(store.state));
  };
  const drawDot = () => {
    const { run, scene, cost, curve } = store.state;
    const value = run.costs[cost];
    dot.hidden = curve === null || scene.method !== "apdr" || value === 0;
    dot.style.left = `${100 * scale.share(scene.epsilon)}%`;
    dot.style.top = `${height(value)}%`;
  };
  const curveInputs = () => [store.state.curve, store.state.cost];
  store.painters.push(
    when(curveInputs, drawCurve),
    when(() => [...curveInputs(), store.state.studies], drawStatus),
    when(() => [...curveInputs(), store.state.run, store.state.scene], drawDot),
  );
  return { picture, heading };
}
