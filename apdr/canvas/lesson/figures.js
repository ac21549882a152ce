// A lesson's figures. Each is a canvas in a shadow root of its own.

import { el } from "../basics/dom.js";
import { figureControls } from "../controls/editing.js";
import { create } from "../main.js";
import { newId } from "../state/awaited.js";
import { same } from "../state/store.js";
import { questionsOf } from "./outline.js";
import { SharedSession } from "./shared_session.js";

/** @import {Config, Host, RunReply, Scene} from "../types.js" */
/** @import {Requests} from "./requests.js" */
/** @import {Figure, Lesson, PlayerHost, Stop} from "./types.js" */
/** @typedef {ReturnType<typeof create>} Canvas */
/** @typedef {{host: PlayerHost, config: Config, session: SharedSession, hidesRemarks?: boolean}} Shared What the figures of a page have in common. */

/**
 * @typedef {object} Look How a figure is shown.
 * @property {Partial<Config>} [config]
 * @property {string} [css]
 * @property {Partial<Host["theme"]>} [theme]
 * @property {(reply: RunReply) => void} [onRun] is told of the first run, and of each after an edit
 */

/** @param {Stop} stop @returns {Figure} */
const figureOf = (stop) => /** @type {Figure} */ (stop.figure);

/** What Python is to report beside the run. @param {Stop} stop */
function extrasOf(stop) {
  const goals = questionsOf(stop).flatMap(({ id, goal }) => (goal ? [[id, goal]] : []));
  return { descent: figureOf(stop).descent, goals: Object.fromEntries(goals) };
}

/** A reply that shows the sets in the usual view, and will never be played. @param {RunReply} reply @returns {RunReply} */
function withoutRun(reply) {
  const report = { ...reply.report, closeup: null };
  return { ...reply, report, viewOptions: { ...reply.viewOptions, mode: "run", k: 1 } };
}

/**
 * @param {Shared} shared @param {HTMLElement} place @param {Stop} stop @param {RunReply} first @param {Look} look
 * @param {AbortSignal} signal removes it @param {Host["post"]} [post] @returns {Canvas}
 */
function drawFigure(shared, place, stop, first, look, signal, post = () => {}) {
  const { change, slider, region, descent } = figureOf(stop);
  // A budget or a title that changed by itself would count as a change to a locked part.
  const own = { sceneId: newId(), stockTitles: [], stockBudgets: [] };
  const config = { ...shared.config, change, slider, region, descent, ...own, ...look.config };
  if (config.hidesRun) config.change = [];
  // Handles usually wait for the pointer. Those of the one set that may move say which it is.
  const hasOneSet = config.change.includes("a") !== config.change.includes("b");
  const rules = [
    ".shell { height: 100%; }",
    shared.hidesRemarks ? ".aside { display: none; }" : "",
    hasOneSet ? ".app .handle { --presence: 1; }" : "",
    look.css ?? "",
  ];
  const holder = place.appendChild(el("div", { class: "figure-holder" }));
  const host = {
    root: holder.attachShadow({ mode: "open" }),
    css: shared.host.css + rules.join(""),
    theme: { ...shared.host.theme, height: "100%", ...look.theme },
    post,
    isReliable: shared.host.isReliable,
  };
  const reply = { ...(config.hidesRun ? withoutRun(first) : first), config };
  const canvas = create(host, reply, ({ store }) => figureControls(store));
  signal.addEventListener("abort", () => {
    canvas.store.lifetime.abort();
    holder.remove();
  });
  return canvas;
}

/**
 * As `drawFigure`, with Python behind it. Any number may be live at once.
 * @param {Shared} shared @param {HTMLElement} place @param {Stop} stop @param {RunReply} first @param {Look} look @param {AbortSignal} signal
 */
export function drawLiveFigure(shared, place, stop, first, look, signal) {
  let accepted = first;
  // All figures share a session, so the scene that Python holds may be another figure's.
  /** @param {RunReply} reply */
  const receive = (reply) => {
    const { inFlight } = canvas.channel;
    if (signal.aborted || inFlight === null) return;
    if (reply.seq !== inFlight.seq) return canvas.receiveRun({ ...accepted, seq: reply.seq });
    if (reply.error === null) accepted = reply;
    canvas.receiveRun({ ...accepted, seq: reply.seq, error: reply.error });
    look.onRun?.(accepted);
  };
  const send = shared.session.join(receive, signal);
  /** @type {Host["post"]} */
  const post = (message, again) => {
    if ("request" in message) send({ request: { ...message.request, ...extrasOf(stop) } }, again);
  };
  const canvas = drawFigure(shared, place, stop, first, look, signal, post);
  look.onRun?.(first);
  return canvas;
}

/** Those of one lesson, with their first replies. */
export class Figures {
  /** @param {PlayerHost} host @param {Config} config @param {Requests} requests @param {Lesson} lesson */
  constructor(host, config, requests, lesson) {
    this.host = host;
    this.config = config;
    this.requests = requests;
    /** A remark on a run, such as its rate, may be the very answer that some stop asks for. */
    this.hidesRemarks = lesson.stops
      .flatMap(questionsOf)
      .some(({ kind }) => kind === "choice" || kind === "number");
    /** The first reply of each figure as it is written. @type {Map<Stop, Promise<RunReply>>} */
    this.asked = new Map();
    /** Those of them that have come. @type {Map<Stop, RunReply>} */
    this.written = new Map();
    this.session = new SharedSession((message, again) => host.post(message, again));
  }

  /** @param {Stop} stop @param {Scene} scene @returns {Promise<RunReply>} */
  firstReply(stop, scene = figureOf(stop).scene) {
    const ask = () =>
      this.requests.ask("figure", { scene, view: figureOf(stop).view, ...extrasOf(stop) });
    if (!same(scene, figureOf(stop).scene)) return ask();
    let reply = this.asked.get(stop);
    if (reply === undefined) {
      reply = ask();
      this.asked.set(stop, reply);
      reply.then(
        (first) => this.written.set(stop, first),
        () => this.asked.delete(stop),
      );
    }
    return reply;
  }

  /** One by one, so that a figure that is wanted on the screen waits for one at most. @param {Stop[]} stops @param {AbortSignal} signal */
  async fetchAll(stops, signal) {
    for (const stop of stops) {
      if (stop.figure && !signal.aborted) await this.firstReply(stop).catch(() => {});
    }
  }

  /** @param {HTMLElement} place @param {Stop} stop @param {RunReply} first @param {Look} look @param {AbortSignal} signal */
  draw(place, stop, first, look, signal) {
    return drawFigure(this, place, stop, first, look, signal);
  }

  /** @param {HTMLElement} place @param {Stop} stop @param {RunReply} first @param {Look} look @param {AbortSignal} signal */
  drawLive(place, stop, first, look, signal) {
    return drawLiveFigure(this, place, stop, first, look, signal);
  }

  /** @param {RunReply} reply */
  receiveRun(reply) {
    this.session.receive(reply);
  }
}
