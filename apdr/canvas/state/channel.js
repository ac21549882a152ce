// Asking Python for runs. The browser owns the scene; one request is in flight, and the latest wins.
// Python sets a scene by raising its revision. A reply that does not come is asked for again.

import { bytes } from "../basics/bytes.js";
import { ANY } from "./playhead.js";

/** @import {Action, RunReport, Host, Point, Reply, Run, Trace} from "../types.js" */
/** @import {Store} from "./store.js" */

const PATIENCE_MS = 2000;
const SETTLED_MS = 150;
const FRAME_MS = 14;
const TAB = Math.random().toString(36).slice(2, 8);
let serial = 0;

/** Rows of seven float64 in base 64: x, y_A, y_B and the gap. @param {string} packed @returns {Trace} */
function unpack(packed) {
  const values = new Float64Array(bytes(packed).buffer);
  const rows = Array.from({ length: values.length / 7 }, (_, i) => 7 * i);
  const points = (/** @type {number} */ at) =>
    rows.map((row) => /** @type {Point} */ ([values[row + at], values[row + at + 1]]));
  return { x: points(0), a: points(2), b: points(4), gaps: rows.map((row) => values[row + 6]) };
}

/** @param {RunReport} report @returns {Run} */
export function toRun(report) {
  const other = report.overlay && unpack(report.overlay.trace);
  return { ...report, id: `${TAB}-${++serial}`, own: unpack(report.trace), other };
}

export class Channel {
  /** @param {Store} store @param {Host["post"]} post */
  constructor(store, post) {
    this.store = store;
    this.post = post;
    /** The request in flight. @type {string | null} */
    this.awaited = null;
    /** The last question put, or answered unasked. */
    this.asked = "";
    /** The last answer taken, to tell a new one from a redrawn page. */
    this.heard = "";
    /** @type {Action | null} */
    this.action = null;
    /** The action of the request in flight. @type {Action | null} */
    this.sentAction = null;
    this.timer = 0;
    this.tries = 0;
    this.sentAt = 0;
    this.roundTrip = Infinity;
    /** A question that waits behind the one in flight, and the timer that will send it. */
    this.next = { question: "", timer: 0 };
    store.lifetime.signal.addEventListener("abort", () => {
      for (const timer of [this.timer, this.next.timer]) clearTimeout(timer);
    });
  }

  question() {
    const { scene, compare, mode, k, side } = this.store.state;
    return { scene, compare, closeup: mode === "inside" ? { k, side } : null };
  }

  /** Ask what is new. During a slow run, that waits until the hand has come to rest. */
  sync() {
    const question = JSON.stringify(this.question());
    if (this.awaited === null) {
      if (this.action || question !== this.asked) this.send();
    } else if (question !== this.next.question) {
      clearTimeout(this.next.timer);
      const timer = question === this.asked ? 0 : setTimeout(() => this.send(), SETTLED_MS);
      this.next = { question, timer };
    }
  }

  /** Have Python change the scene. @param {Action} action */
  perform(action) {
    this.action = action;
    this.sync();
  }

  send(again = false) {
    clearTimeout(this.next.timer);
    const [question, action] = [this.question(), this.action];
    this.asked = this.next.question = JSON.stringify(question);
    this.awaited = `${TAB}-${++serial}`;
    [this.action, this.sentAction] = [null, action];
    this.sentAt = performance.now();
    if (this.roundTrip < 1.5 * FRAME_MS) this.store.awaitRun(FRAME_MS);
    const { revision } = this.store.memory;
    this.post({ ...question, action, seq: this.awaited, revision }, again);
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => {
        this.tries++;
        this.resend();
        this.store.set({ waiting: true });
      },
      PATIENCE_MS * Math.min(2 ** this.tries, 4),
    );
  }

  resend() {
    this.action ??= this.sentAction;
    this.send(true);
  }

  /**
   * @param {Reply} reply
   * @returns {boolean} whether Python has set a scene
   */
  receive(reply) {
    const { store } = this;
    const { report, scene, compare, link, touched } = reply;
    const imposed = reply.revision > store.memory.revision;
    const expected = this.awaited !== null && reply.seq === this.awaited;
    const closeup = report.closeup && { k: report.closeup.k, side: report.closeup.side };
    const answered = JSON.stringify({ scene, compare, closeup });
    if (!imposed && !expected) {
      // A redrawn page, or a new server that knows an older scene or none.
      if (this.tries > 0 && reply.seq === null) this.resend(); // it is back, and never heard us
      if (this.awaited !== null || answered === this.heard) return false;
      this.asked = answered;
      if (answered !== JSON.stringify(this.question())) {
        this.sync();
        return false;
      }
    }
    clearTimeout(this.timer);
    clearTimeout(this.next.timer);
    if (expected) this.roundTrip = performance.now() - this.sentAt;
    const current = JSON.stringify(this.question()) === this.asked;
    const refused = expected && reply.error !== null && current;
    if (imposed) {
      const changed = JSON.stringify(scene) !== JSON.stringify(store.state.scene);
      if (changed) store.remember();
      store.memory.revision = reply.revision;
    } else if (refused && JSON.stringify(store.memory.past.at(-1)) === JSON.stringify(scene)) {
      store.memory.past.pop();
    }
    const chosen = current && store.state.k === ANY && closeup;
    if (imposed || refused || chosen) this.asked = answered;
    const error = reply.error?.replace(/^[\w.[\]]+(?=:)/, (key) => store.typedIn ?? key) ?? null;
    this.heard = answered;
    this.awaited = null;
    this.tries = 0;
    store.set({
      run: toRun(report),
      link,
      touched,
      waiting: false,
      ...chosen,
      ...(imposed || refused ? { scene, error } : {}),
      ...(imposed && !reply.viewOptions.keep ? this.opening(reply) : {}),
    });
    return imposed;
  }

  /** How a newly set scene is first shown. @param {Reply} reply */
  opening({ viewOptions: { mode, k, side, frame, compare, present } }) {
    const follow = mode === "run" ? k === null : mode === "inside" && frame === null;
    const playhead = {
      k: k ?? 1,
      frame: frame ?? 0,
      blend: 0,
      follow,
      picked: k !== null,
      playing: false,
    };
    return { mode, side, compare, present, ...playhead, tool: null, pivots: {} };
  }
}
