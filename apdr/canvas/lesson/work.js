// A student's work on one lesson: their name, answers and edited figures, kept in the browser.
// Python's reader of the file that it becomes is lessons/answers.py.

import { same } from "../state/store.js";
import { questionsOf } from "./outline.js";

/** @import {Scene} from "../types.js" */
/** @import {Attempt, Lesson, Question, Stop} from "./types.js" */
/** @typedef {{name: string, answers: Record<string, string | Attempt>, figures: Record<string, Scene>}} Saved */

const FORMAT = 1;

/** What the browser would not store. It lasts until the page is closed. @type {Map<string, string | null>} */
const unstored = new Map();

/** An answer holds only while this part of the lesson stays as it was. @param {Stop} stop @param {Question} [question] */
function basis({ figure }, question) {
  if (question && question.kind !== "goal") return question.kind === "choice" ? "choice" : "typed";
  return [figure?.scene, figure?.change, question?.goal ?? null];
}

export class Work {
  /** It is kept by the lesson's title, an entry for each answer, so two tabs lose nothing. @param {Lesson} lesson */
  constructor(lesson) {
    this.lesson = lesson;
    this.prefix = `apdr-work ${JSON.stringify(lesson.title)} `;
    /** Sends "answered" when an answer changes, and "unstored" if the browser will not keep the work. */
    this.events = new EventTarget();
  }

  /** @param {string} name @returns {any} */
  read(name) {
    const key = this.prefix + name;
    try {
      return JSON.parse((unstored.has(key) ? unstored.get(key) : localStorage.getItem(key)) ?? "");
    } catch {
      return null;
    }
  }

  /** @param {string} name @param {unknown} value null removes it */
  write(name, value) {
    const key = this.prefix + name;
    try {
      if (value === null) localStorage.removeItem(key);
      else localStorage.setItem(key, JSON.stringify(value));
      unstored.delete(key);
    } catch {
      unstored.set(key, JSON.stringify(value));
      this.events.dispatchEvent(new Event("unstored"));
    }
  }

  /** @returns {string} */
  name() {
    return this.read("name") ?? "";
  }

  /** @param {string} name */
  setName(name) {
    this.write("name", name);
  }

  /** @param {Stop} stop @param {Question} question @returns {string | Attempt | null} */
  answer(stop, question) {
    const kept = this.read(`answer ${question.id}`);
    if (!kept || !same(kept.basis, basis(stop, question))) return null;
    const isOffered = question.choices.some(({ text }) => text === kept.value);
    return question.kind !== "choice" || isOffered ? kept.value : null;
  }

  /** @param {Stop} stop @param {Question} question @param {string | Attempt | null} value */
  setAnswer(stop, question, value) {
    const isEmpty = value === null || (typeof value === "string" && value.trim() === "");
    this.write(`answer ${question.id}`, isEmpty ? null : { basis: basis(stop, question), value });
    this.events.dispatchEvent(new Event("answered"));
  }

  /** The stop's scene, if the student has changed it. @param {Stop} stop @returns {Scene | null} */
  scene(stop) {
    const kept = this.read(`figure ${stop.name}`);
    return kept && same(kept.basis, basis(stop)) ? kept.value : null;
  }

  /** @param {Stop} stop @param {Scene | null} value */
  setScene(stop, value) {
    const isEdited = value !== null && !same(value, stop.figure?.scene);
    this.write(`figure ${stop.name}`, isEdited ? { basis: basis(stop), value } : null);
  }

  /** Those of the stop's questions that have no answer yet, or are goals that are not met. @param {Stop} stop */
  open(stop) {
    return questionsOf(stop).filter((question) => {
      const answer = this.answer(stop, question);
      return answer === null || (typeof answer === "object" && !answer.met);
    });
  }

  /** Whether the stop's run is still to be predicted. @param {Stop} stop */
  awaitsPrediction(stop) {
    return this.open(stop).some((question) => question.isPrediction);
  }

  /** How many questions are no longer open, and how many there are. */
  progress() {
    const { stops } = this.lesson;
    const all = stops.flatMap(questionsOf).length;
    return { answered: all - stops.flatMap((stop) => this.open(stop)).length, all };
  }

  /** All of it. @param {Saved} saved */
  replace({ name, answers, figures }) {
    const [answerOf, sceneOf] = [
      new Map(Object.entries(answers)),
      new Map(Object.entries(figures)),
    ];
    this.setName(name);
    for (const stop of this.lesson.stops) {
      this.setScene(stop, sceneOf.get(stop.name) ?? null);
      for (const question of questionsOf(stop)) {
        this.setAnswer(stop, question, answerOf.get(question.id) ?? null);
      }
    }
  }

  /** The file that the student hands in. It holds no result, as marking would trust none. */
  fileText() {
    const [answers, figures] = [new Map(), new Map()];
    for (const stop of this.lesson.stops) {
      if (this.scene(stop)) figures.set(stop.name, this.scene(stop));
      for (const question of questionsOf(stop)) {
        const answer = this.answer(stop, question);
        if (answer) answers.set(question.id, typeof answer === "string" ? answer : answer.scene);
      }
    }
    const file = {
      format: FORMAT,
      name: this.name().trim(),
      lesson: this.lesson.title,
      answers: Object.fromEntries(answers),
      figures: Object.fromEntries(figures),
    };
    return `${JSON.stringify(file, null, 1)}\n`;
  }
}
