// A question that a student answers, with its feedback if the lesson has the right answer.

import { el } from "../basics/dom.js";
import { outcomeLine } from "./dialog.js";
import { prose } from "./prose.js";
import {
  conditionItems,
  hasRightChoice,
  hasSolution,
  questionFrame,
  solution,
} from "./question_parts.js";

/** @import {Scene} from "../types.js" */
/** @import {Attempt, Condition, Context, Question} from "./types.js" */
/** @typedef {{isRight: boolean | null, problem: string | null}} NumberCheck Python's. */

/**
 * @typedef {object} Answering What a question asks of its stop.
 * @property {() => string | Attempt | null} read
 * @property {(answer: string | Attempt | null) => void} write
 * @property {(scene: Scene) => void} showScene
 * @property {(isOpen: boolean) => void} onSolutionToggled by the visitor
 */

const NUMBER_CHARACTERS = 100;

/** @param {Context} context @param {Question} question @param {string} promptId @param {string} value */
function choiceField(context, question, promptId, value) {
  const inputs = question.choices.map(({ text }) =>
    el("input", { type: "radio", name: promptId, value: text, checked: text === value }),
  );
  const labels = question.choices.map(({ label }, i) =>
    el("label", {}, inputs[i], prose(context, label, "span")),
  );
  const attributes = { class: "options", role: "radiogroup", "aria-labelledby": promptId };
  return {
    node: el("div", attributes, ...labels),
    value: () => inputs.find((input) => input.checked)?.value ?? "",
    lock: () => {
      for (const input of inputs) input.disabled = true;
    },
  };
}

/** @param {Context} context @param {Question} question @param {string} promptId @param {string} value */
function typedField({ setting }, question, promptId, value) {
  const common = { "aria-labelledby": promptId, autocomplete: "off" };
  const node =
    question.kind === "number"
      ? el("input", { ...common, type: "text", placeholder: "A number", spellcheck: "false" })
      : el("textarea", { ...common, rows: 1, placeholder: "Your answer" });
  node.maxLength = question.kind === "number" ? NUMBER_CHARACTERS : setting.limits.characters;
  node.value = value;
  const lock = () => {
    node.readOnly = true;
  };
  return { node, value: () => node.value, lock };
}

/** @param {Context} context @param {Question} question @param {Answering} answering */
function solutionDrawer(context, question, answering) {
  const onclick = () => answering.onSolutionToggled(!node.open);
  const summary = el("summary", { onclick }, "Show the answer");
  const node = el("details", { hidden: !hasSolution(question) }, summary);
  node.append(solution(context, question));
  return node;
}

/** A choice, a number or free text. @param {Context} context @param {Question} question @param {Answering} answering */
function writtenQuestion(context, question, answering) {
  const { node, promptId } = questionFrame(context, question);
  const saved = /** @type {string | null} */ (answering.read());
  const makeField = question.kind === "choice" ? choiceField : typedField;
  const field = makeField(context, question, promptId, saved ?? "");
  const feedback = outcomeLine();
  const drawer = solutionDrawer(context, question, answering);
  node.append(field.node, feedback.node, drawer);

  /** @param {boolean} isRight */
  const judged = (isRight) => {
    feedback.say(isRight ? "right" : "wrong", isRight ? "Right." : "Not right.");
    drawer.open = true;
  };
  /** @returns {Promise<boolean>} whether there is an answer that can be read */
  const giveFeedback = async () => {
    const text = field.value();
    if (text.trim() === "") return false;
    if (question.kind === "choice" && hasRightChoice(question)) {
      judged(question.choices.some((choice) => choice.isRight && choice.text === text));
    } else if (question.kind === "number") {
      /** @type {NumberCheck} */
      const check = await context.requests.ask("number", { text, right: question.number });
      if (field.value() !== text) return false;
      if (check.problem !== null) feedback.say("wrong", check.problem);
      else if (check.isRight !== null) judged(check.isRight);
      return check.problem === null;
    }
    return true;
  };
  field.node.addEventListener("input", () => feedback.say("neutral", ""));

  const lock = () => {
    field.lock();
    node.querySelector(".question-number")?.append(", confirmed");
  };

  if (!question.isPrediction) {
    field.node.addEventListener("input", () => answering.write(field.value()));
    field.node.addEventListener("change", giveFeedback);
  } else if (saved === null) {
    const confirm = async () => {
      if (field.value().trim() === "") return feedback.say("wrong", "Make a prediction first.");
      if (!(await giveFeedback())) return;
      lock();
      drawer.hidden = !hasSolution(question);
      node.tabIndex = -1;
      node.focus({ preventScroll: true });
      button.remove();
      answering.write(field.value());
    };
    const attributes = { type: "button", class: "primary", onclick: confirm };
    const button = el("button", attributes, "Confirm my prediction");
    drawer.hidden = true;
    field.node.after(button);
    node.addEventListener("keydown", ({ key, target }) => {
      if (key === "Enter" && target instanceof HTMLInputElement && button.isConnected) confirm();
    });
  } else {
    lock();
  }
  if (saved !== null) giveFeedback();
  return { node, drawer, onRun: () => {} };
}

/** Its answer is the last figure that met it, or else the last that was tried. @param {Context} context @param {Question} question @param {Answering} answering */
function goalQuestion(context, question, answering) {
  const { node } = questionFrame(context, question);
  const kept = () => /** @type {Attempt | null} */ (answering.read());
  const list = el("ul", { class: "conditions" });
  const feedback = outcomeLine();
  const onclick = () => answering.showScene(/** @type {Attempt} */ (kept()).scene);
  const restore = el("button", { type: "button", class: "link", hidden: true, onclick }, "Show it");
  const drawer = solutionDrawer(context, question, answering);
  node.append(list, el("div", { class: "goal-state" }, feedback.node, restore), drawer);

  /** @param {Scene} scene @param {Condition[]} conditions @param {boolean} isEdited */
  const onRun = (scene, conditions, isEdited) => {
    const [met, wasMet] = [conditions.every((each) => each.met), kept()?.met ?? false];
    if (met || (isEdited && !wasMet)) answering.write({ scene, met });
    list.replaceChildren(...conditionItems(conditions));
    restore.hidden = met || !wasMet;
    if (met) feedback.say("right", "Met. This figure is your answer.");
    else if (wasMet) feedback.say("right", "Met by an earlier figure.");
    else feedback.say("neutral", "Not met yet. Change the figure.");
    if (met && !wasMet) drawer.open = true;
  };
  return { node, drawer, onRun };
}

/** @param {Context} context @param {Question} question @param {Answering} answering */
export function answerable(context, question, answering) {
  return (question.kind === "goal" ? goalQuestion : writtenQuestion)(context, question, answering);
}
