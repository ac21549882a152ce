// Where the view goes by itself. It never moves for a drag, nor follows x^k as it runs off.

import { bounds, extent, widened } from "../basics/clip.js";
import { between } from "../basics/vector.js";
import { insetColumn, isMagnified, placeInset } from "./inset.js";
import { iteration, pieces } from "./playhead.js";
import { anchored, BUTTONS_WIDTH, fitted, isUnderButtons, isVisible, toScreen } from "./view.js";

/** @import {Box, Point, State, View} from "../types.js" */
/** @import {Store} from "./store.js" */
/** @typedef {ReturnType<typeof createCamera>} Camera */

const GLIDE_MS = 350;

/** The iteration on show; with the whole scene too, if that leaves it large enough. @param {State} state @returns {Box} */
function stepWindow(state) {
  const points = pieces(state);
  const [own, scene] = [bounds(points), state.run.window];
  const rounding = 1e-12 * Math.max(...points.flat().map(Math.abs));
  const before = state.run.own.gaps[iteration(state) - 2];
  // Where nothing moves, the step that led there gives the scale.
  if (extent(own) <= rounding) return before > rounding ? widened(own, 2 * before) : scene;
  if (extent(own) < 0.5 * extent(scene)) return widened(own, 0.25 * extent(own));
  return bounds([...widened(own, 0.07 * extent(scene)), ...scene]);
}

/** The box, fitted between margins in pixels. @param {View} view @param {Box} box @param {number} left @param {number} right @returns {View} */
function fittedBetween(view, box, left, right) {
  const { x, y, scale } = fitted({ ...view, width: view.width - left - right }, box);
  return { ...view, x: x + (right - left) / 2 / scale, y, scale, chosen: false };
}

/** The view that shows the state best, leaving the magnifier a corner. @param {State} state @param {View} view */
function bestView(state, view) {
  if (state.mode === "step") return fitted(view, stepWindow(state));
  const box = (state.mode === "inside" && state.run.closeup?.window) || state.run.window;
  const whole = fitted(view, box);
  const hidesStart =
    state.mode === "run" && isUnderButtons(whole, toScreen(whole, state.scene.start));
  const right = hidesStart ? BUTTONS_WIDTH : 0;
  if (!isMagnified(state)) return fittedBetween(view, box, 0, right);
  const tries = [0, 0.25, 0.5, 0.75, 1].map((share) =>
    fittedBetween(view, box, share * insetColumn(view), right),
  );
  const costs = tries.map((each) => placeInset(state, each).cost);
  return tries[costs.indexOf(Math.min(...costs))];
}

/** Where things are happening. @param {State} state @returns {Point} */
function pointOfInterest(state) {
  if (state.mode === "inside" && state.run.closeup) return state.run.closeup.y;
  return state.run.own.a[iteration(state) - 1];
}

/** What the view is about: a change of subject earns a new fit. @param {State} state */
function subject({ mode, run }) {
  return mode === "inside" ? `${run.closeup?.side}${run.closeup?.k}` : mode;
}

/** @param {Store} store @param {Element} canvas */
export function createCamera(store, canvas) {
  let [shown, lastK, gliding] = [subject(store.state), 0, 0];
  /** A part of the plane that was asked for before the canvas had a size. @type {Box | null} */
  let waiting = null;
  const sized = () => {
    const { width, height } = canvas.getBoundingClientRect();
    return { ...store.state.view, width, height };
  };

  /** Show all of the subject, or else this part of the plane. @param {Box | null} [box] */
  const fit = (box = null) => {
    const view = sized();
    cancelAnimationFrame(gliding);
    waiting = view.width === 0 || view.height === 0 ? box : null;
    if (view.width === 0 || view.height === 0) return;
    store.set({
      view: box ? { ...fitted(view, box, 0), chosen: true } : bestView(store.state, view),
    });
  };

  /** Move there in sight, so that the eye can follow from one iteration to the next. @param {View} to */
  const glide = (to) => {
    const [from, began] = [store.state.view, performance.now()];
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const frame = () => {
      if (store.state.view.chosen) return;
      const time = still ? 1 : Math.min((performance.now() - began) / GLIDE_MS, 1);
      const share = time * time * (3 - 2 * time);
      const scale = from.scale * (to.scale / from.scale) ** share;
      // The middle moves as the width of the view does, which keeps the smaller one in sight.
      const moved = (1 / scale - 1 / from.scale) / (1 / to.scale - 1 / from.scale);
      const [x, y] = between(
        [from.x, from.y],
        [to.x, to.y],
        Math.abs(Math.log(to.scale / from.scale)) > 0.01 ? moved : share,
      );
      if (time < 1) gliding = requestAnimationFrame(frame);
      store.set({ view: time < 1 ? { ...to, x, y, scale } : to });
    };
    cancelAnimationFrame(gliding);
    frame();
  };

  /** Zoom about the point of interest, and draw it towards the middle. @param {number} factor */
  const zoom = (factor) => {
    const { view } = store.state;
    const held = pointOfInterest(store.state);
    /** @type {Point} */
    const middle = [view.width / 2, view.height / 2];
    const pixel = isVisible(view, held)
      ? between(toScreen(view, held), middle, factor > 1 ? 0.4 : 0)
      : middle;
    store.set({ view: anchored(view, view.scale * factor, held, pixel) });
  };

  store.listeners.push(() => {
    const { state } = store;
    const [now, k] = [subject(state), iteration(state)];
    const [changed, stepped] = [now !== shown, state.mode === "step" && k !== lastK];
    [shown, lastK] = [now, k];
    if (changed) return fit();
    if (!stepped || state.view.chosen || state.view.width === 0 || store.gesture !== null) return;
    const wanted = bestView(state, state.view);
    const lost = !pieces(state).every((p) => isVisible(state.view, p, 30));
    if (lost || wanted.scale > 1.5 * state.view.scale) glide(wanted);
  });
  const observer = new ResizeObserver(() => {
    const [view, old] = [sized(), store.state.view];
    if (view.width === old.width && view.height === old.height) return;
    if (!old.chosen && store.gesture === null) fit(waiting);
    else store.set({ view });
    store.paint();
  });
  observer.observe(canvas);
  store.lifetime.signal.addEventListener("abort", () => observer.disconnect());
  return { fit, zoom };
}
