// SVG markup for marks given in the plane's coordinates.

import { clipPolygon, clipSegment, widened } from "../basics/clip.js";
import { foot, isLinear } from "../basics/lines.js";
import { across, add, dot, heading, hull, subtract } from "../basics/vector.js";
import { isVisible, toScreen } from "../state/view.js";

/** @import {Point, Shape, View} from "../types.js" */

/** @typedef {keyof typeof MARKS} Mark */

/** Outlines of a given radius, as paths from the marked point. */
export const MARKS = {
  dot: (/** @type {number} */ r) =>
    `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z`,
  diamond: (/** @type {number} */ r) => `m0 ${-r}l${r} ${r} ${-r} ${r} ${-r} ${-r}z`,
  square: (/** @type {number} */ r) => `m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`,
  triangle: (/** @type {number} */ r) => `m0 ${-r}l${r} ${1.7 * r}h${-2 * r}z`,
  cross: (/** @type {number} */ r) => {
    const [a, w] = [0.7 * r, 0.4 * r]; // of an arm: its length, and its width
    return `m0 ${-w}l${a} ${-a} ${w} ${w} ${-a} ${a} ${a} ${a} ${-w} ${w} ${-a} ${-a} ${-a} ${a} ${-w} ${-w} ${a} ${-a} ${-a} ${-a} ${w} ${-w}z`;
  },
  star: (/** @type {number} */ r) => {
    const [long, short] = [0.7 * r, 0.3 * r];
    return `m0 ${-r}l${short} ${long} ${long} ${short} ${-long} ${short} ${-short} ${long} ${-short} ${-long} ${-long} ${-short} ${long} ${-short}z`;
  },
};

export class Pen {
  /** @param {View} view @param {number} [weight] enlarges marks, for a projector */
  constructor(view, weight = 1) {
    this.view = view;
    this.weight = weight;
    /** A length in the plane that certainly crosses the canvas. */
    this.far = (view.width + view.height) / view.scale;
    /** @type {Point} */
    this.middle = [view.x, view.y];
    this.surroundings = widened([this.middle, this.middle], this.far);
  }

  /** @param {Point} p */
  at(p) {
    const [x, y] = toScreen(this.view, p);
    return `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;
  }

  /** The part of a segment near the canvas: dashes a million pixels long stall a browser. @param {Point} p @param {Point} q */
  clipped(p, q) {
    const part = clipSegment(this.surroundings, p, q);
    return part ? `M${this.at(part[0])}L${this.at(part[1])}` : "";
  }

  /** @param {Point[][]} strokes */
  path(strokes) {
    let d = "";
    for (const points of strokes) {
      for (let i = 1, joined = false; i < points.length; i++) {
        const [p, q] = [points[i - 1], points[i]];
        const whole = isVisible(this.view, p, -200) && isVisible(this.view, q, -200);
        d += whole ? `${joined ? "" : `M${this.at(p)}`}L${this.at(q)}` : this.clipped(p, q);
        joined = whole;
      }
    }
    return d;
  }

  /** One path through each list of points. @param {string} style @param {Point[][]} strokes */
  line(style, ...strokes) {
    return `<path class="line ${style}" d="${this.path(strokes)}"/>`;
  }

  /** A bold path, on a casing that parts it from the edge it runs along. @param {string} style @param {Point[]} points @param {string} [attributes] */
  trail(style, points, attributes = "") {
    const d = this.path([points]);
    return `<path class="line casing" d="${d}"/><path class="line trail ${style}" ${attributes} d="${d}"/>`;
  }

  /** @param {string} style @param {Point} p @param {Point} q */
  arrow(style, p, q) {
    const way = subtract(q, p);
    const pixels = Math.hypot(...way) * this.view.scale;
    if (pixels < 24) return this.line(style, [p, q]);
    const tip = add(q, way, (-8 * this.weight) / pixels);
    const wing = (/** @type {number} */ side) =>
      add(
        add(tip, way, (-8 * this.weight) / pixels),
        across(way),
        (4 * side * this.weight) / pixels,
      );
    return this.line(style, [p, tip]) + this.line(`${style} solid`, [wing(1), tip, wing(-1)]);
  }

  /** The whole line through p with this normal. @param {string} style @param {Point} p @param {Point} normal */
  rule(style, p, normal) {
    const length = Math.hypot(...normal);
    if (length === 0) return "";
    const near = foot({ normal, offset: dot(normal, p) }, this.middle);
    const ends = [-1, 1].map((side) => add(near, across(normal), (side * this.far) / length));
    return this.line(style, ends);
  }

  /**
   * One path for all the marks, leaving out those that another would hide.
   * @param {string} style @param {Point[]} points @param {number} size @param {Mark} [mark]
   */
  marks(style, points, size, mark = "dot") {
    const outline = MARKS[mark](size * this.weight);
    const taken = new Set();
    let d = "";
    for (const p of points) {
      const [x, y] = toScreen(this.view, p);
      const cell = Math.round(x / 2) * 10000 + Math.round(y / 2);
      if (taken.has(cell) || !isVisible(this.view, p, -20)) continue;
      taken.add(cell);
      d += `M${this.at(p)}${outline}`;
    }
    return `<path class="mark ${style}" d="${d}"/>`;
  }

  /** Cut down first, since a far corner would bend the edge in single precision. @param {string} style @param {Point[]} points @param {string} [attributes] */
  area(style, points, attributes = "") {
    const corners = clipPolygon(this.surroundings, points).map((p) => this.at(p));
    return corners.length
      ? `<path class="area ${style}" ${attributes} d="M${corners.join("L")}Z"/>`
      : "";
  }

  /**
   * An ellipse as a polygon that is fine wherever the canvas can see it. Browsers draw arcs in
   * single precision, which would move the edge off its points in a deep zoom.
   * @param {Point} center @param {Point} axes @param {number} radians
   */
  oval(center, [a, b], radians) {
    const first = heading(radians);
    const at = (/** @type {number} */ t) =>
      add(add(center, first, a * Math.cos(t)), across(first), b * Math.sin(t));
    const radius = Math.max(Math.abs(a), Math.abs(b));
    /** @type {(from: number, to: number) => Point[]} */
    const arc = (from, to) => {
      const [p, span] = [at(from), to - from];
      const flat = (radius * span * span * this.view.scale) / 8 < 0.1;
      if (flat || !isVisible(this.view, p, -radius * span * this.view.scale)) return [p];
      return [...arc(from, from + span / 2), ...arc(from + span / 2, to)];
    };
    return [0, 1, 2, 3].flatMap((i) => arc((i * Math.PI) / 2, ((i + 1) * Math.PI) / 2));
  }

  /** A set as a polygon. A half-plane's first side is its edge, and a line is that side alone. @param {Shape} shape @returns {Point[]} */
  outline(shape) {
    if (shape.kind === "convex_hull") return hull(shape.points);
    if (shape.kind === "ellipse")
      return this.oval(shape.center, shape.semi_axes, (shape.angle_deg * Math.PI) / 180);
    const length = Math.hypot(...shape.normal);
    if (length === 0) return [];
    const out = /** @type {Point} */ (shape.normal.map((n) => (n / length) * this.far));
    const height = (shape.offset - dot(shape.normal, this.middle)) / length / this.far;
    const near = add(this.middle, out, Math.min(height, 1));
    const ends = [-1, 1].map((side) => add(near, across(out), side));
    if (shape.kind === "line") return ends;
    return [...ends, add(ends[1], out, -2), add(ends[0], out, -2)];
  }

  /** A set, filled and outlined. @param {string} style @param {Shape} shape @param {string} [attributes] */
  shape(style, shape, attributes = "") {
    const corners = this.outline(shape);
    if (!isLinear(shape))
      return (
        this.area(style, corners, attributes) + this.line(`${style} edge`, [...corners, corners[0]])
      );
    const ends = corners.slice(0, 2);
    const grip = this.line("grip", ends).replace("<path", `<path ${attributes}`);
    if (shape.kind === "line") return this.line(`${style} bold`, ends) + grip;
    return this.area(`${style} wide`, corners) + this.line(`${style} edge`, ends) + grip;
  }
}
