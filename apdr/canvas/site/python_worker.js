// One worker with Python in it, as the page sees it. Its script is hosts/worker.js.

import { manifest } from "./assets.js";

/** A worker may end without a word, so it is taken for dead after this many unanswered pings. */
const MOST_PINGS = { starting: 120, ready: 8 };
const PING_MS = 1000;

/**
 * @typedef {object} Listeners
 * @property {() => void} ready
 * @property {(message: any) => void} message
 * @property {(cause: string) => void} failure The worker has then been ended.
 */

export class PythonWorker {
  /** @param {"sessions" | "helper"} role @param {import("./downloads.js").Downloads} downloads @param {Listeners} on */
  constructor(role, downloads, on) {
    this.downloads = downloads;
    this.on = on;
    /** @type {Worker | null} */
    this.worker = null;
    this.script = "";
    this.isReady = false;
    this.hasEnded = false;
    this.pings = 0;
    this.pinger = 0;
    this.start(role).catch((error) => this.fail(`${error}`));
  }

  /** @param {string} role */
  async start(role) {
    const script = this.downloads.get("worker").then((source) => {
      if (this.hasEnded) return;
      this.script = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
      this.worker = new Worker(this.script, { type: "module", name: role });
      this.worker.onmessage = ({ data }) => this.receive(data);
      this.worker.onerror = (event) => this.fail(event.message ?? "its script could not start");
      this.pinger = setInterval(() => this.ping(), PING_MS);
      this.post({ role });
    });
    const send = async (/** @type {string} */ file) => {
      const [bytes] = await Promise.all([this.downloads.get(file), script]);
      if (file !== "worker") this.post({ file, bytes });
    };
    await Promise.all(Object.keys(manifest.python).map(send));
  }

  /** @param {object} message */
  post(message) {
    this.worker?.postMessage(message);
  }

  /** @param {any} message */
  receive(message) {
    if (this.hasEnded) return;
    this.pings = 0;
    if ("failure" in message) {
      if (message.damaged) this.downloads.discard(message.damaged);
      this.fail(message.failure);
    } else if ("ready" in message) {
      this.isReady = true;
      this.on.ready();
    } else if (!("alive" in message)) {
      this.on.message(message);
    }
  }

  /** Pings are counted, not timed, since a tab or a machine may have slept. */
  ping() {
    if (++this.pings > MOST_PINGS[this.isReady ? "ready" : "starting"]) this.fail("it is silent");
    else this.post({ ping: true });
  }

  /** @param {string} cause */
  fail(cause) {
    if (this.hasEnded) return;
    this.end();
    this.on.failure(cause);
  }

  end() {
    this.hasEnded = true;
    this.worker?.terminate();
    this.worker = null;
    clearInterval(this.pinger);
    URL.revokeObjectURL(this.script);
  }
}
