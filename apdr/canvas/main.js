// Builds a canvas at the component's first update, and passes it the later ones.

import { el, when } from "./basics/dom.js";
import { legend } from "./controls/legend.js";
import { panel, verdict } from "./controls/panel.js";
import { toolbar } from "./controls/toolbar.js";
import { transport } from "./controls/transport.js";
import { stage } from "./drawing/stage.js";
import { keepAddress } from "./hosts/address.js";
import { shortcuts } from "./input/keys.js";
import { Channel, toRun } from "./state/channel.js";
import { runClock } from "./state/playhead.js";
import { Store } from "./state/store.js";

/** @import {Reply, State} from "./types.js" */
/** @typedef {{data: Reply, parentElement: ShadowRoot, setStateValue: (name: string, value: unknown) => void}} Component */

/** @param {Reply} reply @returns {State} */
function firstState({ scene, answer, compare, link, touched, config }) {
  return {
    scene,
    run: toRun(answer),
    view: { x: 0, y: 0, scale: 100, width: 0, height: 0 },
    mode: answer.closeup ? "inside" : "run",
    k: answer.closeup?.k ?? 1,
    side: answer.closeup?.side ?? "a",
    frame: 0,
    blend: 0,
    follow: true,
    picked: false,
    playing: false,
    speed: 1,
    hover: null,
    near: "",
    compare,
    magnify: config.variant !== "preview",
    showB: false,
    log: !config.descent,
    present: false,
    tool: null,
    pivots: {},
    fresh: true,
    link,
    touched,
    error: null,
    waiting: false,
  };
}

/** @param {Component} first @param {string} css */
export function create(first, css) {
  const { config } = first.data;
  let component = first;
  const store = new Store(config, firstState(first.data));
  const channel = new Channel(store, (request) => component.setStateValue("request", request));
  const { node, canvas, lens } = stage(store);
  const figure = el("div", { class: "figure" }, node, legend(store));
  const root = el("div", { class: `app ${config.variant}` });
  if (config.variant === "playground") root.append(toolbar(store, channel, canvas));
  if (config.variant === "preview") root.append(figure, verdict(store));
  else root.append(figure, panel(store));
  if (config.variant !== "preview") figure.append(transport(store));
  const shell = el("div", { class: "shell" }, el("style", {}, css), root);
  first.parentElement.append(shell);

  const flag = () => {
    const { mode, tool, fresh, present } = store.state;
    root.dataset.mode = mode;
    root.classList.toggle("drawing", tool !== null);
    root.classList.toggle("fresh", fresh && !present);
    shell.classList.toggle("present", present);
    document.body.classList.toggle("apdr-present", present);
  };
  store.painters.unshift(
    when(() => [store.state.mode, store.state.tool, store.state.fresh, store.state.present], flag),
  );
  runClock(store);
  shortcuts(store, root, lens);
  if (config.variant !== "lesson")
    keepAddress(store, channel, (own) => component.setStateValue("address", own));

  /** @param {Component} latest */
  const receive = (latest) => {
    const arriving = store.state.view.width === 0;
    component = latest;
    const { look } = latest.data;
    const imposed = channel.receive(latest.data);
    if (arriving && !imposed && config.variant === "lesson")
      store.set(channel.opening(latest.data));
    if ((imposed && !look.keep) || (arriving && config.variant === "lesson")) {
      const still =
        matchMedia("(prefers-reduced-motion: reduce)").matches || config.variant !== "playground";
      if (look.mode === "run" && look.k === null && !look.present && !still)
        store.set({ playing: true, follow: false });
      store.paint();
      lens.fit(look.window);
    }
  };
  receive(first);
  store.listeners.push(() => channel.sync());
  store.set({});

  const dispose = () => {
    store.lifetime.abort();
    document.body.classList.remove("apdr-present");
    shell.remove();
  };
  return { receive, dispose };
}
