// Several live figures have one session in Python, where a request for a run cancels the last.
// So the latest request goes first, and one that it has displaced is sent again afterwards.

/** @import {Host, Message, RunReply} from "../types.js" */
/** @typedef {{seq: string, message: Message, receive: (reply: RunReply) => void}} Wanted */

export class SharedSession {
  /** @param {Host["post"]} post */
  constructor(post) {
    this.post = post;
    /** By figure. Python has the last of them. @type {Map<object, Wanted>} */
    this.unanswered = new Map();
  }

  /** @returns {[object, Wanted] | undefined} */
  latest() {
    return [...this.unanswered].at(-1);
  }

  /**
   * @param {(reply: RunReply) => void} receive is given the figure's replies, and any stray one while it waits
   * @param {AbortSignal} signal removes the figure
   * @returns {Host["post"]} for its requests
   */
  join(receive, signal) {
    signal.addEventListener("abort", () => this.end(receive));
    return (message, again) => {
      if (!("request" in message)) return;
      // A displaced figure that has lost patience must not displace the other in its turn.
      if (!again) this.unanswered.delete(receive);
      this.unanswered.set(receive, { seq: message.request.seq, message, receive });
      if (this.latest()?.[0] === receive) this.post(message, again);
    };
  }

  /** @param {RunReply} reply */
  receive(reply) {
    const answered = [...this.unanswered].find(([, { seq }]) => seq === reply.seq);
    if (!answered) return this.latest()?.[1].receive(reply);
    const [figure, wanted] = answered;
    wanted.receive(reply);
    if (this.unanswered.get(figure) === wanted) this.end(figure); // else it has asked again
  }

  /** @param {object} figure waits no longer */
  end(figure) {
    const hadPython = this.latest()?.[0] === figure;
    this.unanswered.delete(figure);
    const next = this.latest();
    if (hadPython && next) this.post(next[1].message);
  }
}
