// The state of one canvas, its undo history, and drawing at most once a frame.

import { hasView } from "./methods.js";

/** @import {Config, Pins, Scene, Shape, Side, State} from "../types.js" */
/** @typedef {{scene: Scene, pins: Pins}} Snapshot What undo brings back. */
/** @typedef {Snapshot & {revision: number, past: Snapshot[], future: Snapshot[]}} Memory */

const UNDO_DEPTH = 200;

/**
 * Outlives a canvas, so that a scene and its history survive a change of page or of server.
 * @type {Map<string, Memory>}
 */
const memories = new Map();

/** @param {unknown} one @param {unknown} other */
export const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

export class Store {
  /** @param {Config} config @param {State} state */
  constructor(config, state) {
    this.config = config;
    this.editable = config.variant === "playground" || config.variant === "lesson";
    this.memory = memories.get(config.sceneId) ?? {
      scene: state.scene,
      pins: state.pins,
      revision: -1,
      past: [],
      future: [],
    };
    memories.set(config.sceneId, this.memory);
    /** @type {State} */
    this.state = { ...state, scene: this.memory.scene, pins: this.memory.pins };
    /** Called at once after each change. @type {(() => void)[]} */
    this.listeners = [];
    /** Called in the next frame. @type {(() => void)[]} */
    this.painters = [];
    /** Edits in one gesture are undone together. @type {string | null} */
    this.gesture = null;
    /** The box that the last edit was typed in, to name it if Python refuses. @type {string | null} */
    this.typedIn = null;
    /** Set A as it was when the visitor last typed a budget. @type {Shape | null} */
    this.budgetTypedFor = null;
    this.frameRequest = 0;
    this.pause = 0;
    this.paintedRun = state.run;
    this.lifetime = new AbortController();
  }

  /** @param {Partial<State>} changes */
  set(changes) {
    if (this.lifetime.signal.aborted) return;
    this.state = { ...this.state, ...changes };
    Object.assign(this.memory, this.snapshot());
    if (changes.run) this.resume();
    for (const listener of this.listeners) listener();
    if (!this.pause) this.resume();
  }

  /** Draw nothing for a moment, so that an edit and its run can share one frame. @param {number} milliseconds */
  awaitRun(milliseconds) {
    if (this.pause || this.paintedRun !== this.state.run) return;
    cancelAnimationFrame(this.frameRequest);
    this.frameRequest = 0;
    this.pause = setTimeout(() => this.resume(), milliseconds);
  }

  resume() {
    clearTimeout(this.pause);
    this.pause = 0;
    this.frameRequest ||= requestAnimationFrame(() => this.paint());
  }

  paint() {
    cancelAnimationFrame(this.frameRequest);
    this.frameRequest = 0;
    this.paintedRun = this.state.run;
    for (const painter of this.painters) painter();
  }

  /**
   * Change the scene, as a step that can be undone.
   * @param {Partial<Scene>} changes
   * @param {string | null} [gesture]
   */
  edit(changes, gesture = null) {
    const before = this.state.scene;
    const scene = { ...before, ...changes };
    if (same(scene, before)) return;
    if (changes.max_iterations) this.budgetTypedFor = scene.a;
    if (changes.a || changes.b) {
      if (this.config.stockTitles.includes(scene.title)) scene.title = "";
      if (this.hasStockBudget(before)) scene.max_iterations = this.config.defaults.max_iterations;
    }
    if (gesture === null || gesture !== this.gesture) this.remember();
    this.gesture = gesture;
    this.typedIn = null;
    this.show({ scene, pins: this.state.pins });
  }

  /** Whether its budget came with its sets, and not from the visitor. @param {Scene} scene */
  hasStockBudget({ a, max_iterations }) {
    if (a === this.budgetTypedFor) return false;
    return this.config.stockBudgets.some(
      (stock) => stock.max_iterations === max_iterations && same(stock.a, a),
    );
  }

  /** Pin or remove a run, as a step that can be undone. @param {Pins} pins */
  editPins(pins) {
    if (same(pins, this.state.pins)) return;
    this.remember();
    this.gesture = null;
    this.set({ pins, error: null });
  }

  /**
   * Replace a set by a newly drawn one. A fixed first tolerance suited the old sets, not these.
   * @param {Side} side @param {Shape} shape @param {string | null} [gesture]
   */
  redraw(side, shape, gesture = null) {
    this.edit({ [side]: shape, first_inner_tolerance: null }, gesture);
  }

  /** Take back the gesture in progress, leaving nothing to redo. */
  cancelGesture() {
    if (this.gesture === null) return;
    this.travel(-1);
    this.memory.future = [];
  }

  endGesture() {
    if (this.gesture === null) return;
    this.gesture = null;
    this.set({});
  }

  /** @returns {Snapshot} */
  snapshot() {
    return { scene: this.state.scene, pins: this.state.pins };
  }

  remember() {
    this.memory.past = [...this.memory.past.slice(-UNDO_DEPTH), this.snapshot()];
    this.memory.future = [];
  }

  /** @param {-1 | 1} direction back or forward in the history */
  travel(direction) {
    const { past, future } = this.memory;
    const [from, to] = direction < 0 ? [past, future] : [future, past];
    const snapshot = from.pop();
    if (!snapshot) return;
    to.push(this.snapshot());
    this.gesture = null;
    this.show(snapshot);
  }

  /** A changed scene shows its whole run, except in a step view, which keeps its place. @param {Snapshot} snapshot */
  show({ scene, pins }) {
    const mode = hasView(this.config, scene.method, this.state.mode) ? this.state.mode : "run";
    const picked = this.state.picked && mode !== "run";
    this.set({
      scene,
      pins,
      mode,
      error: null,
      playing: false,
      blend: 0,
      follow: mode !== "step",
      picked,
    });
  }
}
