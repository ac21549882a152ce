// The order in which Present shows a lesson.

import { isQuestion, sectionsOf } from "./outline.js";
import { hasSolution } from "./question_parts.js";

/** @import {Lesson, Prose, Question, Stop} from "./types.js" */

/**
 * @typedef {object} Slide
 * @property {Stop | null} stop Null for the title.
 * @property {Prose | Question} section
 * @property {boolean} hidesRun
 * @property {boolean} [playsRun] Whether the next presses play the figure, before the next slide.
 * @property {boolean} [showsSolution]
 */

/** The run is hidden until the stop's last prediction has been asked. @param {Stop} stop @param {boolean} keepsHidden @returns {Slide[]} */
function slidesOf(stop, keepsHidden) {
  const sections = stop.parts.length > 0 ? sectionsOf(stop) : [[]];
  const questions = stop.parts.filter(isQuestion).map(({ question }) => question);
  const lastPrediction = questions.findLast(({ isPrediction }) => isPrediction);
  /** @type {Slide[]} */
  const slides = [];
  /** Solutions wait for the run. @type {Question[]} */
  let unsolved = [];
  let hidesRun = lastPrediction !== undefined;
  for (const section of sections) {
    slides.push({ stop, section, hidesRun, playsRun: slides.length === 0 && !hidesRun });
    if (Array.isArray(section)) continue;
    if (hasSolution(section)) unsolved.push(section);
    if (section === lastPrediction && !keepsHidden) {
      hidesRun = false;
      slides.push({ stop, section, hidesRun, playsRun: true });
    }
    if (hidesRun) continue;
    for (const solved of unsolved)
      slides.push({ stop, section: solved, hidesRun, showsSolution: true });
    unsolved = [];
  }
  return slides;
}

/** @param {Lesson} lesson @param {(stop: Stop) => boolean} [keepsHidden] whether a stop's run is never shown @returns {Slide[]} */
export function slideOrder({ intro, stops }, keepsHidden = () => false) {
  const slides = stops.flatMap((stop) => slidesOf(stop, keepsHidden(stop)));
  return [{ stop: null, section: intro, hidesRun: false }, ...slides];
}
