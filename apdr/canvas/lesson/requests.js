// A player's requests to Python, as promises. Python's side is session/lesson_requests.py.

import { Awaited, newId } from "../state/awaited.js";

/** @import {Host, PartReply} from "../types.js" */
/** @typedef {"figure" | "lesson" | "number" | "article"} Kind */
/** @typedef {{content: object, resolve: (part: any) => void, reject: (error: Error) => void}} Wanted */

/** @type {Kind[]} */
export const KINDS = ["figure", "lesson", "number", "article"];

/** Python keeps one job of each kind, so the requests of a kind go one after another. */
class Queue {
  /** @param {Kind} kind @param {Awaited} awaited */
  constructor(kind, awaited) {
    this.kind = kind;
    this.awaited = awaited;
    /** Python is answering the first. @type {Wanted[]} */
    this.wanted = [];
  }

  /** @param {Wanted} request */
  add(request) {
    this.wanted.push(request);
    if (this.wanted.length === 1) this.sendFirst();
  }

  sendFirst() {
    const id = newId();
    this.awaited.send(id, /** @type {any} */ ({ [this.kind]: { id, ...this.wanted[0].content } }));
  }

  /** @param {PartReply} reply */
  receive(reply) {
    if (!this.awaited.receive(reply)) return;
    const { resolve, reject } = /** @type {Wanted} */ (this.wanted.shift());
    if (reply.status === "done") resolve(reply.part);
    else reject(new Error(reply.cause ?? "the server is busy"));
    if (this.wanted.length > 0) this.sendFirst();
  }
}

export class Requests {
  /** @param {Pick<Host, "post" | "isQuick">} host @param {AbortSignal} signal */
  constructor(host, signal) {
    this.signal = signal;
    this.queues = new Map(KINDS.map((kind) => [kind, new Queue(kind, new Awaited(host, signal))]));
  }

  /** If Python fails, it rejects with the cause as its message. @param {Kind} kind @param {object} content @returns {Promise<any>} */
  ask(kind, content) {
    return new Promise((resolve, reject) => {
      if (!this.signal.aborted) this.queues.get(kind)?.add({ content, resolve, reject });
    });
  }

  /** @param {Kind} kind @param {PartReply} reply */
  receive(kind, reply) {
    this.queues.get(kind)?.receive(reply);
  }
}
