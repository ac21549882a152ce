// Counts as bars: a table with a column for each measure, and a group of rows for each experiment.

import { el } from "../basics/dom.js";

/** @import {Bars, Context} from "./types.js" */

/** @param {Context} _context @param {Bars} block */
export function bars(_context, { measures, series, groups }) {
  const all = groups.flatMap(({ counts }) => counts);
  const most = measures.map((_, m) => Math.max(...all.map((row) => row[m])));
  /** @param {number} count @param {number} m @param {number} s */
  const cell = (count, m, s) => {
    const bar = el("i", { class: `series-${s}`, style: `--share: ${count / most[m]}` });
    return el(
      "td",
      { title: series[s] },
      el("span", { class: "unseen" }, series[s]),
      bar,
      `${count}`,
    );
  };
  const bodies = groups.map(({ name, counts }) => {
    const rows = counts.map((row, s) => el("tr", {}, ...row.map((count, m) => cell(count, m, s))));
    rows[0].prepend(el("th", { scope: "rowgroup", rowspan: rows.length }, name));
    return el("tbody", {}, ...rows);
  });
  const header = el(
    "tr",
    {},
    el("td"),
    ...measures.map((name) => el("th", { scope: "col" }, name)),
  );
  const key = series.map((name, s) => el("span", {}, el("i", { class: `series-${s}` }), name));
  return el(
    "div",
    { class: "bars", "data-testid": "counts" },
    el("div", { class: "legend" }, ...key),
    el("table", {}, el("thead", {}, header), ...bodies),
  );
}
