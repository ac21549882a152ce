// The map of starts: the cost of the run from each place, painted behind the sets.

import { el, setText, when } from "../basics/dom.js";
import { COST_NAMES } from "../basics/notation.js";
import { clamp } from "../basics/vector.js";
import { toScreen } from "../state/view.js";

/** @import {Store} from "../state/store.js" */
/** @import {Cost, MapLevel, StartMap, State} from "../types.js" */
/** @typedef {{low: number, median: number, high: number, most: number}} CostRange */

// One tone, more opaque where the cost is higher, reads on a light and on a dark page, and leaves
// the hues to the sets and the run. marks.css and figures/start_map.py have the same.
const TONE = [84, 138, 140];
const [LEAST_ALPHA, MOST_ALPHA] = [0.03, 0.6];
const UNFINISHED = [213, 94, 0];
const HATCH = { spacing: 4, alpha: 0.7, between: 0.12 };
const LEAST_WIDTH = 288; // so that the hatching is as fine on a coarse map
const OUTLIERS = 0.02;
const [ITERATIONS, CALLS] = [0, 1];

/** Which of a cell's two numbers to show: iterations, if no oracle is called. @param {MapLevel[]} levels @param {Cost} cost */
function chosenEntry(levels, cost) {
  const callsAnOracle = levels[0].costs.some((value, i) => i % 2 === CALLS && value > 0);
  return cost === "oracle_calls" && callsAnOracle ? CALLS : ITERATIONS;
}

/**
 * The costs at the ends and the middle of the colour scale, from the finest level that is whole.
 * With the median in the middle, half the map is on each side, however skewed the costs are.
 * @param {MapLevel[]} levels @param {number} entry @returns {CostRange}
 */
function costRange(levels, entry) {
  const { costs } = levels.findLast((l) => l.received === l.columns * l.rows) ?? levels[0];
  const sorted = costs.filter((value, i) => i % 2 === entry && value > 0).sort();
  const quantile = (/** @type {number} */ share) => sorted[Math.floor(share * sorted.length)] ?? 1;
  const low = quantile(OUTLIERS);
  const median = Math.max(quantile(0.5), low + 1);
  const high = Math.max(quantile(1 - OUTLIERS), median + 1);
  return { low, median, high, most: sorted.at(-1) ?? 0 };
}

/**
 * A run that only the map's smaller budget stopped may well finish, so that budget is named.
 * A cell does not say which ran out: oracle calls are named if a known run takes half of them.
 * @param {Store} store @param {MapLevel[]} levels
 */
function unfinishedLabel({ state: { scene, run }, config }, levels) {
  const { mapIterations, mapOracleCalls } = config;
  const calls = Math.max(costRange(levels.slice(0, 1), CALLS).most, run.costs.oracle_calls);
  const passed = [];
  if (scene.max_iterations > mapIterations)
    passed.push(`${mapIterations.toLocaleString("en")} iterations`);
  if (scene.max_oracle_calls > mapOracleCalls && calls > mapOracleCalls / 2)
    passed.push(`${mapOracleCalls.toLocaleString("en")} oracle calls`);
  return passed.length ? `over the map's limit of ${passed.join(" or ")}` : "does not finish";
}

/** @param {number} cost @param {CostRange} range */
function opacity(cost, { low, median, high }) {
  const halves =
    cost < median ? (cost - low) / (median - low) : 1 + (cost - median) / (high - median);
  return LEAST_ALPHA + clamp(halves / 2, 0, 1) * (MOST_ALPHA - LEAST_ALPHA);
}

/** A pixel's four bytes as one little-endian number. @param {number[]} colour @param {number} alpha */
const packed = ([red, green, blue], alpha) =>
  ((Math.round(255 * alpha) << 24) | (blue << 16) | (green << 8) | red) >>> 0;

/** The pixel of each cell that has come; 0 if its run does not finish. @param {MapLevel} level @param {number} entry @param {CostRange} range */
function cellColours({ costs, received }, entry, range) {
  const colours = new Uint32Array(received);
  for (let cell = 0; cell < received; cell++) {
    if (costs[2 * cell + ITERATIONS] === 0) continue;
    colours[cell] = packed(TONE, opacity(costs[2 * cell + entry], range));
  }
  return colours;
}

/**
 * The finest level, as far as it has come, over the one before it.
 * @param {MapLevel[]} levels @param {number} entry @param {CostRange} range
 */
function image(levels, entry, range) {
  const finest = levels[levels.length - 1];
  const zoom = Math.ceil(LEAST_WIDTH / finest.columns);
  const [width, height] = [zoom * finest.columns, zoom * finest.rows];
  const pixels = new ImageData(width, height);
  const data = new Uint32Array(pixels.data.buffer);
  const [stripe, between] = [packed(UNFINISHED, HATCH.alpha), packed(UNFINISHED, HATCH.between)];
  for (const level of levels.slice(-2)) {
    const { columns, rows, received } = level;
    const colours = cellColours(level, entry, range);
    const columnAt = Array.from({ length: width }, (_, x) =>
      Math.floor(((x + 0.5) * columns) / width),
    );
    for (let y = 0; y < height; y++) {
      const firstCell = columns * Math.floor(((y + 0.5) * rows) / height);
      for (let x = 0; x < width && firstCell + columnAt[x] < received; x++) {
        const hatching = (x + y) % HATCH.spacing === 0 ? stripe : between;
        data[y * width + x] = colours[firstCell + columnAt[x]] || hatching;
      }
    }
  }
  return { pixels, hasUnfinished: data.includes(stripe) || data.includes(between) };
}

/** The picture, to go under the canvas, and its colour scale, to go over it. @param {Store} store */
export function startMap(store) {
  const picture = el("canvas", { class: "map", "data-testid": "start-map", "aria-hidden": "true" });
  const [least, most, reason, waiting] = [el("span"), el("span"), el("span"), el("span")];
  const middle = el("span", { class: "ramp" });
  const ramp = el("span", {}, least, middle, most);
  const unfinished = el("span", {}, el("i", { class: "hatch" }), reason);
  const scale = el("div", { class: "map-scale" }, ramp, unfinished, waiting);
  ramp.hidden = unfinished.hidden = true;

  let drawings = 0;
  const paint = () => {
    const { map, cost } = store.state;
    if (map === null) return;
    const entry = chosenEntry(map.levels, cost);
    const range = costRange(map.levels, entry);
    const { pixels, hasUnfinished } = image(map.levels, entry, range);
    picture.width = pixels.width;
    picture.height = pixels.height;
    picture.getContext("2d", { willReadFrequently: true })?.putImageData(pixels, 0, 0);
    picture.dataset.run = `${++drawings}`;
    const name = COST_NAMES[entry === CALLS ? "oracle_calls" : "iterations"];
    setText(least, range.low.toLocaleString("en"));
    setText(middle, range.median.toLocaleString("en"));
    const atLeast = range.most > range.high ? "≥ " : "";
    setText(most, `${atLeast}${range.high.toLocaleString("en")} ${name}`);
    if (hasUnfinished) setText(reason, unfinishedLabel(store, map.levels));
    ramp.hidden = !map.levels[0].costs.some((value) => value > 0);
    unfinished.hidden = !hasUnfinished;
  };

  /** A map of another view keeps to the plane until the next has come. */
  const place = () => {
    const { map, view } = store.state;
    if (map === null) return;
    const [left, bottom] = toScreen(view, map.window[0]);
    const [right, top] = toScreen(view, map.window[1]);
    picture.style.cssText = `left: ${left}px; top: ${top}px; width: ${right - left}px; height: ${bottom - top}px`;
  };

  const showStatus = () => {
    const { map, showMap, mode, studies } = store.state;
    scale.hidden = !showMap || mode !== "run";
    picture.hidden = scale.hidden || map === null;
    picture.dataset.status = studies.map;
    const trouble = { busy: "waiting: the server is busy", failed: "could not be computed" };
    const usual = map === null ? "computing…" : "";
    setText(waiting, trouble[/** @type {"busy"} */ (studies.map)] ?? usual);
    waiting.hidden = waiting.textContent === "";
  };

  const inputs =
    (/** @type {(keyof State)[]} */ ...names) =>
    () =>
      names.map((name) => store.state[name]);
  store.painters.push(
    when(inputs("map", "cost"), paint),
    when(inputs("map", "view"), place),
    when(inputs("map", "showMap", "mode", "studies"), showStatus),
  );
  return { picture, scale };
}

/** @param {Store} store */
export function mapSwitch(store) {
  const input = el("input", {
    type: "checkbox",
    role: "switch",
    "data-testid": "start-map-toggle",
    onchange: () => store.set({ showMap: input.checked }),
  });
  const title = "Paint the cost of the run from every start in view";
  const node = el("label", { class: "map-switch", title }, input, "Map of starts");
  const draw = () => {
    input.checked = store.state.showMap;
    node.hidden = store.state.mode !== "run";
  };
  store.painters.push(when(() => [store.state.showMap, store.state.mode], draw));
  return node;
}
