// Builds a canvas that shows runs, from a first reply. `Host` in types.js is all that it asks of one.

import { bytes } from "./basics/bytes.js";
import { el, when } from "./basics/dom.js";
import { shell } from "./basics/shell.js";
import { legend } from "./controls/legend.js";
import { panel, verdict } from "./controls/panel.js";
import { pinnedList } from "./controls/pinned.js";
import { transport } from "./controls/transport.js";
import { mapSwitch } from "./drawing/map.js";
import { stage } from "./drawing/stage.js";
import { shortcuts } from "./input/keys.js";
import { Channel, toRun } from "./state/channel.js";
import { runClock } from "./state/playhead.js";
import { Store } from "./state/store.js";

/** @import {FirstReply, Host, RunReply, StartMap, State, StoredMap} from "./types.js" */

/** @param {StoredMap} stored @returns {StartMap} */
function storedMap({ window, cells, costs }) {
  const level = { columns: cells, rows: cells, received: cells * cells };
  return { key: "", window, levels: [{ ...level, costs: new Uint16Array(bytes(costs).buffer) }] };
}

/** @param {FirstReply} reply @returns {State} */
function firstState(reply) {
  const { scene, report, pins, link, touched, config, showMap, cost } = reply;
  return {
    scene,
    run: toRun(report),
    view: { x: 0, y: 0, scale: 100, width: 0, height: 0 },
    mode: report.closeup ? "inside" : "run",
    k: report.closeup?.k ?? 1,
    side: report.closeup?.side ?? "a",
    frame: 0,
    blend: 0,
    follow: true,
    picked: false,
    playing: false,
    speed: 1,
    hover: null,
    near: "",
    pins,
    magnify: config.variant !== "preview" && !config.hidesRun,
    showB: false,
    log: !config.descent,
    present: false,
    tool: null,
    pivots: {},
    change: config.change,
    fresh: true,
    link,
    touched,
    error: null,
    waiting: false,
    showMap,
    cost,
    curve: null,
    map: reply.storedMap ? storedMap(reply.storedMap) : null,
    spread: null,
    studies: { curve: "stale", map: "current", spread: "current" },
    crowded: false,
    making: [],
  };
}

/**
 * @param {Host} host @param {FirstReply} first
 * @param {(parts: {store: Store, channel: Channel, root: HTMLElement, canvas: SVGElement}) => import("./controls/panel.js").Controls} [addTools]
 * is called before the first run is laid out, and returns what it adds to the column
 */
export function create(host, first, addTools = () => ({})) {
  const { config } = first;
  const store = new Store(config, firstState(first));
  const channel = new Channel(store, host.post, host.isReliable);
  const { node, canvas, camera } = stage(store);
  const key = el("div", { class: "key" }, legend(store));
  if (config.variant === "playground" || first.storedMap) key.append(mapSwitch(store));
  const figure = el("div", { class: "figure" }, node);
  const root = el("div", { class: `app ${config.variant}` });
  const controls = addTools({ store, channel, root, canvas });
  root.append(figure);
  if (config.hidesRun) {
    root.classList.add("without-run");
  } else if (config.variant === "preview") {
    figure.append(key);
    root.append(verdict(store));
  } else {
    root.append(panel(store, controls));
    figure.append(key, pinnedList(store, root), transport(store));
  }
  const outside = shell(host, root, store.lifetime.signal);

  const flag = () => {
    const { mode, tool, fresh, present } = store.state;
    root.dataset.mode = mode;
    root.classList.toggle("drawing", tool !== null);
    root.classList.toggle("fresh", fresh && !present);
    outside.classList.toggle("present", present);
  };
  root.classList.toggle("editable", store.editable);
  store.painters.unshift(
    when(() => [store.state.mode, store.state.tool, store.state.fresh, store.state.present], flag),
  );
  const busy = () => channel.inFlight !== null;
  store.painters.push(
    when(
      () => [busy()],
      () => root.setAttribute("aria-busy", `${busy()}`),
    ),
  );
  runClock(store);
  if (!config.hidesRun) shortcuts(store, root, camera);
  host.attach?.(store);

  /** @param {RunReply} reply */
  const receiveRun = (reply) => {
    const { viewOptions } = reply;
    const imposed = channel.receive(reply);
    if (imposed && !viewOptions.keep) {
      const still = !config.ownsPage || matchMedia("(prefers-reduced-motion: reduce)").matches;
      if (viewOptions.mode === "run" && viewOptions.k === null && !viewOptions.present && !still)
        store.set({ playing: true, follow: false });
      store.paint();
      camera.fit(viewOptions.window);
    }
  };
  receiveRun(first);
  store.listeners.unshift(() => channel.sync()); // so that no study is asked for before a run
  store.set({});
  return { store, channel, receiveRun };
}
