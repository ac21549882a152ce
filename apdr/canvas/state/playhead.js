// The one playhead that the canvas, the plot and the listing share.

import { between, clamp, distance } from "../basics/vector.js";

/** @import {Point, Shape, Side, State} from "../types.js" */
/** @import {Store} from "./store.js" */

/** In place of k: Python is to choose a projection that shows something. */
export const ANY = 0;
const EARLY = 12;

/** How many points `pieces` gives for an iteration of the run on show. @param {State} state */
export const piecesPerIteration = ({ run }) => (run.path === "zigzag" ? 3 : 6);

/** How many places the playhead has. @param {State} state */
export function length(state) {
  const { mode, run } = state;
  const iterations = run.own.gaps.length;
  if (mode === "inside") return 1 + 2 * (run.closeup?.steps.w.length ?? 0);
  if (mode === "step") return piecesPerIteration(state) * iterations;
  return Math.max(iterations, ...run.pinned.map(({ gaps }) => gaps.length));
}

/** The playhead's place, from 0. @param {State} state */
export function place(state) {
  const { mode, k, frame, follow } = state;
  const count = piecesPerIteration(state);
  const piece = Math.min(frame, count - 1); // the last run's method may have had more
  const wanted = { run: k - 1, step: count * (k - 1) + piece, inside: frame }[mode];
  return follow ? length(state) - 1 : clamp(wanted, 0, length(state) - 1);
}

/** In the view of one iteration, the piece on show, from 0. @param {State} state */
export const currentPiece = (state) => place(state) % piecesPerIteration(state);

/** The iteration on show, from 1. @param {State} state */
export function iteration(state) {
  if (state.mode === "inside")
    return state.run.closeup?.k ?? clamp(state.k, 1, state.run.own.gaps.length);
  const k = 1 + Math.floor(place(state) / (state.mode === "step" ? piecesPerIteration(state) : 1));
  return Math.min(k, state.run.own.gaps.length); // a pinned run may go on for longer
}

/**
 * The points of an iteration. A zig-zag has x, y_A and y_B, which Python gave. Douglas–Rachford has
 * x, y_A, its reflection, y_B, its reflection, and the average.
 * @param {State} state @param {number} [k] @returns {Point[]}
 */
export function pieces(state, k = iteration(state)) {
  const { own } = state.run;
  const [x, a, b] = [own.x[k - 1], own.a[k - 1], own.b[k - 1]];
  if (state.run.path === "zigzag") return [x, a, b];
  const first = between(x, a, 2);
  const second = between(first, b, 2);
  return [x, a, first, b, second, between(x, second, 0.5)];
}

/** An early iteration whose points lie well apart, with no projection left at a centre. @param {State} state */
function clearestIteration(state) {
  const { scene, run } = state;
  /** @param {Shape} shape @param {Point} y */
  const stayed = (shape, y) =>
    shape.kind === "ellipse" && distance(y, shape.center) < 0.5 * Math.min(...shape.semi_axes);
  const spacings = run.own.gaps.slice(0, EARLY).map((_, i) => {
    const points = pieces(state, i + 1);
    const apart = points.flatMap((p, j) => points.slice(0, j).map((q) => distance(p, q)));
    const dull = stayed(scene.a, run.own.a[i]) || stayed(scene.b, run.own.b[i]);
    return dull ? 0 : Math.min(...apart) / Math.max(...apart, Number.MIN_VALUE);
  });
  const best = Math.max(...spacings);
  return 1 + spacings.findIndex((spacing) => spacing >= 0.6 * best);
}

/** @param {State} state @param {number} wanted @returns {Partial<State>} */
function placed(state, wanted) {
  const to = clamp(wanted, 0, length(state) - 1);
  const count = piecesPerIteration(state);
  const at = {
    run: { k: to + 1 },
    step: { k: Math.floor(to / count) + 1, frame: to % count },
    inside: { frame: to },
  }[state.mode];
  return { ...at, blend: 0, follow: false };
}

/** @param {Store} store @param {number} to */
export function seek(store, to) {
  store.set({ ...placed(store.state, to), playing: false, picked: true });
}

/** @param {Store} store @param {number} by */
export function step(store, by) {
  const { state } = store;
  const to = place(state) + by;
  // Past either end of a projection lies the neighbouring one: onto A, onto B, then the next k.
  const neighbour = 2 * (iteration(state) - 1) + (state.side === "b" ? 1 : 0) + by;
  const leaves = state.mode === "inside" && (to < 0 || to >= length(state));
  if (!leaves || neighbour < 0 || neighbour >= 2 * state.run.own.gaps.length)
    return seek(store, to);
  const [k, side] = [Math.floor(neighbour / 2) + 1, /** @type {Side} */ ("ab"[neighbour % 2])];
  store.set({ k, side, frame: 0, follow: by < 0, playing: false, picked: true });
}

/** @param {Store} store @param {number} k */
export function showIteration(store, k) {
  const last = store.state.mode === "run" ? length(store.state) : store.state.run.own.gaps.length;
  const inside = store.state.mode === "inside";
  store.set({
    k: clamp(k, 1, last),
    frame: 0,
    blend: 0,
    playing: false,
    follow: inside,
    picked: true,
  });
}

/** @param {Store} store @param {State["mode"]} mode */
export function setMode(store, mode) {
  const { state } = store;
  if (mode === state.mode) return;
  const unpicked = { run: 1, step: clearestIteration(state), inside: ANY }[mode];
  const k = state.picked ? iteration(state) : unpicked;
  const side = state.mode === "step" && [3, 4].includes(currentPiece(state)) ? "b" : "a";
  // An iteration opens whole, or the view would be a lone dot.
  store.set({
    mode,
    k,
    side,
    frame: mode === "step" ? piecesPerIteration(state) - 1 : 0,
    blend: 0,
    playing: false,
    follow: mode === "inside" || (mode === "run" && !state.picked),
  });
}

/** @param {Store} store */
export function togglePlay(store) {
  const { state } = store;
  if (state.playing) return store.set({ playing: false, blend: 0, picked: true });
  const from = place(state) === length(state) - 1 ? 0 : place(state);
  store.set({ ...placed(state, from), playing: true, picked: state.mode !== "run" });
}

/** Places a second. A run starts slowly, where most happens, and is over in about ten seconds. @param {State} state */
function pace(state) {
  if (state.mode === "step") return 0.9;
  const cruise = Math.max(state.mode === "run" ? 2 : 1.2, length(state) / 6);
  return Math.min(cruise, 1.4 + 0.7 * place(state));
}

/** Move the playhead in every frame while it is playing. @param {Store} store */
export function runClock(store) {
  let [last, ticking] = [0, false];
  /** @param {number} now */
  const tick = (now) => {
    const { state } = store;
    ticking = state.playing && !store.lifetime.signal.aborted;
    if (!ticking) return;
    const travelled = state.blend + clamp((now - last) / 1000, 0, 0.1) * pace(state) * state.speed;
    const to = place(state) + Math.floor(travelled);
    last = now;
    if (to >= length(state) - 1) store.set({ ...placed(state, to), playing: false });
    else store.set({ ...placed(state, to), blend: travelled % 1 });
    store.paint();
    requestAnimationFrame(tick);
  };
  store.listeners.push(() => {
    if (!store.state.playing || ticking) return;
    [last, ticking] = [performance.now(), true];
    requestAnimationFrame(tick);
  });
}
