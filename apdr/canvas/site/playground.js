// The Playground. It opens from a stored reply, or else has Python read the address.

import { el, when } from "../basics/dom.js";
import { createEditor } from "../editor.js";
import { keepAddress, shareLink } from "../hosts/address.js";
import { joined, only, SCENE } from "../hosts/query.js";
import { linkWord } from "../state/scene_text.js";
import { manifest, storedJson } from "./assets.js";
import { siteHost } from "./host.js";
import { showNotice } from "./status.js";

/** @import {Store} from "../state/store.js" */
/** @import {Host, Reply, Request, RunReply} from "../types.js" */
/** @import {Visit} from "./types.js" */

const SESSION = "playground";
/** Links in the first line, to those of these pages that the site has. @type {Record<string, string>} */
const ONWARD = { Learn: "Take the lesson", Paper: "See the paper" };

/** The last that was shown, for a return from another page. @type {RunReply | null} */
let latest = null;

/** The visitor's, if they have been here. */
export const playgroundScene = () => latest?.scene;

/** @param {string} query */
const sceneIn = (query) => joined(only(query, SCENE));

function introduction() {
  return el(
    "p",
    { class: "introduction" },
    el(
      "span",
      {},
      el("b", {}, "Approximate Douglas–Rachford"),
      " finds a point in two convex sets, A and B, with cheap, inexact projections.",
    ),
    ...manifest.pages
      .filter(({ name }) => name in ONWARD)
      .map(({ name, path }) => el("a", { href: path, "data-page-link": true }, ONWARD[name])),
  );
}

/** The part of an address that Python must read first, if any. @param {Visit} visit */
function linkToOpen({ engine, navigation }) {
  const [own, last] = [sceneIn(location.search), sceneIn(navigation.lastScene)];
  if (latest === null) return own || last;
  return own === last && engine.state !== "ready" ? "" : own;
}

/** Python sends a scene's link with its run. Without Python, it is made here. @param {Store} store @param {Visit} visit */
function keepLink(store, { engine }) {
  const update = async () => {
    const { scene, touched } = store.state;
    if (engine.state === "ready" || !(touched || store.memory.past.length > 0)) return;
    const link = await linkWord(scene, store.config);
    if (scene === store.state.scene) store.set({ link, touched: true });
  };
  store.listeners.push(when(() => [store.state.scene], update));
  engine.addEventListener(
    "change",
    when(() => [engine.state], update),
    store.lifetime,
  );
}

/** The stored reply to a request for an example. @param {Visit} visit @param {Request} request */
async function storedExample({ data }, { action, seq, revision, showMap, cost }) {
  const reply = await storedJson(data.examples[`${action?.example}`]);
  const viewOptions = { ...reply.viewOptions, present: action?.present ?? false };
  return { ...reply, seq, revision: revision + 1, showMap, cost, viewOptions };
}

/** @param {Visit} visit @param {HTMLElement} node @param {RunReply} first */
function showCanvas(visit, node, first) {
  const { engine, navigation, signal, data } = visit;
  /** @param {Reply} reply */
  const receive = (reply) => {
    if ("report" in reply) latest = reply;
    canvas.receive(reply);
  };
  const plain = siteHost(visit, node, SESSION, receive);
  /** @type {Host} */
  const host = {
    ...plain,
    link: shareLink,
    post: async (message) => {
      plain.post(message);
      if (engine.state === "ready" || !("request" in message)) return;
      if (!message.request.action?.example) return;
      const reply = await storedExample(visit, message.request).catch(() => null);
      if (reply && !signal.aborted && engine.withdrawRun(SESSION)) receive(reply);
    },
    attach: (store) => {
      keepAddress(store, navigation);
      keepLink(store, visit);
      plain.root.querySelector(".stage > .busy")?.replaceChildren("Computing…");
    },
  };
  const isReturn = latest !== null;
  latest = first;
  const canvas = createEditor(host, { ...first, config: data.config });
  signal.addEventListener("abort", () => {
    const { showMap, cost } = canvas.store.state;
    latest &&= { ...latest, showMap, cost, error: null };
    canvas.dispose();
  });
  if (!isReturn) return;
  // Python may have set a scene, such as that of a file, just as the visitor left.
  engine.ask(SESSION, { current: true }).then((reply) => {
    if (reply?.revision > canvas.store.memory.revision && !signal.aborted) receive(reply);
  });
}

/** @param {Visit} visit */
export async function showPlayground(visit) {
  const { place, data, engine, signal } = visit;
  const node = el("div");
  place.append(introduction(), node);
  const link = linkToOpen(visit);
  if (!link) return showCanvas(visit, node, latest ?? data.reply);

  const waiting = el("p", { class: "opening", role: "status" }, "Opening the scene in this link…");
  place.append(waiting);
  const stop = () => engine.ask(SESSION, { stop: true });
  signal.addEventListener("abort", stop);
  const address = Object.fromEntries(new URLSearchParams(link));
  const reply = await engine.ask(SESSION, { address });
  if (signal.aborted) return;
  signal.removeEventListener("abort", stop);
  waiting.remove();
  if (reply?.error) showNotice(place, reply.error);
  showCanvas(visit, node, reply ? { ...reply, error: null } : (latest ?? data.reply));
}
