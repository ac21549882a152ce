// The dialog in which a teacher marks students' files. Python's side is lessons/marking.py.

import { base64 } from "../basics/bytes.js";
import { el } from "../basics/dom.js";
import { acceptDrops, download, filePicker, fileStem } from "../basics/transfer.js";
import { action, causeOf, openDialog, outcomeLine } from "./dialog.js";

/** @import {Context} from "./types.js" */
/** @typedef {{cells: string[], notes: string[], isBroken: boolean, csv: string}} Row */
/** @typedef {{header: Pick<Row, "cells" | "csv">, rows: Row[], outOf: number}} Marks */

const BATCH_FILES = 20;
/** With this mark, Excel reads the file as UTF-8. */
const BYTE_ORDER_MARK = "\ufeff";

/** Groups that each fit one message. @param {File[]} files @param {number} mostBytes */
function batches(files, mostBytes) {
  /** @type {File[][]} */
  const groups = [];
  let bytes = 0;
  for (const file of files) {
    const last = groups.at(-1);
    bytes += file.size;
    if (last && last.length < BATCH_FILES && bytes <= mostBytes) {
      last.push(file);
    } else {
      groups.push([file]);
      bytes = file.size;
    }
  }
  return groups;
}

/** A file that the browser cannot read, such as a folder, is sent as an empty one. @param {Context} context @param {File[]} batch @returns {Promise<Marks>} */
async function markBatch({ requests, source, setting }, batch) {
  const read = async (/** @type {File} */ file) => ({
    name: file.name,
    contents: await base64(file.slice(0, setting.limits.answers + 1)).catch(() => ""),
  });
  return requests.ask("lesson", {
    task: "mark",
    source,
    files: await Promise.all(batch.map(read)),
  });
}

/** @param {Marks} marks */
function table({ header, rows }) {
  const names = rows.map(({ cells }) => cells[1].toLowerCase());
  const isRepeated = (/** @type {string} */ name) =>
    name !== "" && names.indexOf(name.toLowerCase()) !== names.lastIndexOf(name.toLowerCase());
  const cell = (/** @type {string} */ text) => el("td", { title: text }, text);
  const lines = rows.flatMap(({ cells, notes: own, isBroken }) => {
    if (isBroken) {
      const cause = el("td", { colspan: cells.length - 1 }, cells[1]);
      return [el("tr", { class: "broken" }, cell(cells[0]), cause)];
    }
    const line = el("tr", {}, ...cells.map(cell));
    const notes = isRepeated(cells[1]) ? ["Another file has this name too.", ...own] : own;
    if (notes.length === 0) return [line];
    const said = el("td", { colspan: cells.length - 1 }, ...notes.map((note) => el("p", {}, note)));
    return [line, el("tr", { class: "notes" }, el("td"), said)];
  });
  const head = el("tr", {}, ...header.cells.map((name) => el("th", { scope: "col" }, name)));
  return el("table", {}, el("thead", {}, head), el("tbody", {}, ...lines));
}

/** @param {Marks} marks */
function summary({ rows, outOf }) {
  const broken = rows.filter((row) => row.isBroken).length;
  const marked = rows.length - broken;
  const words = `${marked} ${marked === 1 ? "file" : "files"} marked, out of ${outOf}.`;
  return broken === 0 ? words : `${words} ${broken} could not be read.`;
}

/** Files that are chosen later are added, as when they are in several folders. @param {HTMLElement} parent @param {Context} context */
export function markingDialog(parent, context) {
  const { lesson, setting } = context;
  /** @type {Marks} */
  const marks = { header: { cells: [], csv: "" }, rows: [], outOf: 0 };
  const outcome = outcomeLine();
  const shown = el("div", {
    class: "marks-table",
    role: "region",
    "aria-label": "Marks",
    tabindex: 0,
  });

  /** @param {File[]} files */
  const mark = async (files) => {
    if (choose.disabled) return;
    [choose.disabled, save.disabled] = [true, true];
    files.sort((one, other) => one.name.localeCompare(other.name, undefined, { numeric: true }));
    const before = marks.rows.length;
    try {
      for (const batch of batches(files, setting.limits.answers)) {
        if (signal.aborted) return;
        outcome.say("neutral", `Marking: ${marks.rows.length - before} of ${files.length} done…`);
        const more = await markBatch(context, batch);
        Object.assign(marks, more, { rows: [...marks.rows, ...more.rows] });
      }
      outcome.say("right", summary(marks));
    } catch (error) {
      const left = files[marks.rows.length - before].name;
      outcome.say("wrong", `Marking stopped at ${left}: ${causeOf(error)}. ${summary(marks)}`);
    }
    [choose.disabled, save.disabled] = [false, marks.rows.length === 0];
    if (marks.rows.length === 0) return;
    shown.replaceChildren(table(marks));
    Object.assign(choose, { textContent: "Add more files…", className: "outlined" });
    save.hidden = false;
    save.focus();
  };
  const saveMarks = () => {
    const lines = [marks.header, ...marks.rows].map(({ csv }) => csv);
    download(`${fileStem(lesson.title)}-marks.csv`, BYTE_ORDER_MARK + lines.join(""), "text/csv");
  };

  const picker = filePicker({ accept: ".json", multiple: true }, mark);
  const choose = action("Choose students’ files…", () => picker.click(), "primary");
  const save = action("Download the marks", saveMarks, "primary");
  [choose.autofocus, save.hidden] = [true, true];
  const { node, signal } = openDialog(
    parent,
    "Mark answers",
    el(
      "p",
      {},
      `Choose or drop the files that students sent for “${lesson.title}”. Each goal is solved again.`,
    ),
    el("div", { class: "dialog-actions" }, save, choose, picker),
    outcome.node,
    shown,
  );
  if (!lesson.hasAnswers) {
    const warning =
      "This copy has no right answers, so only its goals can be marked. Open your own copy first.";
    outcome.node.before(el("p", { class: "caution" }, warning));
  }
  acceptDrops(node, mark);
}
