// One lesson in a player. The address says which stop is open, and whether as slides.

import { el } from "../basics/dom.js";
import { download, fileStem } from "../basics/transfer.js";
import { bar } from "./bar.js";
import { Figures } from "./figures.js";
import { handInDialog } from "./hand_in.js";
import { printAsHandout } from "./handout.js";
import { homeworkDialog } from "./homework.js";
import { markingDialog } from "./marking.js";
import { linkedStop } from "./outline.js";
import { present } from "./slides.js";
import { addressOf } from "./sources.js";
import { stopView } from "./stop.js";
import { Work } from "./work.js";

/** @import {Commands, Openers} from "./bar.js" */
/** @import {Context, Stop} from "./types.js" */

const UNSTORED =
  "This browser is not keeping your answers. Download them, under Your answers, before you leave.";

/** On a phone, or below a long text, the new heading may be off the screen. @param {HTMLElement} top @param {HTMLElement} heading */
function bringIntoView(top, heading) {
  heading.focus({ preventScroll: true });
  if (top.getBoundingClientRect().top < 0)
    top.scrollIntoView({ block: "start", behavior: "instant" });
}

export class LessonView {
  /**
   * @param {HTMLElement} parent
   * @param {Omit<Context, "figures" | "goTo">} shared
   * @param {{text: string, warn: (words: string) => void} & Openers} player
   * @param {AbortSignal} signal removes it
   */
  constructor(parent, shared, player, signal) {
    const { host, setting, requests, lesson } = shared;
    const figures = new Figures(host, setting.config, requests, lesson);
    /** @type {Context} */
    this.context = { ...shared, figures, goTo: (name) => this.goTo(name) };
    this.work = new Work(lesson);
    this.work.events.addEventListener("unstored", () => player.warn(UNSTORED), { once: true });
    this.stop = lesson.stops[0];
    /** What is on show: a stop on the page, or the slides. @type {{isSlides: boolean, end: AbortController} | null} */
    this.shown = null;
    this.place = el("div");
    this.node = el("div", {}, el("style", {}, shared.formulas.css));

    const print = printAsHandout(this.context, signal);
    /** @type {Commands} */
    const commands = {
      download: () =>
        download(`${fileStem(lesson.title) || "lesson"}.md`, player.text, "text/markdown"),
      print,
      setHomework: () => homeworkDialog(this.node, this.context),
      mark: () => markingDialog(this.node, this.context),
      handIn: () => this.handIn(),
      present: () => this.setAddress({ view: "present" }, false),
    };
    this.bar = bar(this.context, this.work, player, commands, signal);
    this.node.append(this.bar.node, this.place);
    parent.append(this.node);

    /** @param {KeyboardEvent} event */
    const printAtShortcut = (event) => {
      if (event.key !== "p" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      print();
    };
    addEventListener("keydown", printAtShortcut, { signal, capture: true });
    signal.addEventListener("abort", () => {
      this.shown?.end.abort();
      this.node.remove();
    });
  }

  /** @param {File} [dropped] */
  handIn(dropped) {
    handInDialog(this.node, this.context, this.work, () => this.showStop(false), dropped);
  }

  /** @param {string} name */
  goTo(name) {
    if (name !== this.stop.name) this.setAddress({ stop: name }, true);
  }

  /** Change the address, and follow it. @param {Record<string, string>} parameters @param {boolean} isStep */
  setAddress(parameters, isStep) {
    const all = { stop: this.stop.name, ...parameters };
    this.writeAddress(all, isStep);
    this.follow(new URLSearchParams(all), true);
  }

  /** @param {Record<string, string>} parameters @param {boolean} isStep */
  writeAddress(parameters, isStep) {
    const { host, source, setting } = this.context;
    host.setAddress(addressOf(source, setting, parameters), isStep);
  }

  /** @param {URLSearchParams} query @param {boolean} byVisitor on this page, rather than by the history */
  follow(query, byVisitor = false) {
    const { lesson, source } = this.context;
    const isBuiltIn = "name" in source && source.name === "apdr";
    const stop = linkedStop(lesson, query.get("stop") ?? "", isBuiltIn);
    const [isSlides, wasSlides] = [query.get("view") === "present", this.shown?.isSlides];
    if (stop === this.stop && isSlides === wasSlides) return;
    this.stop = stop;
    if (isSlides) return this.showSlides();
    const heading = this.showStop(query.get("answer") === stop.name);
    if (wasSlides) this.bar.present.focus({ preventScroll: true });
    else if (byVisitor) bringIntoView(this.node, heading);
  }

  /** @param {boolean} isSlides @returns {AbortSignal} */
  replaceShown(isSlides) {
    this.shown?.end.abort();
    this.shown = { isSlides, end: new AbortController() };
    this.node.hidden = isSlides;
    return this.shown.end.signal;
  }

  /** @param {boolean} showsSolutions */
  showStop(showsSolutions) {
    const { name } = this.stop;
    const options = {
      showsSolutions,
      onSolutionToggled: (/** @type {boolean} */ isOpen) =>
        this.writeAddress(isOpen ? { stop: name, answer: name } : { stop: name }, false),
      handIn: () => this.handIn(),
    };
    const view = stopView(this.context, this.stop, this.work, options, this.replaceShown(false));
    this.place.replaceChildren(view.node);
    this.bar.mark(this.stop);
    view.drawFigure();
    return view.heading;
  }

  showSlides() {
    const { lesson, source } = this.context;
    const isStudent = !lesson.hasAnswers && !("file" in source);
    const player = {
      keepsHidden: (/** @type {Stop} */ stop) => isStudent && this.work.awaitsPrediction(stop),
      onStop: (/** @type {Stop} */ stop) => {
        this.stop = stop;
        this.writeAddress({ stop: stop.name, view: "present" }, false);
      },
      leave: () => this.setAddress({}, false),
    };
    this.place.replaceChildren();
    present(this.context, this.stop, player, this.replaceShown(true));
  }
}
