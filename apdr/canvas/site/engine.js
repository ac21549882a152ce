// Python, for all of a site's pages. An order is kept until it is answered, so none is lost while
// Python starts, or when it has to start again. The workers' side is hosts/worker.js.

import { Downloads } from "./downloads.js";
import { PythonWorker } from "./python_worker.js";

/** @import {Request} from "../types.js" */
/** @import {Order} from "./types.js" */
/** @typedef {{session: string, order: Order, resolve: (reply: any) => void, failures: number}} Unanswered */

const FIRST_WAIT_MS = 1500;
const LONGEST_WAIT_MS = 60_000;
/** An order that Python has stopped on this often may be the cause, and is given up. */
const MOST_FAILURES = 3;

/** @param {Order} order @returns {Request | null} */
const requestIn = (order) =>
  "message" in order && "request" in order.message ? order.message.request : null;

/** A message that has an id is answered with a `PartReply`, under its own key. @param {Order} order */
function failedReply(order) {
  const [[key, content]] = Object.entries("message" in order ? order.message : order);
  if (typeof content?.id !== "string") return null;
  return { [key]: { id: content.id, status: "failed", cause: "Python stopped" } };
}

/** It sends "change" as its state or its progress changes, and "fault" if Python raises an error. */
export class Engine extends EventTarget {
  constructor() {
    super();
    /** @type {"loading" | "ready" | "failed"} */
    this.state = "loading";
    this.hasBeenReady = false;
    this.downloads = new Downloads(() => this.dispatchEvent(new Event("change")));
    /** @type {PythonWorker | null} */
    this.worker = null;
    /** It does the jobs other than runs, so that they delay none. @type {PythonWorker | null} */
    this.helper = null;
    /** By number. @type {Map<number, Unanswered>} */
    this.unanswered = new Map();
    this.count = 0;
    this.lastSent = 0;
    /** The helper's pickled queries, by job. @type {Map<number, Uint8Array>} */
    this.jobs = new Map();
    /** The job that it is doing. @type {number | null} */
    this.job = null;
    this.failures = 0;
    this.retryTimer = 0;
    addEventListener("online", () => this.state === "failed" && this.start());
  }

  /** Start Python, unless it is running or starting. */
  start() {
    if (this.worker) return;
    clearTimeout(this.retryTimer);
    this.worker = new PythonWorker("sessions", this.downloads, {
      ready: () => this.onReady(),
      message: (message) => this.receive(message),
      failure: (cause) => this.onFailure(cause),
    });
    this.setState("loading");
  }

  /**
   * @param {string} session any name; Python keeps a `Session` for each
   * @param {Order} order
   * @returns {Promise<any>} the reply; null if a later order has replaced it, or if a run failed
   */
  ask(session, order) {
    return new Promise((resolve) => {
      const isReady = this.state === "ready";
      const kept = isReady ? order : this.merged(session, order);
      this.unanswered.set(++this.count, { session, order: kept, resolve, failures: 0 });
      if (isReady) this.send(this.count, { session, order });
    });
  }

  /** Whether other jobs leave a drag's runs undisturbed. */
  hasHelper() {
    return this.helper?.isReady ?? false;
  }

  /** Until Python is ready, a run takes the place of the last, and its action. @param {string} session @param {Order} order @returns {Order} */
  merged(session, order) {
    const request = requestIn(order);
    if (request === null) return order;
    const action = this.withdrawRun(session)?.action ?? null;
    return { message: { request: { ...request, action: request.action ?? action } } };
  }

  /** Drop a session's request for a run, while Python is not ready. @param {string} session */
  withdrawRun(session) {
    let last = null;
    for (const [number, each] of this.unanswered) {
      if (each.session !== session || requestIn(each.order) === null) continue;
      last = requestIn(each.order);
      this.unanswered.delete(number);
      each.resolve(null);
    }
    return last;
  }

  /** @param {number} number @param {{session: string, order: Order}} unanswered */
  send(number, { session, order }) {
    this.lastSent = number;
    this.worker?.post({ number, session, order: JSON.stringify(order) });
  }

  onReady() {
    this.hasBeenReady = true;
    for (const [number, each] of this.unanswered) this.send(number, each);
    this.setState("ready");
    const helper = new PythonWorker("helper", this.downloads, {
      ready: () => this.worker?.post({ helper: true }),
      message: (message) => this.receiveFromHelper(message),
      // If it cannot start, as for want of memory, the first worker goes on doing every job.
      failure: (cause) => helper.isReady && this.onFailure(cause),
    });
    this.helper = helper;
  }

  /** @param {any} message from the first worker */
  receive(message) {
    if ("busySince" in message) {
      // Orders that it has not read may replace its job, so it is interrupted: see interrupt.js.
      if (message.busySince < this.lastSent) URL.revokeObjectURL(message.permit);
    } else if ("query" in message) {
      this.jobs.set(message.job, message.query);
      this.beginJob();
    } else if ("takeBack" in message) {
      this.jobs.delete(message.takeBack);
    } else {
      const { number, status, text } = message;
      if (status === "failed") return this.giveUp(number, text);
      this.unanswered.get(number)?.resolve(status === "done" ? JSON.parse(text) : null);
      this.unanswered.delete(number);
      if (this.unanswered.size === 0) this.failures = 0;
    }
  }

  /** @param {number} number an order's @param {string} cause */
  giveUp(number, cause) {
    const given = this.unanswered.get(number);
    this.unanswered.delete(number);
    given?.resolve(failedReply(given.order));
    this.dispatchEvent(new CustomEvent("fault", { detail: cause }));
  }

  beginJob() {
    if (this.job !== null || this.jobs.size === 0) return;
    const [[job, query]] = this.jobs;
    this.job = job;
    this.helper?.post({ job, query });
  }

  /** @param {{permit: string} | {job: number, outcome?: Uint8Array}} message an interrupted job has no outcome */
  receiveFromHelper(message) {
    if ("permit" in message) {
      if (!this.jobs.has(this.job ?? -1)) URL.revokeObjectURL(message.permit);
      return;
    }
    const { job, outcome } = message;
    this.job = null;
    if (outcome && this.jobs.delete(job)) this.worker?.post({ job, outcome });
    this.beginJob();
  }

  /** @param {string} cause */
  onFailure(cause) {
    console.warn(`Python has failed: ${cause}`);
    this.worker?.end();
    this.helper?.end();
    [this.worker, this.helper, this.job] = [null, null, null];
    this.jobs.clear();
    for (const [number, each] of this.state === "ready" ? this.unanswered : []) {
      if (++each.failures >= MOST_FAILURES) this.giveUp(number, cause);
    }
    const wait = Math.min(FIRST_WAIT_MS * 2 ** this.failures++, LONGEST_WAIT_MS);
    this.retryTimer = setTimeout(() => this.start(), wait);
    this.setState("failed");
  }

  /** @param {Engine["state"]} state */
  setState(state) {
    this.state = state;
    this.dispatchEvent(new Event("change"));
  }
}
