// An inset that follows y_A, and zooms in as the gap closes.

import { el, setMarkup, setText, svg, when } from "../basics/dom.js";
import { figure, roundStep } from "../basics/notation.js";
import { distance } from "../basics/vector.js";
import { button } from "../controls/icons.js";
import { isMagnified, placeInset } from "../state/inset.js";
import { travelled } from "../state/paths.js";
import { iteration } from "../state/playhead.js";
import { Pen } from "./pen.js";
import { traceUpTo } from "./run.js";

/** @import {Run, State, View} from "../types.js" */
/** @import {Store} from "../state/store.js" */

const SPAN = 6; // the inset's width, in gaps
const LEAST_ZOOM = 1.5;
const TAIL = 40;

/** The length that matters at entry i: the gap, or where that cannot close, the last step of y_A. @param {Run} run @param {number} i @returns {number} */
function lengthAt(run, i) {
  const { a, gaps } = run.own;
  for (let j = Math.min(i, gaps.length - 1); j >= 0; j--) {
    const length = run.separator && j > 0 ? distance(a[j], a[j - 1]) : gaps[j];
    if (length > 1e-12 * Math.hypot(...a[j])) return length; // else it is only rounding
  }
  return Number.POSITIVE_INFINITY;
}

/** @param {State} state @param {number} size @returns {View} */
function closeView(state, size) {
  const { run, blend, view } = state;
  const k = iteration(state);
  const [now, next] = [k - 1, k].map((i) =>
    Math.max(size / (SPAN * lengthAt(run, i)), LEAST_ZOOM * view.scale),
  );
  const [x, y] = traceUpTo(run.own, k, blend).a;
  return { x, y, scale: now * (next / now) ** blend, width: size, height: size };
}

/** @param {Pen} pen @param {State} state */
function zigzag(pen, state) {
  const k = iteration(state);
  const own = traceUpTo(state.run.own, k, 0);
  return [
    pen.line("x thin", travelled("zigzag", state.run.own, k, state.blend).slice(-2 * TAIL)),
    pen.marks("shadow", own.as.slice(-TAIL), 3.4, "diamond"),
    pen.marks("b", own.bs.slice(-TAIL), 2.2, "square"),
    pen.marks("b ringed", [own.b], 4.5, "square"),
    pen.marks("shadow ringed", [own.a], 7, "diamond"),
  ].join("");
}

/** @param {Pen} pen @param {State} state */
function iterates(pen, state) {
  const own = traceUpTo(state.run.own, iteration(state), state.blend);
  const [xs, as] = [own.xs.slice(-TAIL), own.as.slice(-TAIL)];
  return [
    pen.line("x thin", [...xs, own.x]) + pen.marks("x", xs, 2.2),
    state.run.path === "shadow" ? pen.trail("shadow", [...as, own.a]) : "",
    pen.marks("shadow", as, 4.2, "diamond"),
    pen.line("b dashed", [own.a, own.b]) + pen.marks("b ringed", [own.b], 4.5, "square"),
    pen.marks("x ringed", [own.x], 4.5) + pen.marks("shadow ringed", [own.a], 7, "diamond"),
  ].join("");
}

/** @param {Pen} pen @param {State} state */
function contents(pen, state) {
  const sets = pen.shape("a", state.scene.a) + pen.shape("b", state.scene.b);
  return sets + (state.run.path === "zigzag" ? zigzag(pen, state) : iterates(pen, state));
}

/** @param {Store} store */
export function magnifier(store) {
  const picture = svg("svg", { role: "img", "aria-label": "Magnified view of the run on A" });
  const [bar, length, zoom] = [el("i"), el("span"), el("span", { class: "power" })];
  const close = button("close", "Close the magnifier", () => store.set({ magnify: false }));
  const ruler = el("div", { class: "ruler" }, length, bar);
  const node = el(
    "div",
    { class: "magnifier", "data-testid": "magnifier" },
    picture,
    zoom,
    ruler,
    close,
  );
  let inset = placeInset(store.state, store.state.view);

  const place = () => {
    node.hidden = !isMagnified(store.state) || store.state.view.width === 0;
    if (node.hidden) return;
    inset = placeInset(store.state, store.state.view, inset.corner);
    const { left, top, size } = inset;
    node.style.cssText = `left:${left}px;top:${top}px;width:${size}px;height:${size}px`;
  };
  const draw = () => {
    const { state } = store;
    if (node.hidden) return;
    const view = closeView(state, inset.size);
    setMarkup(picture, contents(new Pen(view, state.present ? 1.4 : 1), state));
    const round = roundStep((0.16 * inset.size) / view.scale);
    bar.style.width = `${round * view.scale}px`;
    setText(length, figure(round));
    setText(zoom, `×${figure(view.scale / state.view.scale, 2)}`);
  };
  store.painters.push(
    when(() => [store.state.run, store.state.view, isMagnified(store.state)], place),
    when(() => [inset, iteration(store.state), store.state.blend], draw),
  );
  return node;
}
