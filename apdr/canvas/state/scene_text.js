// A scene as a file and as a link, written here so that neither waits for Python.
// Python writes the same in scene/file.py and scene/link.py, and is the only reader.

import { fileStem } from "../basics/transfer.js";
import { pinWord } from "./pins.js";

/** @import {Config, Cost, Pins, Scene} from "../types.js" */

const WHOLE_NUMBERS = ["format", "max_iterations", "max_inner_iterations", "max_oracle_calls"];
const SHAPE_KEYS = ["kind", "center", "semi_axes", "angle_deg", "normal", "offset", "points"];
const BASE_32 = "abcdefghijklmnopqrstuvwxyz234567";

/** As Python writes a float: 2.0, 0.001, 1e-05. @param {number} value */
function floatText(value) {
  const [digits, power] = value.toExponential().split("e");
  if (+power < -4 || +power >= 16) return `${digits}e${power[0]}${power.slice(1).padStart(2, "0")}`;
  if (Object.is(value, -0)) return "-0.0";
  return Number.isInteger(value) ? value.toFixed(1) : String(value);
}

/** @param {any} value @param {string} [key] @returns {string} */
function valueText(value, key = "") {
  if (typeof value === "number" && !WHOLE_NUMBERS.includes(key)) return floatText(value);
  if (Array.isArray(value)) return `[${value.map((entry) => valueText(entry)).join(", ")}]`;
  if (value?.kind === undefined) return JSON.stringify(value);
  const isStated = (/** @type {string} */ name) =>
    name in value && !(name === "angle_deg" && value[name] === 0);
  const fields = SHAPE_KEYS.filter(isStated).map((name) => `"${name}": ${valueText(value[name])}`);
  return `{${fields.join(", ")}}`;
}

/** Without the keys that are at their defaults. @param {Scene} scene @param {Config} config */
function brief(scene, config) {
  const defaults = /** @type {Record<string, unknown>} */ (config.defaults);
  /** @type {[string, unknown][]} */
  const fields = Object.entries(scene);
  return fields.filter(([key, value]) => key === "format" || value !== defaults[key]);
}

/** @param {Scene} scene @param {Pins} pins @param {Cost | null} map @param {Config} config */
export function fileText(scene, pins, map, config) {
  const fields = brief(scene, config);
  if (pins.length > 0) fields.push(["pins", pins.map((pin) => pin && pinWord(pin))]);
  if (map !== null) fields.push(["map", map]);
  const lines = fields.map(([key, value]) => `  "${key}": ${valueText(value, key)}`);
  return `{\n${lines.join(",\n")}\n}\n`;
}

/** The value of `s` in a link. @param {Scene} scene @param {Config} config */
export async function linkWord(scene, config) {
  const text = JSON.stringify(Object.fromEntries(brief(scene, config)));
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const bits = Array.from(bytes, (byte) => byte.toString(2).padStart(8, "0")).join("");
  const groups = bits.match(/.{1,5}/g) ?? [];
  return `v1${groups.map((group) => BASE_32[Number.parseInt(group.padEnd(5, "0"), 2)]).join("")}`;
}

/** From the words of the title, or else the kinds of the sets. @param {Scene} scene @param {string} extension */
export function fileName({ title, a, b }, extension) {
  const stem = fileStem(title) || fileStem(`${a.kind} and ${b.kind}`);
  return `apdr-${stem}.${extension}`;
}
