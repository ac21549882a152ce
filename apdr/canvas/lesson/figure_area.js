// A stop's live figure as a student has it: with their edits, and the buttons under it.

import { el, when } from "../basics/dom.js";
import { viewParameters } from "../hosts/address.js";
import { togglePlay } from "../state/playhead.js";
import { same } from "../state/store.js";
import { causeOf } from "./dialog.js";
import { numberOf, questionsOf } from "./outline.js";
import { conditionItems } from "./question_parts.js";

/** @import {RunReply, Scene} from "../types.js" */
/** @import {Canvas} from "./figures.js" */
/** @import {Context, Figure, Stop} from "./types.js" */
/** @import {Work} from "./work.js" */

/** A long lesson's later figures are fetched when they are reached, or printed. */
const FETCHED_AHEAD = 20;
const SET_BY_HAND = /** @type {const} */ (["a", "b", "start", "epsilon"]);

/**
 * @param {Context} context @param {Stop} stop @param {Work} work
 * @param {(reply: RunReply) => void} onRun @param {AbortSignal} signal
 */
export function figureArea(context, stop, work, onRun, signal) {
  const { figures, host, setting, lesson } = context;
  const figure = /** @type {Figure} */ (stop.figure);
  const place = el("div", { class: "figure-place" });
  const actions = el("div", { class: "figure-actions" });
  const reset = el("button", { type: "button", onclick: () => showScene(figure.scene) }, "Reset");
  // On a phone the questions are off the screen during a drag.
  const goalsHere = el("div", { class: "goals-here", "aria-hidden": "true" });
  /** @param {RunReply} reply */
  const showRun = (reply) => {
    const goals = questionsOf(stop).filter(({ kind }) => kind === "goal");
    const lines = goals.flatMap((goal) => [
      el("p", { class: "question-number" }, `The goal of question ${numberOf(lesson, goal)}`),
      el("ul", { class: "conditions" }, ...conditionItems(reply.report.goals[goal.id])),
    ]);
    goalsHere.replaceChildren(...lines);
    onRun(reply);
  };
  const isHidden = () => work.awaitsPrediction(stop);
  let [drawn, turns] = [new AbortController(), 0];
  signal.addEventListener("abort", () => drawn.abort());

  /** The theorem's quantity is worth seeing on any scene, unless the scene is an answer. @param {RunReply} first */
  const takesOwnScene = (first) =>
    figure.descent &&
    SET_BY_HAND.every((part) => figure.change.includes(part)) &&
    Object.keys(first.report.goals).length === 0;

  /** @param {Canvas} canvas @param {RunReply} first */
  const addActions = ({ store }, first) => {
    const { playgroundScene } = setting;
    actions.replaceChildren(reset);
    if (playgroundScene && takesOwnScene(first)) {
      const onclick = () => showScene(playgroundScene);
      actions.append(el("button", { type: "button", onclick }, "Use my scene"));
    }
    const open = actions.appendChild(el("a", { "data-page-link": true }, "Open in the Playground"));
    store.painters.push(() => {
      const query = new URLSearchParams(viewParameters(store.state));
      open.href = `${host.pageAddress("Playground")}?${query}`;
    });
    const keep = () => work.setScene(stop, store.state.scene);
    store.listeners.push(when(() => [store.state.scene], keep));
  };

  /** @param {boolean} [plays] */
  const draw = async (plays = false) => {
    const [hidesRun, edited, turn] = [isHidden(), work.scene(stop), ++turns];
    let first;
    try {
      first = await figures.firstReply(stop, hidesRun || !edited ? figure.scene : edited);
    } catch (error) {
      const cause = causeOf(error);
      actions.replaceChildren(el("p", { role: "alert" }, `The figure failed: ${cause}.`), reset);
      return;
    }
    if (turn !== turns || signal.aborted) return;
    const hadFocus = actions.matches(":focus-within");
    drawn.abort();
    drawn = new AbortController();
    if (hidesRun) {
      figures.draw(place, stop, first, { config: { hidesRun } }, drawn.signal);
      actions.replaceChildren(el("p", {}, "The run is hidden until you confirm your prediction."));
    } else {
      const canvas = figures.drawLive(place, stop, first, { onRun: showRun }, drawn.signal);
      addActions(canvas, first);
      if (hadFocus) reset.focus({ preventScroll: true });
      if (plays && !matchMedia("(prefers-reduced-motion: reduce)").matches)
        togglePlay(canvas.store);
    }
    if (!host.isQuick?.()) return;
    const from = lesson.stops.length > FETCHED_AHEAD ? lesson.stops.indexOf(stop) : 0;
    figures.fetchAll(lesson.stops.slice(from, from + FETCHED_AHEAD), drawn.signal);
  };

  /** @param {Scene} scene */
  const showScene = (scene) => {
    work.setScene(stop, scene);
    draw();
  };

  let wasHidden = isHidden();
  const revealIfPredicted = () => {
    if (!wasHidden || isHidden()) return;
    wasHidden = false;
    draw(true);
  };
  work.events.addEventListener("answered", revealIfPredicted, { signal });
  return {
    node: el("div", { class: "figure-area" }, goalsHere, place, actions),
    draw,
    showScene,
    isEdited: (/** @type {Scene} */ scene) => !same(scene, figure.scene),
  };
}
