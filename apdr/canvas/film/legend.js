// What a film's named marks mean.

import { el, setMarkup, svg } from "../basics/dom.js";
import { Pen } from "../drawing/pen.js";
import { markup } from "./panel.js";

/** @import {Point} from "../types.js" */
/** @import {Film} from "./frames.js" */

/** @param {Pick<Film, "rows">} film */
export function legend({ rows }) {
  const pen = new Pen({ x: 0, y: 0, scale: 1, width: 22, height: 14 }, 0.8);
  /** @type {Record<string, Point[]>} */
  const samples = {
    area: pen.oval([0, 0], [9, 5.5], 0),
    line: [
      [-10, 0],
      [10, 0],
    ],
    trail: [
      [-10, 0],
      [4, 0],
    ],
  };
  const named = rows.flat().flatMap(({ marks }) => marks.filter((mark) => mark.name));
  const entries = [...new Map(named.map((mark) => [mark.name + mark.style, mark])).values()].map(
    (mark) => {
      const sample = svg("svg", { viewBox: "0 0 22 14", "aria-hidden": "true" });
      setMarkup(
        sample,
        markup(pen, { ...mark, size: Math.max(4, mark.size) }, samples[mark.kind] ?? [[0, 0]]),
      );
      return el("span", {}, sample, el("span", {}, mark.name));
    },
  );
  return el("div", { class: "legend" }, ...entries);
}
