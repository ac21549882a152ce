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

/** The run is hidden until the stop's last prediction has been asked. @param {Stop} stop @returns {Slide[]} */
function slidesOf(stop) {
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
    if (section === lastPrediction) {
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

/** @param {Lesson} lesson @returns {Slide[]} */
export function slideOrder({ intro, stops }) {
  return [{ stop: null, section: intro, hidesRun: false }, ...stops.flatMap(slidesOf)];
}
