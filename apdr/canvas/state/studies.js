// Asking Python for the cost curve, the map of starts and the spread of a run's counts, a part at a
// time, and never before a run. Python's side is study_requests.py.

import { bytes } from "../basics/bytes.js";
import { when } from "../basics/dom.js";
import { Awaited, newId } from "./awaited.js";
import { epsilonMatters } from "./methods.js";
import { visibleBox } from "./view.js";

/** @import {Channel} from "./channel.js" */
/** @import {Store} from "./store.js" */
/** @import {Config, CurvePart, Host, MapPart, PartReply, SpreadPart, StartMap, State, StudyKind, StudyRequest} from "../types.js" */

const REST_MS = 120;
/** While the pointer still holds something, a pause must be this much longer to count as rest. */
const HELD_MS = 150;
const BUSY_MS = 2000;
/** Cells across, from the first map of a scene to the last. Runs on a polygon are far slower. */
const LEVELS = { vectorised: [40, 128, 288], looped: [10, 32, 96, 256] };

/**
 * @typedef {object} Plan What differs between the studies.
 * @property {StudyKind} kind
 * @property {boolean} duringEdits Whether its first part is worth asking for before the edits pause.
 * @property {(state: State, config: Config) => object | null} subject All that decides it; null if it is not wanted.
 * @property {(state: State, key: string, config: Config) => object | null} next The rest of the next request; null once it is complete.
 * @property {(state: State, request: StudyRequest, key: string, part: any) => Partial<State>} take
 */

/** The fields that a study ignores get fixed values, so that editing them asks nothing. */
const UNUSED_BY_MAP = { title: "", start: [0, 0] };
const UNUSED_BY_CURVE = { ...UNUSED_BY_MAP, epsilon: 0 };

/** The scene's method, or ApDR if that has no ε. @param {State} state @param {Config} config */
export const curveMethod = ({ scene }, config) =>
  config.epsilonMethods.includes(scene.method) ? scene.method : "apdr";

/** @type {Plan} */
const CURVE = {
  kind: "curve",
  duringEdits: false,
  subject: (state, config) => {
    if (!epsilonMatters(state, config)) return null;
    return { scene: { ...state.scene, ...UNUSED_BY_CURVE, method: curveMethod(state, config) } };
  },
  next: ({ curve }, key) => {
    if (curve?.key !== key) return { offset: 0 };
    return curve.done ? null : { offset: curve.points.length };
  },
  take: ({ curve }, { offset }, key, /** @type {CurvePart} */ part) => {
    const known = offset > 0 && curve ? curve.points : [];
    const points = [...known, ...part.points];
    const reached = points[points.length - 1].epsilon;
    const before = curve ? [...curve.points, ...curve.stalePoints] : [];
    const stalePoints = before.filter(({ epsilon }) => epsilon > reached);
    return { curve: { key, points, stalePoints, starts: part.starts, done: part.done } };
  },
};

/** @type {Plan} */
const MAP = {
  kind: "map",
  duringEdits: true,
  subject: ({ scene, view, showMap, mode }) => {
    if (!showMap || mode !== "run" || view.width === 0) return null;
    return { scene: { ...scene, ...UNUSED_BY_MAP }, window: visibleBox(view) };
  },
  next: ({ map, scene, view }, key, config) => {
    const levels = map?.key === key ? map.levels : [];
    const last = levels.at(-1);
    if (last && last.received < last.columns * last.rows) {
      return { columns: last.columns, rows: last.rows, offset: last.received };
    }
    const polygon = scene.a.kind === "convex_hull" || scene.b.kind === "convex_hull";
    const looped = polygon || !config.vectorisedMethods.includes(scene.method);
    const columns = LEVELS[looped ? "looped" : "vectorised"][levels.length];
    if (columns === undefined) return null;
    const rows = Math.min(Math.ceil((columns * view.height) / view.width), 512);
    return { columns, rows, offset: 0 };
  },
  take: ({ map }, { offset, columns = 1, rows = 1, window }, key, /** @type {MapPart} */ part) => {
    const levels = map?.key === key ? [...map.levels] : [];
    const costs = (offset > 0 && levels.pop()?.costs) || new Uint16Array(2 * columns * rows);
    const arrived = new Uint16Array(bytes(part.costs).buffer);
    costs.set(arrived, 2 * offset);
    levels.push({ columns, rows, costs, received: offset + arrived.length / 2 });
    return { map: { key, window: /** @type {StartMap["window"]} */ (window), levels } };
  },
};

/** @param {State} state */
const spreadSubject = ({ scene, run, mode }) =>
  run.maySpread && mode === "run" ? { scene: { ...scene, title: "" } } : null;

/** @type {Plan} */
const SPREAD = {
  kind: "spread",
  duringEdits: false,
  subject: spreadSubject,
  next: ({ spread }, key) => (spread?.key === key ? null : { offset: 0 }),
  take: (_state, _request, key, /** @type {SpreadPart} */ part) => ({ spread: { key, ...part } }),
};

/** What is known of the spread of the run on show. @param {State} state */
export function currentSpread(state) {
  const { spread } = state;
  return spread?.text && spread.key === JSON.stringify(spreadSubject(state)) ? spread.text : null;
}

/** Keeps one study up to date, with one request in flight. */
class Study {
  /** @param {Plan} plan @param {Store} store @param {Channel} channel @param {Host} host */
  constructor(plan, store, channel, host) {
    this.plan = plan;
    this.store = store;
    this.channel = channel;
    this.host = host;
    this.awaited = new Awaited(host, store.lifetime.signal);
    /** The subject, as JSON; empty if the study is not wanted. */
    this.key = "";
    /** @type {{request: StudyRequest, key: string, isFirstPart: boolean} | null} */
    this.inFlight = null;
    this.lastRun = store.paintedRun;
    this.atRest = false;
    this.wasHeld = false;
    this.hasAsked = false;
    /** The server is busy, or has failed, and is left alone until `retryTimer` fires. */
    this.paused = false;
    this.restTimer = 0;
    this.retryTimer = 0;
    store.lifetime.signal.addEventListener("abort", () => {
      clearTimeout(this.restTimer);
      clearTimeout(this.retryTimer);
    });
  }

  /** After a change of the state. The end of a drag counts as rest at once. */
  follow() {
    const isHeld = this.store.gesture !== null;
    const subject = this.plan.subject(this.store.state, this.store.config);
    const key = subject ? JSON.stringify(subject) : "";
    if (key !== this.key) {
      this.key = key;
      this.atRest = false;
      clearTimeout(this.restTimer);
      this.restTimer = setTimeout(() => {
        if (this.store.gesture === null) this.rest();
        else this.restTimer = setTimeout(() => this.rest(), HELD_MS);
      }, REST_MS);
      if (this.status === "failed") this.paused = false;
    } else if (this.wasHeld && !isHeld) {
      this.atRest = true;
    }
    this.wasHeld = isHeld;
    this.advance();
  }

  rest() {
    this.atRest = true;
    this.advance();
  }

  get status() {
    return this.store.state.studies[this.plan.kind];
  }

  /** @param {State["studies"]["curve"]} status */
  setStatus(status) {
    if (status === this.status) return;
    this.store.set({ studies: { ...this.store.state.studies, [this.plan.kind]: status } });
  }

  /** Ask for the next part, if one is wanted and this is the moment. */
  advance() {
    const { state } = this.store;
    const next = this.key ? this.plan.next(state, this.key, this.store.config) : null;
    if (next === null) return this.setStatus("current");
    if (this.paused) return;
    const isFirstPart = state[this.plan.kind]?.key !== this.key;
    const early =
      this.plan.duringEdits && isFirstPart && this.host.isQuick?.() && this.isRunDrawn();
    this.lastRun = this.store.paintedRun;
    if (this.isFreeToAsk() && (early || (this.atRest && this.channel.inFlight === null))) {
      // The first request is worth sending to a busy server, which may have its answer at hand.
      if (this.hasAsked && state.crowded) return this.pause("busy");
      this.send(next, isFirstPart);
    }
    this.setStatus(isFirstPart ? "stale" : "refining");
  }

  /** In an unbroken drag a run is always awaited, so it is enough that a new one has been drawn. */
  isRunDrawn() {
    const { paintedRun, state } = this.store;
    if (paintedRun !== this.lastRun) return true;
    return this.channel.inFlight === null && paintedRun === state.run;
  }

  /** During edits, a first part is left to finish, or none would ever be seen. */
  isFreeToAsk() {
    if (this.inFlight === null) return true;
    return this.inFlight.key !== this.key && (this.atRest || !this.inFlight.isFirstPart);
  }

  /** @param {object} part @param {boolean} isFirstPart */
  send(part, isFirstPart) {
    const id = newId();
    const request = { id, kind: this.plan.kind, ...JSON.parse(this.key), ...part };
    this.inFlight = { request, key: this.key, isFirstPart };
    this.hasAsked = true;
    this.awaited.send(id, { study: request });
  }

  /** A failure waits for another subject. Tries are spread out, as a whole class may be waiting. @param {"busy" | "failed"} status */
  pause(status) {
    this.paused = true;
    this.inFlight = null;
    this.awaited.cancel();
    clearTimeout(this.retryTimer);
    if (status === "busy") {
      const { run } = this.store.state;
      const retry = () => {
        this.paused = false;
        // If a run has come meanwhile, it has told us whether the server is still busy.
        if (this.store.state.run === run) this.hasAsked = false;
        this.advance();
      };
      this.retryTimer = setTimeout(retry, BUSY_MS * (1 + Math.random()));
    }
    this.setStatus(status);
  }

  /** @param {PartReply} reply */
  receive(reply) {
    const sent = this.inFlight;
    if (!this.awaited.receive(reply) || sent === null) return;
    const { status, part } = reply;
    if (status === "busy" || (status === "failed" && sent.key === this.key)) {
      return this.pause(status);
    }
    this.inFlight = null;
    const changes = part ? this.plan.take(this.store.state, sent.request, sent.key, part) : {};
    this.store.set(changes);
  }
}

/**
 * @param {Store} store @param {Channel} channel @param {Host} host
 * @returns {(reply: PartReply) => void} takes a reply
 */
export function keepStudies(store, channel, host) {
  const studies = [CURVE, MAP, SPREAD].map((plan) => new Study(plan, store, channel, host));
  const inputs = () => {
    const { scene, pins, view, showMap, mode, run, curve, map, spread } = store.state;
    return [scene, pins, view, showMap, mode, run, curve, map, spread, store.gesture];
  };
  const follow = () => {
    for (const study of studies) study.follow();
  };
  store.listeners.push(when(inputs, follow));
  const followAfterFrame = () => setTimeout(() => store.lifetime.signal.aborted || follow());
  store.painters.push(when(() => [store.state.run], followAfterFrame));
  return (reply) => {
    for (const study of studies) study.receive(reply);
  };
}
