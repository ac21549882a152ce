// Learn: the lesson's player. The site's own lessons and their figures open from stored replies.

import { base64 } from "../basics/bytes.js";
import { el } from "../basics/dom.js";
import { Player } from "../lesson/player.js";
import { same } from "../state/store.js";
import { manifest, ROOT, storedJson } from "./assets.js";
import { siteHost } from "./host.js";
import { playgroundScene } from "./playground.js";

/** @import {PlayerHost} from "../lesson/types.js" */
/** @import {Visit} from "./types.js" */

/** @param {string} name */
export function pageAddress(name) {
  const page = manifest.pages.find((each) => each.name === name);
  return page ? ROOT + page.path : null;
}

/** @param {Visit} visit */
export function showLearn(visit) {
  const { place, data, navigation, signal } = visit;
  const node = place.appendChild(el("div", { class: "learn" }));
  const python = siteHost(visit, node, "lesson", (reply) => player.receive(reply));
  /** Those of the lessons that have been opened. @type {{request: object, reply: string}[]} */
  const figures = [];

  /** @param {"lesson" | "figure"} kind @param {any} request @returns {Promise<unknown>} null if only Python can answer */
  const storedPart = async (kind, { id: _, ...request }) => {
    if (kind === "figure") {
      const stored = figures.find((each) => same(each.request, request));
      return stored ? storedJson(stored.reply) : null;
    }
    if (request.task !== "read" || !("name" in request.source)) return null;
    const lesson = await storedJson(data.lessons[request.source.name]);
    figures.push(...lesson.figures);
    return lesson.reading;
  };

  /** The browser's Python does not have the site's lessons, so one is sent as a file. @param {any} request */
  const withFile = async (request) => {
    if (!("name" in request.source)) return request;
    const { reading } = await storedJson(data.lessons[request.source.name]);
    return { ...request, source: { file: await base64(new Blob([reading.text])) } };
  };

  /** @param {any} message */
  const post = async (message) => {
    const [[kind, request]] = Object.entries(message);
    if (kind !== "lesson" && kind !== "figure") return python.post(message);
    /** @param {object} outcome */
    const reply = (outcome) => player.receive({ [kind]: { id: request.id, ...outcome } });
    try {
      const part = await storedPart(kind, request);
      if (part !== null) reply({ status: "done", part });
      else python.post(kind === "figure" ? message : { lesson: await withFile(request) });
    } catch {
      if (kind === "figure") python.post(message);
      else reply({ status: "failed", cause: "the site could not be reached" });
    }
  };

  /** @type {PlayerHost} */
  const host = {
    ...python,
    post,
    isQuick: () => true,
    katex: ROOT + manifest.katex,
    pageAddress,
    setAddress: navigation.takeOver(signal),
  };
  const player = new Player(host, { ...data.setting, playgroundScene: playgroundScene() }, signal);
  navigation.events.addEventListener("confirmed", () => player.followAddress(), { signal });
}
