// Fetches Python's files. They are then held, so that another worker needs no server.

import { distrust, fetchAsset, manifest } from "./assets.js";

/** A download fails if nothing of it comes for this long. */
const STALLED_MS = 60_000;
/** A browser opens six connections to a plain server, and the pages need some of them. */
const CONNECTIONS = 3;

export class Downloads {
  /** @param {() => void} onProgress */
  constructor(onProgress) {
    this.onProgress = onProgress;
    /** @type {Map<string, Promise<Uint8Array<ArrayBuffer>>>} */
    this.files = new Map();
    /** Bytes, by name. @type {Record<string, number>} */
    this.received = {};
    /** For each connection, its last download. @type {Promise<unknown>[]} */
    this.queues = Array(CONNECTIONS).fill(Promise.resolve());
  }

  /** The share that has come. */
  progress() {
    let [received, total] = [0, 0];
    for (const [name, { bytes }] of Object.entries(manifest.python)) {
      received += this.received[name] ?? 0;
      total += bytes;
    }
    return received / total;
  }

  /** @param {string} name */
  get(name) {
    let file = this.files.get(name);
    if (!file) {
      const { path } = manifest.python[name];
      const [turn, ...others] = this.queues;
      file = turn.then(() => fetchAsset(path, (response) => this.read(name, response)));
      this.files.set(name, file);
      this.queues = [...others, file.catch(() => this.files.delete(name))];
    }
    return file;
  }

  /** For a file that has come, but is damaged. @param {string} name */
  discard(name) {
    this.files.delete(name);
    distrust(manifest.python[name].path);
  }

  /** @param {string} name @param {Response} response */
  async read(name, response) {
    const reader = /** @type {ReadableStream} */ (response.body).getReader();
    const contents = new Uint8Array(manifest.python[name].bytes);
    this.received[name] = 0;
    while (true) {
      const timer = setTimeout(() => reader.cancel(), STALLED_MS);
      const { done, value } = await reader.read().finally(() => clearTimeout(timer));
      if (done) break;
      contents.set(value, this.received[name]);
      this.received[name] += value.length;
      this.onProgress();
    }
    if (this.received[name] !== contents.length) {
      throw new Error(`${manifest.python[name].path} is cut off`);
    }
    return contents;
  }
}
