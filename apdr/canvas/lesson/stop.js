// One stop on the page: its text and questions, beside its figure.

import { el } from "../basics/dom.js";
import { figureArea } from "./figure_area.js";
import { sectionsOf } from "./outline.js";
import { prose } from "./prose.js";
import { answerable } from "./question.js";

/** @import {RunReply} from "../types.js" */
/** @import {Context, Question, Stop} from "./types.js" */
/** @import {Work} from "./work.js" */

/**
 * @typedef {object} StopOptions
 * @property {boolean} showsSolutions
 * @property {(isOpen: boolean) => void} onSolutionToggled
 * @property {() => void} handIn
 */

/** @param {Context} context @param {Stop} stop @param {Work} work @param {() => void} handIn */
function footer({ lesson, goTo }, stop, work, handIn) {
  const place = lesson.stops.indexOf(stop);
  const [previous, next] = [lesson.stops[place - 1], lesson.stops[place + 1]];
  const node = el("div", { class: "stop-footer" });
  if (previous) {
    node.append(el("button", { type: "button", onclick: () => goTo(previous.name) }, "Previous"));
  }
  const onward = { type: "button", class: "primary" };
  if (next) {
    const words = el("span", {}, `Next: ${next.label}`);
    node.append(el("button", { ...onward, onclick: () => goTo(next.name) }, words));
  } else if (work.progress().all > 0 && !lesson.hasAnswers) {
    node.append(el("button", { ...onward, onclick: handIn }, "Hand in…"));
  }
  return node;
}

/**
 * Call `drawFigure` once the node is on the page.
 * @param {Context} context @param {Stop} stop @param {Work} work @param {StopOptions} options @param {AbortSignal} signal
 */
export function stopView(context, stop, work, options, signal) {
  const { lesson } = context;
  /** @type {Map<string, ReturnType<typeof answerable>>} */
  const questions = new Map();
  const onRun = (/** @type {RunReply} */ { scene, report }) => {
    for (const [id, conditions] of Object.entries(report.goals)) {
      questions.get(id)?.onRun(scene, conditions, area?.isEdited(scene) ?? false);
    }
  };
  const area = stop.figure && figureArea(context, stop, work, onRun, signal);

  /** @param {Question} question */
  const ask = (question) => {
    const view = answerable(context, question, {
      read: () => work.answer(stop, question),
      write: (answer) => work.setAnswer(stop, question, answer),
      showScene: (scene) => area?.showScene(scene),
      onSolutionToggled: options.onSolutionToggled,
    });
    if (options.showsSolutions) view.drawer.open = true;
    questions.set(question.id, view);
    return view.node;
  };

  // On a phone the figure goes between these two: after the first prose, before the first question.
  const lead = el("div", { class: "lead" });
  const rest = el("div", { class: "rest" });
  const heading = prose(context, stop.heading, "h2");
  heading.tabIndex = -1;
  if (heading.textContent !== lesson.title) lead.append(el("h1", {}, lesson.title));
  if (stop === lesson.stops[0] && lesson.intro.length > 0) {
    lead.append(el("div", { class: "intro" }, prose(context, lesson.intro)));
  }
  lead.append(heading);
  for (const [place, section] of sectionsOf(stop).entries()) {
    if (!Array.isArray(section)) rest.append(ask(section));
    else (place === 0 ? lead : rest).append(prose(context, section));
  }
  const node = el("article", { class: area ? "stop with-figure" : "stop" }, lead);
  if (area) node.append(area.node);
  node.append(rest, footer(context, stop, work, options.handIn));
  return { node, heading, drawFigure: () => area?.draw() };
}
