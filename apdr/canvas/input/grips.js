// Where a scene's handles are, and what dragging each one does.

import { widened } from "../basics/clip.js";
import { chord, foot, isLinear, unitNormal } from "../basics/lines.js";
import { across, add, bearing, distance, dot, heading, subtract } from "../basics/vector.js";
import { isVisible, roundPoint, roundToPixel, visibleBox } from "../state/view.js";

/** @import {Ellipse, Handle, Linear, Point, Polygon, Shape, Side, State, View} from "../types.js" */
/** @typedef {Omit<Handle, "drag" | "remove"> & {drag: (to: Point) => Shape, remove?: () => Shape}} Grip */

// In pixels: handles keep this far apart, however small the set is drawn.
const APART = 28;
const THINNEST = 2;
const KNOB = 2.5 * APART; // from the letter of a line or a half-plane to the knob that turns it
const BESIDE = 18; // from a line to its letter, which the line and the shadows would cover
const MARGIN = 60; // from the canvas's edge to a line's handles, clear of the zoom buttons

/** @param {number} radians */
export const degrees = (radians) => Math.round((radians * 1800) / Math.PI) / 10;

/** The line through p in this direction, or the half-plane on its right. @param {Linear["kind"]} kind @param {View} view @param {Point} p @param {number} radians @returns {Linear} */
export function linearThrough(kind, view, p, radians) {
  const normal = /** @type {Point} */ (across(heading(radians)).map((n) => +n.toFixed(4)));
  return { kind, normal, offset: roundToPixel(view, dot(normal, p)) };
}

/** @param {Ellipse} shape @param {View} view @returns {Grip[]} */
function ellipseGrips(shape, view) {
  const { center, semi_axes } = shape;
  const first = heading((shape.angle_deg * Math.PI) / 180);
  const reach = semi_axes.map((axis) => Math.max(axis, APART / view.scale));
  /** @param {0 | 1} i @param {Point} axis @returns {Grip} */
  const stretch = (i, axis) => {
    const at = add(center, axis, reach[i]);
    const drag = (/** @type {Point} */ to) => {
      const axes = /** @type {Point} */ ([...semi_axes]);
      const wanted = semi_axes[i] + dot(subtract(to, at), axis);
      axes[i] = roundToPixel(view, Math.max(wanted, THINNEST / view.scale));
      return { ...shape, semi_axes: axes };
    };
    return { id: `axis${i + 1}`, kind: "stretch", label: `Stretch axis ${i + 1} of`, at, drag };
  };
  // The first handle takes the upper tip, and the knob stands off the flank, clear of both.
  return [
    {
      id: "move",
      kind: "move",
      label: "Move",
      at: center,
      drag: (to) => ({ ...shape, center: roundPoint(view, to) }),
    },
    stretch(0, add([0, 0], first, first[1] < 0 ? -1 : 1)),
    stretch(1, across(first)),
    {
      id: "turn",
      kind: "turn",
      label: "Rotate",
      at: add(center, across(first), -reach[1] - APART / 2 / view.scale),
      stem: center,
      drag: (to) => ({
        ...shape,
        angle_deg: degrees(bearing([0, 0], across(subtract(to, center)))),
      }),
    },
  ];
}

/**
 * Where the letter of a line or a half-plane rests until it is dragged. Lines tend to cross
 * mid-canvas, where the run is, so theirs go near an end. B's is further along, in case the two
 * lines coincide.
 * @param {Linear} shape @param {View} view @param {Side} side
 */
function restingPlace(shape, view, side) {
  const ends = chord(shape, widened(visibleBox(view), -MARGIN / view.scale));
  if (shape.kind !== "line" || !ends) return foot(shape, [view.x, view.y]);
  if (side === "a") return ends[0];
  return add(ends[0], heading(bearing(...ends)), KNOB / 2 / view.scale);
}

/** @param {Linear} shape @param {View} view @param {Side} side @param {Point | undefined} held @returns {Grip[]} */
function linearGrips(shape, view, side, held) {
  const length = Math.hypot(...shape.normal);
  if (length === 0) return []; // just typed, and about to be refused
  const last = held && foot(shape, held);
  const pivot = last && isVisible(view, last, 12) ? last : restingPlace(shape, view, side);
  const along = heading(bearing([0, 0], shape.normal) - Math.PI / 2);
  const offsetView = { ...view, scale: view.scale / length };
  const aside = shape.kind === "line" ? BESIDE / view.scale : 0;
  return [
    {
      id: "move",
      kind: "move",
      label: "Move",
      at: add(pivot, unitNormal(shape.normal), aside),
      drag: (to) => {
        const offset = dot(shape.normal, to) - aside * length;
        return { ...shape, offset: roundToPixel(offsetView, offset) };
      },
    },
    {
      id: "turn",
      kind: "turn",
      label: "Rotate",
      at: add(pivot, along, KNOB / view.scale),
      stem: pivot,
      drag: (to) => linearThrough(shape.kind, view, pivot, bearing(pivot, to)),
    },
  ];
}

/** @param {Polygon} shape @param {View} view @returns {Grip[]} */
function polygonGrips(shape, view) {
  const { points } = shape;
  const middle = points.reduce((sum, p) => add(sum, p, 1 / points.length), [0, 0]);
  const mapped = (/** @type {(p: Point, i: number) => Point} */ move) => ({
    ...shape,
    points: points.map(move),
  });
  const radius = Math.max(...points.map((p) => distance(p, middle)));
  const knob = add(middle, [0, 1], Math.max(radius / 3, (1.3 * APART) / view.scale));
  return [
    {
      id: "move",
      kind: "move",
      label: "Move",
      at: middle,
      drag: (to) => mapped((p) => roundPoint(view, add(p, roundPoint(view, subtract(to, middle))))),
    },
    {
      id: "turn",
      kind: "turn",
      label: "Rotate",
      at: knob,
      stem: middle,
      drag: (to) => {
        const turn = bearing(middle, to) - Math.PI / 2;
        return mapped((p) =>
          roundPoint(view, add(middle, heading(bearing(middle, p) + turn), distance(p, middle))),
        );
      },
    },
    ...points.map(
      (at, i) =>
        /** @type {Grip} */ ({
          id: `corner${i + 1}`,
          kind: "corner",
          label: `Move, or with Delete remove, corner ${i + 1} of`,
          at,
          drag: (to) => mapped((p, j) => (j === i ? roundPoint(view, to) : p)),
          remove: () =>
            points.length > 1 ? { ...shape, points: points.filter((_, j) => j !== i) } : shape,
        }),
    ),
  ];
}

/** @param {State} state @param {Side} side @returns {Grip[]} */
function gripsOf({ scene, view, pivots }, side) {
  const shape = scene[side];
  if (shape.kind === "ellipse") return ellipseGrips(shape, view);
  if (isLinear(shape)) return linearGrips(shape, view, side, pivots[side]);
  return polygonGrips(shape, view);
}

/** @param {State} state @param {Side} side @returns {Handle[]} */
function setHandles(state, side) {
  return gripsOf(state, side).map(({ drag, remove, ...grip }) => ({
    ...grip,
    side,
    id: `${side}-${grip.id}`,
    label: `${grip.label} set ${side.toUpperCase()}`,
    drag: (to) => ({ [side]: drag(to) }),
    remove: remove && (() => ({ [side]: remove() })),
  }));
}

/** The handles of all that may be changed, in the order of drawing. @param {State} state */
export function handlesOf(state) {
  return allHandles(state).filter(({ side }) => state.change.includes(side ?? "start"));
}

/** Where to put the letters of the sets that have no handle to carry them. @param {State} state */
export function lockedSets(state) {
  const isLocked = (/** @type {Handle} */ { side }) => side && !state.change.includes(side);
  return allHandles(state).filter((handle) => handle.kind === "move" && isLocked(handle));
}

/** @param {State} state @returns {Handle[]} */
function allHandles(state) {
  const { scene, view } = state;
  const drag = (/** @type {Point} */ to) => ({ start: roundPoint(view, to) });
  return [
    ...setHandles(state, "a"),
    ...setHandles(state, "b"),
    { id: "start", kind: "start", label: "Move the start", at: scene.start, drag },
  ];
}
