// A request for a part of a study, or for a file, which is repeated until its reply has come.

/** @import {Host, Message, PartReply} from "../types.js" */

/** A host that cannot send a reply unasked says that it is pending. The waits then grow. */
const POLL = { firstMs: 100, growth: 1.3, longestMs: 1000 };
/** Streamlit may skip a reply that another follows closely. Asking twice does no harm. */
const OVERDUE_MS = { quick: 15_000, slow: 1000 };
const TAB = Math.random().toString(36).slice(2, 8);
let serial = 0;

export const newId = () => `${TAB}-${++serial}`;

export class Awaited {
  /** @param {Pick<Host, "post" | "isQuick" | "isReliable">} host @param {AbortSignal} signal ends it */
  constructor(host, signal) {
    this.host = host;
    this.id = "";
    /** @type {Message | null} */
    this.message = null;
    this.pollMs = POLL.firstMs;
    this.timer = 0;
    signal.addEventListener("abort", () => clearTimeout(this.timer));
  }

  /** In place of any earlier request. @param {string} id @param {Message} message */
  send(id, message) {
    [this.id, this.message, this.pollMs] = [id, message, POLL.firstMs];
    this.post();
  }

  post(again = false) {
    if (this.message === null) return;
    if (this.host.isReliable) return this.host.post(this.message);
    // A study follows a run, but any other request may be the first thing that a restarted server is asked for.
    if (this.host.isQuick?.()) this.postAgainIn(OVERDUE_MS.quick);
    else this.postAgainIn(OVERDUE_MS.slow, !("study" in this.message));
    this.host.post(this.message, again);
  }

  /** @param {number} milliseconds @param {boolean} [again] as for `Host.post` */
  postAgainIn(milliseconds, again = false) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.post(again), milliseconds);
  }

  /** @param {PartReply} reply @returns {boolean} whether it ends the wait */
  receive({ id, status }) {
    if (this.message === null || id !== this.id) return false;
    if (status === "pending") {
      this.postAgainIn(this.pollMs);
      this.pollMs = Math.min(POLL.growth * this.pollMs, POLL.longestMs);
      return false;
    }
    this.cancel();
    return true;
  }

  cancel() {
    clearTimeout(this.timer);
    this.message = null;
  }
}
