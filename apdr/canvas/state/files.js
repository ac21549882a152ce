// Opening a scene file, and saving what the canvas shows. Python's side is file_requests.py.

import { base64, bytes } from "../basics/bytes.js";
import { download } from "../basics/transfer.js";
import { Awaited, newId } from "./awaited.js";
import { fileName, fileText } from "./scene_text.js";
import { visibleBox } from "./view.js";

/** @import {Channel} from "./channel.js" */
/** @import {Store} from "./store.js" */
/** @import {FilePart, FileRequest, Host, PartReply} from "../types.js" */

/** By extension, a label and a media type. */
const EXPORTS = {
  json: ["Scene file", "application/json"],
  svg: ["Picture, SVG", "image/svg+xml"],
  png: ["Picture, PNG", "image/png"],
  gif: ["Animation, GIF", "image/gif"],
  csv: ["Iterates, CSV", "text/csv"],
  tex: ["TikZ for a paper", "application/x-tex"],
  py: ["Python script", "text/x-python"],
  html: ["Offline animation", "text/html"],
};
/** Those that need Matplotlib give way to these, if the host makes pictures of the canvas. */
const PICTURES = { svg: "Picture of the canvas, SVG", png: "Picture of the canvas, PNG" };

export class Files {
  /** @param {Store} store @param {Channel} channel @param {Host} host */
  constructor(store, channel, host) {
    this.store = store;
    this.channel = channel;
    this.host = host;
    this.awaited = new Awaited(host, store.lifetime.signal);
    /** The exports that are wanted. Python is making the first. @type {FileRequest[]} */
    this.queue = [];
  }

  /** The extension and the label of each export on offer. */
  offered() {
    /** @type {Record<string, string>} */
    const labels = Object.fromEntries(
      Object.entries(EXPORTS).map(([key, [label]]) => [key, label]),
    );
    if (this.host.picture) {
      Object.assign(labels, PICTURES);
      delete labels.gif;
    }
    return Object.entries(labels);
  }

  /** Python's one reader judges it, and names what is wrong. @param {File} file */
  async open(file) {
    try {
      const open = await base64(file.slice(0, this.store.config.fileBytes + 1));
      this.channel.perform({ open, present: this.store.state.present });
    } catch {
      this.store.set({ error: "This file could not be opened. The browser could not read it." });
    }
  }

  /** The scene, the pins, the map and the view are those of this moment. @param {string} extension */
  save(extension) {
    const { scene, pins, showMap, cost, view, mode } = this.store.state;
    const map = showMap ? cost : null;
    const window = view.chosen && mode === "run" ? visibleBox(view) : null;
    const request = { id: newId(), extension, scene, pins, map, window };
    if (extension === "json") {
      this.download(request, fileText(scene, pins, map, this.store.config));
    } else if (this.host.picture && extension in PICTURES) {
      const stage = /** @type {Element} */ (this.host.root.querySelector(".stage"));
      this.host.picture(stage, extension).then(
        (picture) => this.download(request, picture),
        () => this.store.set({ error: "The browser could not make the picture." }),
      );
    } else if (!this.store.state.making.includes(extension)) {
      this.queue.push(request);
      if (this.queue.length === 1) this.askForFirst();
      this.showQueue();
    }
  }

  /** @param {PartReply} reply */
  receive(reply) {
    if (!this.awaited.receive(reply)) return;
    const request = /** @type {FileRequest} */ (this.queue.shift());
    if (reply.status === "done") {
      const { contents, warning } = /** @type {FilePart} */ (reply.part);
      this.download(request, bytes(contents));
      if (warning) this.store.set({ error: warning });
    } else {
      this.store.set({ error: `The file could not be made: ${reply.cause}.` });
    }
    if (this.queue.length > 0) this.askForFirst();
    this.showQueue();
  }

  askForFirst() {
    const [file] = this.queue;
    this.awaited.send(file.id, { file });
  }

  showQueue() {
    this.store.set({ making: this.queue.map(({ extension }) => extension) });
  }

  /** @param {FileRequest} request @param {BlobPart} contents */
  download({ scene, extension }, contents) {
    const [, type] = EXPORTS[/** @type {keyof typeof EXPORTS} */ (extension)];
    try {
      download(fileName(scene, extension), contents, type);
      this.store.set({ error: null });
    } catch {
      this.store.set({ error: "The download failed: the browser could not save it." });
    }
  }
}
