// Builds a lesson's player, which shows the lesson that the address names, or a file that is opened.
// `PlayerHost` in types.js is all that it asks of a host.

import { el } from "../basics/dom.js";
import { shell } from "../basics/shell.js";
import { acceptDrops } from "../basics/transfer.js";
import { same } from "../state/store.js";
import { lessonMenu } from "./bar.js";
import { causeOf } from "./dialog.js";
import { loadFormulas } from "./formulas.js";
import { LessonView } from "./lesson_view.js";
import { formulaFaults, withMacros } from "./macros.js";
import { noticeArea } from "./notice.js";
import { KINDS, Requests } from "./requests.js";
import { addressedSource, addressOf, fileSource, keepLinked, keepOpened } from "./sources.js";

/** @import {Fault, Lesson, PlayerHost, Setting, Source} from "./types.js" */
/** @typedef {{lesson: Lesson, text: string, warnings: Fault[]}} Reading */

/** After an edit, the stop that was open: by its name, or else by its place. @param {LessonView | null} view @param {Lesson} edited */
function sameStop(view, edited) {
  if (view === null) return edited.stops[0];
  const { lesson, source } = view.context;
  const named = edited.stops.find(({ name }) => name === view.stop.name);
  if (lesson.title !== edited.title) return ("file" in source && named) || edited.stops[0];
  return named ?? edited.stops[lesson.stops.indexOf(view.stop)] ?? edited.stops[0];
}

export class Player {
  /** @param {PlayerHost} host @param {Setting} setting @param {AbortSignal} signal removes it */
  constructor(host, setting, signal) {
    this.host = host;
    this.setting = setting;
    this.signal = signal;
    this.requests = new Requests(host, signal);
    this.notice = noticeArea();
    this.node = el("div", { class: "player", "aria-busy": "true" }, this.notice.node);
    /** @type {LessonView | null} */
    this.view = null;
    this.shown = new AbortController();
    /** The lesson that was last asked for. An earlier one that comes late is dropped. @type {Source | null} */
    this.wanted = null;

    signal.addEventListener("abort", () => this.shown.abort());
    shell(host, this.node, signal);
    acceptDrops(this.node, ([file]) => {
      if (/\.json$/i.test(file.name) && this.view) this.view.handIn(file);
      else this.openFile(file);
    });
    // A host's own shortcuts cannot see into a shadow root: Streamlit would rerun at a typed "r".
    for (const type of ["keydown", "keyup"]) {
      this.node.addEventListener(type, (event) => event.stopPropagation());
    }
    this.followAddress();
  }

  /** @param {any} reply */
  receive(reply) {
    const kind = KINDS.find((each) => each in reply);
    if (kind) this.requests.receive(kind, reply[kind]);
    else if ("report" in reply) this.view?.context.figures.receiveRun(reply);
  }

  async followAddress() {
    const { source, problem } = addressedSource(this.setting);
    if (!same(source, this.view?.context.source)) {
      if (same(source, this.wanted)) return;
      const name = "word" in source ? "The lesson in this link" : "The lesson";
      const reading = await this.read(source, name);
      if (reading === null) return this.offerOthers();
      await this.show(source, reading);
    } else {
      this.wanted = source;
    }
    if (problem) this.notice.show("fault", problem);
    this.view?.follow(new URLSearchParams(location.search));
  }

  /** @param {Source} source */
  async openFromMenu(source) {
    const reading = await this.read(source, "The lesson");
    if (reading !== null) await this.showAt(source, reading, reading.lesson.stops[0].name);
  }

  /** If it has faults, the lesson on show stays. @param {File} file */
  async openFile(file) {
    this.notice.show("progress", `Opening ${file.name}…`);
    const source = await fileSource(file, this.setting).catch(() => null);
    if (source === null)
      return this.notice.show("fault", `The browser could not read ${file.name}.`);
    const reading = await this.read(source, file.name);
    if (reading === null) return;
    keepOpened(source);
    await this.showAt(source, reading, sameStop(this.view, reading.lesson).name);
    if (this.view === null) return;
    const { formulas, lesson } = this.view.context;
    const warnings = [...reading.warnings, ...formulaFaults(formulas, lesson)];
    if (warnings.length > 0) {
      this.notice.show("warning", `${file.name} is open, with warnings.`, warnings);
    }
  }

  /** @param {Source} source @param {string} name for a notice @returns {Promise<Reading | null>} */
  async read(source, name) {
    this.wanted = source;
    loadFormulas(this.host.katex);
    const asked = this.requests.ask("lesson", { task: "read", source });
    const part = await asked.catch((error) => ({
      faults: [{ line: null, message: `It failed: ${causeOf(error)}.` }],
    }));
    if (this.wanted !== source) return null;
    if (!part.faults) return part;
    this.wanted = this.view?.context.source ?? null;
    this.notice.show("fault", `${name} could not be opened.`, part.faults);
    return null;
  }

  /** @param {Source} source @param {Reading} reading @param {string} stop */
  async showAt(source, reading, stop) {
    const address = addressOf(source, this.setting, { stop });
    this.host.setAddress(address, address !== location.search + location.hash);
    await this.show(source, reading);
    this.view?.follow(new URLSearchParams({ stop }));
  }

  /** @param {Source} source @param {Reading} reading */
  async show(source, { lesson, text }) {
    const { host, setting, requests } = this;
    const formulas = withMacros(await loadFormulas(host.katex), lesson);
    if (this.signal.aborted) return;
    if ("word" in source) keepLinked(lesson.title, source.word);
    const shared = { host, setting, requests, formulas, lesson, source };
    const warn = (/** @type {string} */ words) => this.notice.show("warning", words);
    this.notice.clear();
    this.view = new LessonView(this.node, shared, { ...this.openers(), text, warn }, this.clear());
  }

  /** With no lesson on show, the menu is still there to open another. */
  offerOthers() {
    if (this.view !== null || this.wanted !== null) return;
    const signal = this.clear();
    const menu = lessonMenu(this.setting, this.openers(), signal);
    this.node.append(menu);
    signal.addEventListener("abort", () => menu.remove());
  }

  openers() {
    return {
      open: (/** @type {Source} */ source) => this.openFromMenu(source),
      openFile: (/** @type {File} */ file) => this.openFile(file),
    };
  }

  /** Remove what is on show. @returns {AbortSignal} for what takes its place */
  clear() {
    this.shown.abort();
    this.shown = new AbortController();
    this.node.ariaBusy = "false";
    return this.shown.signal;
  }
}
