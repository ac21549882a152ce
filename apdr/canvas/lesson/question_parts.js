// What a question looks like wherever it is shown: on the page, on a slide and on paper.

import { el } from "../basics/dom.js";
import { numberOf } from "./outline.js";
import { prose } from "./prose.js";

/** @import {Condition, Context, Question} from "./types.js" */

/** @param {Question} question */
export const hasRightChoice = ({ choices }) => choices.some(({ isRight }) => isRight);

/** Its number and its words. @param {Context} context @param {Question} question */
export function questionFrame(context, question) {
  const number = numberOf(context.lesson, question);
  const caption = el("p", { class: "question-number" }, `Question ${number}`);
  if (question.isPrediction) caption.append(" · prediction");
  if (question.kind === "goal") caption.append(" · goal");
  const prompt = prose(context, question.prompt);
  prompt.id = `prompt-${number}`;
  const node = el(
    "div",
    {
      class: "question",
      role: "group",
      "aria-label": `Question ${number}`,
      "data-testid": `question-${question.id}`,
    },
    caption,
    prompt,
  );
  return { node, promptId: prompt.id };
}

/** @param {Condition[]} conditions */
export function conditionItems(conditions) {
  return conditions.map(({ text, met }) => {
    const sign = el(
      "span",
      { role: "img", "aria-label": met ? "Met" : "Not met" },
      met ? "✓" : "○",
    );
    return el("li", { class: met ? "met" : "unmet" }, sign, text);
  });
}

/** The choices, with nothing to click. @param {Context} context @param {Question} question @param {boolean} showsRight */
export function choiceList(context, { choices }, showsRight) {
  const items = choices.map(({ label, isRight }) =>
    el("li", { class: showsRight && isRight ? "right" : "" }, prose(context, label, "span")),
  );
  return el("ol", { class: "choice-list" }, ...items);
}

/** @param {Question} question */
export const hasSolution = (question) =>
  hasRightChoice(question) || question.number !== null || question.explanation !== null;

/** The right answer and the explanation, as far as the lesson has them. @param {Context} context @param {Question} question */
export function solution(context, { choices, number, explanation }) {
  const node = el("div", { class: "solution" });
  const right = choices.find(({ isRight }) => isRight);
  if (right) node.append(el("p", {}, el("strong", {}, prose(context, right.label, "span"))));
  if (number !== null) {
    const margin = number.within > 0 ? ` ± ${number.within}` : "";
    node.append(el("p", {}, el("strong", {}, `${number.value}${margin}`.replace(/^-/, "−"))));
  }
  if (explanation !== null) node.append(prose(context, explanation));
  return node;
}
