// The row above a lesson: its stops, the Lesson menu, the student's answers and Present.

import { el, setText } from "../basics/dom.js";
import { filePicker } from "../basics/transfer.js";
import { button } from "../controls/icons.js";
import { dropDown } from "../controls/menus.js";
import { linkedLessons } from "./sources.js";

/** @import {Context, Setting, Source, Stop} from "./types.js" */
/** @import {Work} from "./work.js" */

/**
 * @typedef {object} Openers
 * @property {(source: Source) => void} open
 * @property {(file: File) => void} openFile
 */

/**
 * @typedef {object} Commands Those for the lesson on show.
 * @property {() => void} download
 * @property {() => void} print
 * @property {() => void} setHomework
 * @property {() => void} mark
 * @property {() => void} handIn
 * @property {() => void} present
 */

/** @param {Setting} setting @param {Openers} openers @param {AbortSignal} signal @param {Commands} [commands] */
export function lessonMenu({ shelf }, openers, signal, commands) {
  /** @param {string} label @param {() => void} command */
  const item = (label, command) => {
    const onclick = () => {
      menu.close();
      command();
    };
    return el("button", { type: "button", onclick }, label);
  };
  const picker = filePicker({ accept: ".md,.markdown,.txt" }, ([file]) => openers.openFile(file));
  const list = el(
    "div",
    { class: "choices", role: "dialog", "aria-label": "Lesson" },
    ...shelf.map(({ name, title }) => item(title, () => openers.open({ name }))),
    ...linkedLessons().map(({ title, word }) =>
      item(`From a link: ${title}`, () => openers.open({ word })),
    ),
    item("Open a lesson file…", () => picker.click()),
  );
  if (commands) {
    list.append(
      el("p", { class: "note" }, "This lesson"),
      item("Download, to write your own", commands.download),
      item("Print as a handout…", commands.print),
      item("Set as homework…", commands.setHomework),
      item("Mark answers…", commands.mark),
    );
  }
  const menu = dropDown("Lesson", list, signal);
  menu.node.append(picker);
  return menu.node;
}

/** @param {Context} context @param {Work} work @param {Openers} openers @param {Commands} commands @param {AbortSignal} signal */
export function bar({ lesson, setting, goTo }, work, openers, commands, signal) {
  const buttons = lesson.stops.map((stop, i) =>
    el("button", { type: "button", onclick: () => goTo(stop.name) }, `${i + 1} · ${stop.label}`),
  );
  const stops = el("nav", { class: "stops", "aria-label": "Stops" }, ...buttons);
  const count = el("span", { class: "count" });
  const answers = el("button", { type: "button", onclick: commands.handIn }, "Your answers", count);
  const showProgress = () => {
    const { answered, all } = work.progress();
    answers.hidden = all === 0;
    setText(count, `${answered}/${all}`);
  };
  showProgress();
  work.events.addEventListener("answered", showProgress, { signal });
  const present = button("present", "Present", commands.present, "Present");
  present.className = "start-slides";
  const menu = lessonMenu(setting, openers, signal, commands);
  const node = el(
    "div",
    { class: "lesson-bar" },
    stops,
    el("div", { class: "lesson-commands" }, menu, answers, present),
  );

  /** @param {Stop} current */
  const mark = (current) => {
    const shown = buttons[lesson.stops.indexOf(current)];
    for (const each of buttons) each.ariaCurrent = each === shown ? "step" : null;
    stops.scrollLeft = shown.offsetLeft - (stops.clientWidth - shown.offsetWidth) / 2;
  };
  return { node, mark, present };
}
