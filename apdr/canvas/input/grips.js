// Where a scene's handles are, and what dragging each one does.

import { across, add, bearing, distance, dot, heading, subtract } from "../basics/vector.js";
import { foot } from "../drawing/pen.js";
import { isVisible, roundPoint, roundToPixel } from "../state/view.js";

/** @import {Ellipse, HalfPlane, Handle, Point, Polygon, Shape, Side, State, View} from "../types.js" */
/** @typedef {Omit<Handle, "drag" | "remove"> & {drag: (to: Point) => Shape, remove?: () => Shape}} Grip */

// In pixels: handles keep this far apart, however small the set is drawn.
const APART = 28;
const THINNEST = 2;

/** @param {number} radians */
export const degrees = (radians) => Math.round((radians * 1800) / Math.PI) / 10;

/** The half-plane whose edge runs through p in this direction, filled on its right. @param {View} view @param {Point} p @param {number} radians @returns {HalfPlane} */
export function halfPlane(view, p, radians) {
  const normal = /** @type {Point} */ (across(heading(radians)).map((n) => +n.toFixed(4)));
  return { kind: "half_space", normal, offset: roundToPixel(view, dot(normal, p)) };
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

/** @param {HalfPlane} shape @param {View} view @param {Point | undefined} held @returns {Grip[]} */
function halfPlaneGrips(shape, view, held) {
  const last = held && foot(shape, held);
  const pivot = last && isVisible(view, last, 12) ? last : foot(shape, [view.x, view.y]);
  const along = heading(bearing([0, 0], shape.normal) - Math.PI / 2);
  const length = Math.hypot(...shape.normal);
  const offsetView = { ...view, scale: view.scale / length };
  return [
    {
      id: "move",
      kind: "move",
      label: "Move",
      at: pivot,
      drag: (to) => ({ ...shape, offset: roundToPixel(offsetView, dot(shape.normal, to)) }),
    },
    {
      id: "turn",
      kind: "turn",
      label: "Rotate",
      at: add(pivot, along, (2.5 * APART) / view.scale),
      stem: pivot,
      drag: (to) => halfPlane(view, pivot, bearing(pivot, to)),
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

/** @param {State} state @param {Side} side @returns {Handle[]} */
function setHandles({ scene, view, pivots }, side) {
  const shape = scene[side];
  const grips =
    shape.kind === "ellipse"
      ? ellipseGrips(shape, view)
      : shape.kind === "half_space"
        ? halfPlaneGrips(shape, view, pivots[side])
        : polygonGrips(shape, view);
  return grips.map(({ drag, remove, ...grip }) => ({
    ...grip,
    side,
    id: `${side}-${grip.id}`,
    label: `${grip.label} set ${side.toUpperCase()}`,
    drag: (to) => ({ [side]: drag(to) }),
    remove: remove && (() => ({ [side]: remove() })),
  }));
}

/** Every handle, in the order of drawing. @param {State} state @returns {Handle[]} */
export function handlesOf(state) {
  const { scene, view } = state;
  const drag = (/** @type {Point} */ to) => ({ start: roundPoint(view, to) });
  return [
    ...setHandles(state, "a"),
    ...setHandles(state, "b"),
    { id: "start", kind: "start", label: "Move the start", at: scene.start, drag },
  ];
}
