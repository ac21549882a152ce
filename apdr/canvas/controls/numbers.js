// The scene's exact numbers, to read and to type.

import { el, when } from "../basics/dom.js";
import { bind, numberField, parseNumber, row } from "./fields.js";

/** @import {Point, Side} from "../types.js" */
/** @import {Store} from "../state/store.js" */
/** @typedef {{input: HTMLElement, follow: () => void}} Field */

/** @type {[string, string, string[]][]} */
const LINEAR_ROWS = [
  ["Normal", "normal", ["x", "y"]],
  ["Offset", "offset", []],
];

/** For each kind: its name, then a label, a key and the names of the key's parts. @type {Record<string, [string, ...[string, string, string[]][]]>} */
const LAYOUTS = {
  ellipse: [
    "ellipse",
    ["Centre", "center", ["x", "y"]],
    ["Semi-axes", "semi_axes", ["1", "2"]],
    ["Angle (°)", "angle_deg", []],
  ],
  half_space: ["half-plane ⟨normal, x⟩ ≤ offset", ...LINEAR_ROWS],
  line: ["line ⟨normal, x⟩ = offset", ...LINEAR_ROWS],
  convex_hull: ["polygon"],
};

/** @param {Store} store @param {Side} side @returns {Field} */
function cornersField(store, side) {
  const name = `${side.toUpperCase()} corners`;
  return bind(
    store,
    el("textarea", { rows: 4, "aria-label": name, spellcheck: "false" }),
    ({ [side]: shape }) =>
      shape.kind === "convex_hull" ? shape.points.map((p) => p.join(", ")).join("\n") : "",
    (text) => {
      const lines = text.trim().split(/\s*\n\s*/);
      const points = lines.map((line) => line.split(/\s*[,;]\s*|\s+/).map(parseNumber));
      const bad = points.findIndex((p) => p.length !== 2 || !p.every(Number.isFinite));
      if (bad >= 0) return `${name}, line ${bad + 1}: write two numbers, such as 1.5, 2.`;
      return { [side]: { kind: "convex_hull", points } };
    },
  );
}

/** @param {Store} store @param {Side} side @returns {[string, Field[]][]} */
function shapeRows(store, side) {
  const [, ...keys] = LAYOUTS[store.state.scene[side].kind];
  if (keys.length === 0) return [["Corners", [cornersField(store, side)]]];
  return keys.map(([label, key, parts]) => [
    label,
    (parts.length ? parts : [""]).map((part, i) => {
      const whole = (/** @type {any} */ scene) => scene[side][key];
      return numberField(
        store,
        `${side.toUpperCase()} ${label.toLowerCase()} ${part}`.trim(),
        (scene) => (part ? whole(scene)?.[i] : whole(scene)),
        (value, scene) => ({
          [side]: { ...scene[side], [key]: part ? whole(scene).with(i, value) : value },
        }),
      );
    }),
  ]);
}

/** @param {Store} store */
export function numbers(store) {
  const body = el("div", { class: "form" });
  const node = el(
    "details",
    { ontoggle: () => store.set({}) },
    el("summary", {}, "Exact numbers"),
    body,
  );
  /** @type {Field[]} */
  let fields = [];

  const build = () => {
    fields = [];
    const add = (/** @type {[string, Field[]]} */ [label, own]) => {
      fields.push(...own);
      return row(label, ...own.map(({ input }) => input));
    };
    const sets = /** @type {const} */ (["a", "b"]).flatMap((side) => [
      el(
        "div",
        { class: `caption ${side}` },
        `${side.toUpperCase()}: ${LAYOUTS[store.state.scene[side].kind][0]}`,
      ),
      ...shapeRows(store, side).map(add),
    ]);
    const start = ["x", "y"].map((axis, i) =>
      numberField(
        store,
        `Start ${axis}`,
        (scene) => scene.start[i],
        (value, scene) => ({
          start: /** @type {Point} */ (scene.start.with(i, value)),
        }),
      ),
    );
    const title = bind(
      store,
      el("input", { type: "text", "aria-label": "Title", maxlength: 200 }),
      (scene) => scene.title,
      (text) => ({ title: text }),
    );
    body.replaceChildren(
      ...sets,
      el("div", { class: "caption" }, "Scene"),
      add(["Start", start]),
      add(["Title", [title]]),
    );
  };
  const rebuild = when(() => [store.state.scene.a.kind, store.state.scene.b.kind], build);
  store.listeners.push(() => {
    if (!node.open) return;
    rebuild();
    for (const { follow } of fields) follow();
  });
  return node;
}
