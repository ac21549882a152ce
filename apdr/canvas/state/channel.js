// Asking Python for runs. The browser owns the scene; one request is in flight, and the latest wins.
// Python sets a scene by raising its revision. A reply that does not come is asked for again.

import { bytes } from "../basics/bytes.js";
import { newId } from "./awaited.js";
import { ANY } from "./playhead.js";
import { same } from "./store.js";

/** @import {Action, RunReport, Host, Point, Run, RunReply, State} from "../types.js" */
/** @import {Snapshot, Store} from "./store.js" */

const PATIENCE_MS = 2000;
const SETTLED_MS = 150;
/** An edit is not drawn without its run, if runs have been coming this soon. */
const QUICK_REPLY_MS = 30;

/** Reads the columns of rows of float64 in base 64. @param {string} packed @param {number} width */
function unpack(packed, width) {
  const values = new Float64Array(bytes(packed).buffer);
  const rows = Array.from({ length: values.length / width }, (_, i) => width * i);
  return {
    numbers: (/** @type {number} */ at) => rows.map((row) => values[row + at]),
    points: (/** @type {number} */ at) =>
      rows.map((row) => /** @type {Point} */ ([values[row + at], values[row + at + 1]])),
  };
}

/** A row of the scene's run is x, y_A, y_B and the gap; for a pinned run's, see pinned.py. @param {RunReport} report @returns {Run} */
export function toRun(report) {
  const { points, numbers } = unpack(report.trace, 7);
  const own = { x: points(0), a: points(2), b: points(4), gaps: numbers(6) };
  const pinned = report.pinned.map((run) => {
    if (run.path === "zigzag") {
      const columns = unpack(run.trace, 5);
      const [a, b] = [columns.points(0), columns.points(2)];
      return { ...run, x: [own.x[0], ...b.slice(0, -1)], a, b, gaps: columns.numbers(4) };
    }
    const columns = unpack(run.trace, 3);
    return { ...run, x: columns.points(0), a: [], b: [], gaps: columns.numbers(2) };
  });
  return { ...report, id: newId(), own, pinned };
}

/** @param {RunReply} reply @returns {Snapshot} */
const snapshotOf = ({ scene, pins }) => ({ scene, pins });

/** What a reply is about, in the form of `Channel.question`. @param {RunReply} reply */
function questionOf({ scene, pins, report, showMap, cost }) {
  const closeup = report.closeup ? { k: report.closeup.k, side: report.closeup.side } : null;
  return JSON.stringify({ scene, pins, closeup, showMap, cost });
}

/** How a newly set scene is first shown. @param {RunReply} reply @returns {Partial<State>} */
export function openingState({ viewOptions: { mode, k, side, frame, present } }) {
  const follow = mode === "run" ? k === null : mode === "inside" && frame === null;
  const playhead = {
    k: k ?? 1,
    frame: frame ?? 0,
    blend: 0,
    follow,
    picked: k !== null,
    playing: false,
  };
  return { mode, side, present, ...playhead, tool: null, pivots: {} };
}

export class Channel {
  /** @param {Store} store @param {Host["post"]} post @param {Host["isReliable"]} [isReliable] */
  constructor(store, post, isReliable = false) {
    this.store = store;
    this.post = post;
    this.isReliable = isReliable;
    /** @type {{seq: string, action: Action | null, sentAt: number} | null} */
    this.inFlight = null;
    /** The last question that was sent, or that Python answered unasked, as JSON. */
    this.asked = "";
    /** The question of the run on show, as JSON. */
    this.answered = "";
    /** To be sent with the next request. @type {Action | null} */
    this.action = null;
    this.retries = 0;
    this.retryTimer = 0;
    this.roundTrip = Infinity;
    /** A question that waits behind the one in flight, and the timer that will send it. */
    this.queued = { question: "", timer: 0 };
    store.lifetime.signal.addEventListener("abort", () => this.clearTimers());
  }

  clearTimers() {
    clearTimeout(this.retryTimer);
    clearTimeout(this.queued.timer);
  }

  /** The part of the state that decides the run and the exports. */
  question() {
    const { scene, pins, mode, k, side, showMap, cost } = this.store.state;
    return { scene, pins, closeup: mode === "inside" ? { k, side } : null, showMap, cost };
  }

  /** Whether the state is still the one that was last asked about. */
  isCurrent() {
    return JSON.stringify(this.question()) === this.asked;
  }

  /** Whether the run on show, and the link that came with it, are those of the state. */
  isAnswered() {
    return JSON.stringify(this.question()) === this.answered;
  }

  /** Ask what is new. During a slow run, that waits until the edits pause. */
  sync() {
    const question = JSON.stringify(this.question());
    if (this.inFlight === null) {
      if (this.action || question !== this.asked) this.send();
    } else if (question !== this.queued.question) {
      clearTimeout(this.queued.timer);
      const timer = question === this.asked ? 0 : setTimeout(() => this.send(), SETTLED_MS);
      this.queued = { question, timer };
    }
  }

  /** Have Python change the scene. @param {Action} action */
  perform(action) {
    this.action = action;
    this.sync();
  }

  send(again = false) {
    this.clearTimers();
    const question = this.question();
    const { action } = this;
    const seq = newId();
    this.action = null;
    this.asked = JSON.stringify(question);
    this.queued.question = this.asked;
    this.inFlight = { seq, action, sentAt: performance.now() };
    if (this.roundTrip < QUICK_REPLY_MS) this.store.awaitRun(QUICK_REPLY_MS);
    const request = { ...question, action, seq, revision: this.store.memory.revision };
    this.post({ request }, again);
    const patience = PATIENCE_MS * Math.min(2 ** this.retries, 4);
    this.retryTimer = setTimeout(() => this.onOverdue(), patience);
  }

  onOverdue() {
    if (!this.isReliable) {
      this.retries++;
      this.resend();
    }
    this.store.set({ waiting: true });
  }

  resend() {
    this.action ??= this.inFlight?.action ?? null;
    this.send(true);
  }

  /**
   * @param {RunReply} reply
   * @returns {boolean} whether Python has set a scene
   */
  receive(reply) {
    const awaited = this.inFlight?.seq === reply.seq;
    if (this.inFlight && awaited) this.roundTrip = performance.now() - this.inFlight.sentAt;
    if (reply.revision > this.store.memory.revision) {
      this.receiveNewScene(reply);
      return true;
    }
    if (!awaited) this.receiveUnrequested(reply);
    else if (reply.error !== null && this.isCurrent()) this.receiveRefusal(reply);
    else this.receiveRun(reply);
    return false;
  }

  /** Python has set a scene, which replaces ours as a step that can be undone. @param {RunReply} reply */
  receiveNewScene(reply) {
    const { store } = this;
    if (!same(snapshotOf(reply), store.snapshot())) store.remember();
    store.memory.revision = reply.revision;
    const view = reply.viewOptions.keep ? this.chosenProjection(reply) : openingState(reply);
    this.asked = questionOf(reply);
    const { showMap, cost } = reply;
    const error = this.errorOf(reply);
    this.show(reply, { ...snapshotOf(reply), showMap, cost, error, ...view });
  }

  /** Our last edit is invalid, so the scene goes back to Python's. @param {RunReply} reply */
  receiveRefusal(reply) {
    const { past } = this.store.memory;
    if (same(past.at(-1), snapshotOf(reply))) past.pop();
    const chosen = this.chosenProjection(reply);
    this.asked = questionOf(reply);
    this.show(reply, { ...snapshotOf(reply), error: this.errorOf(reply), ...chosen });
  }

  /** The run that was asked for. If the scene has changed since, `sync` asks again. @param {RunReply} reply */
  receiveRun(reply) {
    const chosen = this.chosenProjection(reply);
    if (chosen) this.asked = questionOf(reply);
    this.show(reply, { ...chosen });
  }

  /** From a redrawn page, or a new server that knows an older scene or none. @param {RunReply} reply */
  receiveUnrequested(reply) {
    if (this.inFlight !== null) {
      const serverNeverHeardUs = this.retries > 0 && reply.seq === null;
      if (serverNeverHeardUs) this.resend();
      return;
    }
    if (questionOf(reply) === this.answered) return;
    this.asked = questionOf(reply);
    if (this.isCurrent()) this.show(reply, {});
    else this.sync();
  }

  /** The projection that Python chose, if we left the choice to it. @param {RunReply} reply */
  chosenProjection({ report: { closeup } }) {
    if (!closeup || this.store.state.k !== ANY || !this.isCurrent()) return null;
    return { k: closeup.k, side: closeup.side };
  }

  /** Python names a key of the scene; the visitor knows the box they typed in. @param {RunReply} reply */
  errorOf({ error }) {
    return error?.replace(/^[\w.[\]]+(?=:)/, (key) => this.store.typedIn ?? key) ?? null;
  }

  /** End the exchange, and draw the reply's run. @param {RunReply} reply @param {Partial<State>} changes */
  show(reply, changes) {
    this.clearTimers();
    this.answered = questionOf(reply);
    this.inFlight = null;
    this.retries = 0;
    const { report, link, touched, crowded = false } = reply;
    this.store.set({ run: toRun(report), link, touched, crowded, waiting: false, ...changes });
  }
}
