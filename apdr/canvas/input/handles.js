// The handles on screen. Their elements persist, so that the keyboard's focus does too.

import { svg, when } from "../basics/dom.js";
import { add, subtract } from "../basics/vector.js";
import { isVisible, toScreen } from "../state/view.js";
import { handlesOf } from "./grips.js";

/** @import {Handle, Point} from "../types.js" */
/** @import {Store} from "../state/store.js" */

/** @type {Record<string, Point>} */
export const ARROWS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

const FACES = {
  move: '<circle class="face" r="12"/><text dy="0.35em"></text>',
  stretch: '<rect class="face" x="-4.5" y="-4.5" width="9" height="9" rx="1.5"/>',
  corner: '<circle class="face" r="5"/>',
  turn: '<path class="stem"/><circle class="face" r="8"/><path class="glyph" d="M3.6 1.6A4 4 0 1 1 3 -2.6M3.4 -5.2v2.9h-2.9"/>',
  start: '<circle class="pulse" r="9"/><circle class="face" r="9"/><circle class="pip" r="3.5"/>',
};

/**
 * Move a handle, as part of one gesture. The handles of a line or a half-plane stay where they are held.
 * @param {Store} store @param {Handle} handle @param {Point} to
 */
export function moveHandle(store, handle, to) {
  const pivots = {
    ...store.state.pivots,
    ...(handle.side && { [handle.side]: handle.stem ?? to }),
  };
  store.set({ fresh: false, pivots });
  store.edit(handle.drag(to), handle.id);
}

/** @param {Store} store @param {Handle} handle */
function create(store, { id, kind, label, side }) {
  const node = svg("g", {
    class: `handle ${kind} ${side ?? ""}`,
    tabindex: 0,
    role: "button",
    "aria-label": `${label}, with the arrow keys`,
    "data-handle": id,
    "data-testid": `handle-${id}`,
  });
  node.innerHTML = `<circle class="reach" r="15"/>${FACES[kind]}`;
  node.querySelector("text")?.append(side?.toUpperCase() ?? "");
  node.addEventListener("blur", () => store.endGesture());
  node.addEventListener("keydown", (event) => {
    const handle = handlesOf(store.state).find((candidate) => candidate.id === id);
    const way = ARROWS[event.key];
    if (!handle) return;
    if (way) {
      moveHandle(
        store,
        handle,
        add(handle.at, way, (event.shiftKey ? 30 : 4) / store.state.view.scale),
      );
    } else if (handle.remove && ["Delete", "Backspace"].includes(event.key)) {
      node.ownerSVGElement?.focus();
      store.edit(handle.remove());
    } else return;
    event.preventDefault();
    event.stopPropagation();
  });
  return node;
}

/** @param {Store} store */
export function handleLayer(store) {
  const layer = svg("g");
  const wake = () => layer.setAttribute("class", `handles ${store.state.near}`);
  store.painters.push(when(() => [store.state.near], wake));
  /** @type {Map<string, SVGGElement>} */
  const nodes = new Map();
  const draw = () => {
    const { view } = store.state;
    const handles = handlesOf(store.state);
    for (const [id, node] of nodes) {
      if (!handles.some((handle) => handle.id === id)) nodes.delete(id) && node.remove();
    }
    /** @type {Element | null} */
    let next = null;
    for (const handle of handles.reverse()) {
      const node = nodes.get(handle.id) ?? create(store, handle);
      if (!node.parentNode) layer.insertBefore(node, next);
      nodes.set(handle.id, node);
      next = node;
      const at = isVisible(view, handle.at, -2000) ? toScreen(view, handle.at) : [-2000, -2000];
      node.setAttribute("transform", `translate(${at})`);
      if (handle.stem) {
        const [dx, dy] = subtract(handle.stem, handle.at);
        const share = 1 - 12 / (Math.hypot(dx, dy) * view.scale);
        node
          .querySelector(".stem")
          ?.setAttribute("d", `M0 0l${dx * view.scale * share} ${-dy * view.scale * share}`);
      }
    }
  };
  store.painters.push(when(() => [store.state.scene, store.state.view, store.state.pivots], draw));
  return layer;
}
