// One of a cycle's two projections: the sets, the accepted region, and the point that is chosen.

import { el, setMarkup, setText, svg } from "../basics/dom.js";
import { math } from "../basics/notation.js";
import { across, add, between, clamp, heading } from "../basics/vector.js";
import { MARKS, Pen } from "../drawing/pen.js";
import { fitted, toScreen } from "../state/view.js";
import { legendEntry } from "./plots.js";

/** @import {Box, Point} from "../types.js" */
/** @import {CycleFigure} from "./types.js" */

const STROKES = 5; // an iteration lasts as long as so many: it draws four, and then rests
const LABEL_PIXELS = 22; // from a point to the middle of its name
const SMALL_PIXELS = 280; // a narrower panel has smaller marks

/** @param {Point[]} points */
const closed = (points) => [...points, points[0]];

/** @param {Point[]} points @param {number} radians anticlockwise, about the origin */
function turned(points, radians) {
  const first = heading(radians);
  return points.map(([x, y]) => add(add([0, 0], first, x), across(first), y));
}

/** @param {Point[]} points @returns {Box} */
function boxAround(points) {
  const [xs, ys] = [points.map((p) => p[0]), points.map((p) => p[1])];
  return [
    [Math.min(...xs), Math.min(...ys)],
    [Math.max(...xs), Math.max(...ys)],
  ];
}

/** @param {Pen} pen @param {Point} at @param {number} radians the side that it is on @param {string} text @param {string} tone */
function label({ view, weight }, at, radians, text, tone) {
  const [x, y] = add(toScreen(view, at), heading(-radians), LABEL_PIXELS * weight);
  return `<span class="${tone}" style="left:${x.toFixed(1)}px;top:${y.toFixed(1)}px">${math(text)}</span>`;
}

/**
 * The panel of A is a closer view, with neither B nor the reflection.
 * @param {Pen} pen @param {CycleFigure} block @param {"a" | "b"} name
 * @param {number} row the iteration's, in the period @param {number} share of it that is drawn @param {number} stop
 */
function drawing(pen, block, name, row, share, stop) {
  const { a, b } = block;
  const [own, period] = [block[name], a.chosen.length];
  const [x, next] = [a.targets[row], a.targets[(row + 1) % period]];
  const [shadow, reflection, chosen] = [a.chosen[row], b.targets[row], own.chosen[row]];
  const turn = (2 * Math.PI * row) / period;
  const region = turned(own.regions[stop], turn);
  const filled = (/** @type {string} */ style, /** @type {Point[]} */ corners, edge = "edge") =>
    pen.area(style, corners) + pen.line(`${style} ${edge}`, closed(corners));
  /** @type {(order: number, style: string, from: Point, to: Point) => string} */
  const stroke = (order, style, from, to) => {
    const part = clamp(share * STROKES - order, 0, 1);
    return part > 0 ? pen.arrow(style, from, between(from, to, part)) : "";
  };
  const look = own.accepted[stop] ? "ringed" : "hollow";
  const under =
    filled("a", a.chosen) +
    filled("good", region, "thin") +
    pen.line("x thin faint", closed(a.targets)) +
    pen.marks("x faint", a.targets, 3) +
    stroke(3, "x bold", x, next);
  const over = pen.marks("good", [own.exact[row]], 7, "star") + pen.marks("x ringed", [x], 5.5);
  /** @type {(at: Point, degrees: number, text: string, tone: string) => string} */
  const named = (at, degrees, text, tone) =>
    label(pen, at, turn + (degrees * Math.PI) / 180, text, tone);
  // Above or below, since a narrow panel has no room beside the iterates.
  /** @type {(at: Point, text: string) => string} */
  const iterate = (at, text) => label(pen, at, at[1] > 0 ? Math.PI / 2 : -Math.PI / 2, text, "x");
  const start = iterate(x, "$x^k$");

  if (name === "a") {
    const corner = pen.marks(`shadow ${look}`, [chosen], 8, "diamond");
    return {
      marks: under + stroke(0, "a", x, shadow) + over + corner,
      labels: start + named(chosen, 190, "$y_A^k$", "shadow") + iterate(next, "$x^{k+1}$"),
    };
  }
  const arrows =
    stroke(0, "a", x, shadow) +
    stroke(1, "a dashed", shadow, reflection) +
    stroke(2, "b", reflection, chosen);
  const ring = pen.marks("a hollow", [reflection], 8);
  const points =
    pen.marks("shadow", [shadow], 5, "diamond") + pen.marks(`b ${look}`, [chosen], 5.5, "square");
  return {
    marks: filled("b", b.chosen) + under + arrows + ring + over + points,
    labels: start + named(chosen, 65, "$y_B^k$", "b"),
  };
}

/** @param {CycleFigure} block @param {"a" | "b"} name the set that is projected onto */
export function cyclePanel(block, name) {
  const own = block[name];
  const title = `Onto ${name.toUpperCase()}${name === "a" ? ", enlarged" : ""}`;
  const [picture, labels] = [svg("svg", { role: "img" }), el("div", { class: "labels" })];
  labels.ariaHidden = "true";
  const screen = el("div", { class: "picture" }, picture, labels);
  const verdict = el("span", { "data-testid": `onto-${name}` });
  const words = el("b");
  words.innerHTML = math(title.replace(/\b[AB]\b/, "$$$&$$"));
  const node = el("figure", {}, el("figcaption", {}, words, verdict), screen);
  const box = boxAround([...own.targets, ...own.chosen]);

  /** @param {number} row @param {number} share @param {number} stop */
  const draw = (row, share, stop) => {
    const text = own.accepted[stop] ? "accepted" : `needs ε ≥ ${own.threshold}`;
    setText(verdict, text);
    verdict.className = `theorem ${own.accepted[stop] ? "yes" : "no"}`;
    picture.ariaLabel = `${title}: the chosen corner and the accepted region`;
    const { clientWidth: width, clientHeight: height } = screen;
    if (!width || !height) return;
    const weight = width < SMALL_PIXELS ? 0.7 : 1;
    const view = fitted({ x: 0, y: 0, scale: 1, width, height }, box, 32 * weight);
    const drawn = drawing(new Pen(view, weight), block, name, row, share, stop);
    setMarkup(picture, drawn.marks);
    setMarkup(labels, drawn.labels);
  };
  return { node, draw };
}

/** The marks that have no label in the picture. */
export function cycleLegend() {
  const reflection = el("span");
  reflection.innerHTML = math("reflection, $2y_A^k − x^k$");
  const patch = (/** @type {string} */ style, /** @type {string} */ edge) =>
    `<path class="area ${style}" d="M3 12H19L11 1Z"/><path class="line ${style} ${edge}" d="M3 12H19L11 1Z"/>`;
  return el(
    "div",
    { class: "legend" },
    legendEntry(patch("a", "edge"), "A"),
    legendEntry(patch("b", "edge"), "B"),
    legendEntry(patch("good", "thin"), "accepted region"),
    legendEntry(`<path class="mark good" d="M11 7${MARKS.star(6.5)}"/>`, "exact projection"),
    legendEntry(`<path class="mark a hollow" d="M11 7${MARKS.dot(5.5)}"/>`, reflection),
  );
}
