// Mouse, touch and pen on the canvas: drag a handle, draw, pan, pinch, point at an iteration.

import { add, between, distance, subtract } from "../basics/vector.js";
import { anchored, toScreen, toWorld, zoomed } from "../state/view.js";
import { handlesOf } from "./grips.js";
import { moveHandle } from "./handles.js";
import { dragged, placeCorner } from "./tools.js";

/** @import {Point, State} from "../types.js" */
/** @import {Store} from "../state/store.js" */
/** @typedef {{threshold: number, move: (pixel: Point) => void, end?: () => void, click?: () => void}} Gesture */

const POINTING_PIXELS = 12;
const NEAR_PIXELS = 60;

/** The sets that the pointer is on, or close to a handle of. @param {State} state @param {Point} pixel @param {EventTarget | null} target */
function nearTo(state, pixel, target) {
  const on = /** @type {Element} */ (target).closest("[data-handle]")?.getAttribute("data-handle");
  const close = handlesOf(state).filter(
    ({ id, at }) => id === on || distance(toScreen(state.view, at), pixel) < NEAR_PIXELS,
  );
  return ["a", "b"].filter((side) => close.some((handle) => handle.side === side)).join(" ");
}

/** The iteration whose x or shadow is under the pointer. @param {State} state @param {Point} pixel */
function pointedAt({ run, view, mode }, pixel) {
  let [best, nearest] = [/** @type {number | null} */ (null), POINTING_PIXELS];
  for (const points of mode === "run" ? [run.own.x, run.own.a] : []) {
    points.forEach((p, i) => {
      const away = distance(toScreen(view, p), pixel);
      if (away < nearest) [best, nearest] = [i + 1, away];
    });
  }
  return best;
}

/**
 * The handle that a press takes hold of. A set's body is one, but not for a finger amid text or in
 * a close view, where it would leave no way to scroll.
 * @param {Store} store @param {Event} event @param {boolean} finger
 */
function heldBy(store, event, finger) {
  const bodies = !finger || (store.config.variant === "playground" && store.state.mode === "run");
  const target = /** @type {Element} */ (event.target);
  return target.closest(bodies ? "[data-handle]" : ".handle")?.getAttribute("data-handle");
}

/**
 * What a press at `from` starts. Nothing happens until the pointer has moved by `threshold` pixels.
 * @param {Store} store @param {Point} from @param {PointerEvent} event @returns {Gesture}
 */
function begin(store, from, event) {
  const { view, tool } = store.state;
  const held = toWorld(view, from);
  if (tool && tool.kind !== "convex_hull") {
    return {
      threshold: 10,
      move: (pixel) => {
        const to = toWorld(view, pixel);
        store.set({
          fresh: false,
          pivots: { ...store.state.pivots, [tool.side]: between(held, to, 0.5) },
        });
        store.redraw(tool.side, dragged(tool.kind, view, held, to), "draw");
      },
      end: () => store.set({ tool: null }),
    };
  }
  const id = heldBy(store, event, event.pointerType === "touch");
  const handle = !tool && handlesOf(store.state).find((candidate) => candidate.id === id);
  if (handle) {
    const move = (/** @type {Point} */ pixel) =>
      moveHandle(store, handle, add(handle.at, subtract(toWorld(view, pixel), held)));
    return { threshold: 3, move };
  }
  return {
    threshold: tool ? 8 : 3,
    // One finger is for scrolling the page.
    move: (pixel) =>
      event.pointerType === "touch" || store.set({ view: anchored(view, view.scale, held, pixel) }),
    click: () => placeCorner(store, held),
  };
}

/** @param {Store} store @param {SVGSVGElement} canvas */
export function listen(store, canvas) {
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  /** @type {(Gesture & {from: Point, moved: boolean}) | null} */
  let gesture = null;

  /** @param {MouseEvent} event @returns {Point} */
  const pixelOf = (event) => {
    const box = canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };

  /** @returns {Gesture} */
  const pinch = () => {
    const { view } = store.state;
    const [p, q] = pointers.values();
    const held = toWorld(view, between(p, q, 0.5));
    const move = () => {
      const [r, s] = pointers.values();
      const scale = (view.scale * distance(r, s)) / Math.max(distance(p, q), 1);
      store.set({ view: anchored(view, scale, held, between(r, s, 0.5)) });
    };
    return { threshold: 0, move };
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const from = pixelOf(event);
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, from);
    store.endGesture();
    store.set({ near: nearTo(store.state, from, event.target) });
    const chosen = pointers.size > 1 ? pinch() : begin(store, from, event);
    gesture = { ...chosen, from, moved: false };
  });

  /** @param {Event} event */
  const drag = (event) => {
    const { pointerId } = /** @type {PointerEvent} */ (event);
    if (!gesture || !pointers.has(pointerId)) return;
    const pixel = pixelOf(/** @type {PointerEvent} */ (event));
    pointers.set(pointerId, pixel);
    gesture.moved ||= distance(pixel, gesture.from) >= gesture.threshold;
    if (gesture.moved) gesture.move(pixel);
  };
  // A raw update does not wait for the next frame, so the request leaves before the painting.
  canvas.addEventListener(
    "onpointerrawupdate" in window ? "pointerrawupdate" : "pointermove",
    drag,
  );
  canvas.addEventListener("pointermove", (event) => {
    const { state } = store;
    const hover = gesture ? null : pointedAt(state, pixelOf(event));
    const near = gesture ? state.near : nearTo(state, pixelOf(event), event.target);
    if (hover !== state.hover || near !== state.near) store.set({ hover, near });
  });

  /** @param {PointerEvent} event */
  const release = (event) => {
    if (!pointers.delete(event.pointerId)) return;
    if (event.type === "pointercancel")
      store.cancelGesture(); // the finger was scrolling
    else if (gesture?.moved) gesture.end?.();
    else gesture?.click?.();
    gesture = null;
    store.endGesture();
  };
  canvas.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !gesture) return;
    gesture = null;
    store.cancelGesture();
  });
  // A finger scrolls the page, unless it holds something, draws, or has company.
  /** @param {TouchEvent} event */
  const claim = (event) => {
    const ours = event.touches.length > 1 || store.state.tool || heldBy(store, event, true);
    if (ours && event.cancelable) event.preventDefault();
  };
  canvas.addEventListener("touchstart", claim, { passive: false });
  canvas.addEventListener("touchmove", claim, { passive: false });
  canvas.addEventListener("pointerup", release);
  canvas.addEventListener("pointercancel", release);
  canvas.addEventListener("pointerleave", ({ pointerType }) =>
    store.set(pointerType === "touch" ? { hover: null } : { hover: null, near: "" }),
  );

  canvas.addEventListener(
    "wheel",
    (event) => {
      // Where there is more to see, the wheel scrolls unless Ctrl is held, as in a trackpad's pinch.
      const tall = (canvas.closest(".app")?.clientHeight ?? 0) > innerHeight;
      if ((tall || !store.config.ownsPage) && !event.ctrlKey) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      const factor = Math.exp(-pixels * (event.ctrlKey && Math.abs(pixels) < 50 ? 0.01 : 0.002));
      store.set({ view: zoomed(store.state.view, factor, pixelOf(event)) });
    },
    { passive: false },
  );
}
