// Finding things in a lesson.

/** @import {Lesson, Prose, Question, Stop} from "./types.js" */

/** Released links give a stop of the first lesson by its place in this list, which has no "bound". */
const NUMBERED = "reflect shadow oracle epsilon descent disjoint zigzag pays".split(" ");

/** @param {Stop["parts"][number]} part @returns {part is {question: Question}} */
export const isQuestion = (part) => typeof part === "object" && "question" in part;

/** @param {Stop} stop */
export const questionsOf = (stop) => stop.parts.filter(isQuestion).map((part) => part.question);

/** Its place among all the lesson's questions, from 1. @param {Lesson} lesson @param {Question} question */
export const numberOf = (lesson, question) =>
  lesson.stops.flatMap(questionsOf).indexOf(question) + 1;

/** Its questions, and the stretches of prose around them. @param {Stop} stop @returns {(Prose | Question)[]} */
export function sectionsOf(stop) {
  /** @type {(Prose | Question)[]} */
  const sections = [];
  for (const part of stop.parts) {
    const last = sections.at(-1);
    if (isQuestion(part)) sections.push(part.question);
    else if (Array.isArray(last)) last.push(part);
    else sections.push([part]);
  }
  return sections;
}

/**
 * The stop that a link asks for, by name or by number; the first, if there is no such stop.
 * @param {Lesson} lesson @param {string} wanted @param {boolean} isBuiltIn whether it is the lesson "apdr"
 */
export function linkedStop({ stops }, wanted, isBuiltIn) {
  const named = (/** @type {string | undefined} */ name) =>
    stops.find((stop) => stop.name === name);
  if (!/^[1-9]\d*$/.test(wanted)) return named(wanted) ?? stops[0];
  const numbered = isBuiltIn ? named(NUMBERED[+wanted - 1]) : stops[+wanted - 1];
  return named(wanted) ?? numbered ?? stops[0];
}
