// The canvas: its layers, each redrawn only when what it shows has changed.

import { el, setMarkup, svg, when } from "../basics/dom.js";
import { zoomer } from "../controls/zoomer.js";
import { listen } from "../input/gestures.js";
import { handlesOf, lockedSets } from "../input/grips.js";
import { handleLayer } from "../input/handles.js";
import { draft, prompt } from "../input/tools.js";
import { createCamera } from "../state/camera.js";
import { place } from "../state/playhead.js";
import { isVisible, toScreen } from "../state/view.js";
import { grid } from "./grid.js";
import { drawAcceptedRegion, drawInside } from "./inside.js";
import { labeller } from "./labels.js";
import { magnifier } from "./magnifier.js";
import { startMap } from "./map.js";
import { offscreen } from "./offscreen.js";
import { Pen } from "./pen.js";
import { drawBackground, drawRun } from "./run.js";
import { drawStep } from "./step.js";

/** @import {Drawing, Handle, Scene, Side, State} from "../types.js" */
/** @import {Store} from "../state/store.js" */

const DRAW = { run: drawRun, step: drawStep, inside: drawInside };

/** A line goes over a set with an inside, so that it can be grabbed there too. @param {Scene} scene @returns {Side[]} */
function bottomToTop({ a, b }) {
  if (a.kind === "line" && b.kind !== "line") return ["b", "a"];
  return ["a", "b"];
}

/** A locked set's, where its handle would carry it. @param {Pen} pen @param {Handle} handle */
function letter(pen, { at, side = "a" }) {
  const [x, y] = toScreen(pen.view, at);
  return `<text class="letter ${side}" x="${x}" y="${y}" dy="0.35em">${side.toUpperCase()}</text>`;
}

/** All that a figure shows before a prediction is made. @param {Pen} pen @param {State} state @returns {Drawing} */
function drawStart(pen, { scene }) {
  return { svg: pen.marks("x ringed", [scene.start], 6), labels: [], strokes: [] };
}

/** @param {Store} store */
export function stage(store) {
  const { config } = store;
  const canvas = svg("svg", {
    class: "canvas",
    tabindex: 0,
    role: "application",
    "aria-label": "Sets A and B and the run. Tab to a handle to move it; space plays, arrows step.",
    "data-testid": "scene",
  });
  const names = el("div", { class: "labels", "aria-hidden": "true" });
  const placeLabels = labeller();
  const weight = () => (store.state.present || config.large ? 1.4 : 1);

  /** @param {(state: State) => unknown[]} inputs @param {(pen: Pen, state: State) => string} draw */
  const layer = (inputs, draw) => {
    const group = canvas.appendChild(svg("g", { "aria-hidden": "true" }));
    const paint = () => {
      if (store.state.view.width === 0) return; // not laid out yet
      setMarkup(group, draw(new Pen(store.state.view, weight()), store.state));
    };
    store.painters.push(when(() => [store.state.view, ...inputs(store.state)], paint));
  };

  layer(
    () => [],
    (pen) => grid(pen.view),
  );
  layer(
    ({ scene, mode }) => [scene.a, scene.b, mode],
    (pen, { scene, mode, change }) => {
      const shapes = bottomToTop(scene).map((side) => {
        // A zoomed projection is mostly the inside of a set, where a drag should pan.
        const moves = mode !== "inside" && change.includes(side);
        return pen.shape(side, scene[side], moves ? `data-handle="${side}-move"` : "");
      });
      return shapes.join("");
    },
  );
  layer(
    ({ run, mode }) => [run, mode],
    (pen, state) => {
      canvas.dataset.run = state.run.id;
      if (config.hidesRun) return "";
      const { closeup } = state.run;
      const shaded = state.mode === "inside" && closeup && config.region;
      return shaded ? drawAcceptedRegion(pen, closeup) : drawBackground(pen, state);
    },
  );
  if (store.editable) canvas.append(handleLayer(store)); // under the run, to hide none of it
  layer(
    (s) => [
      s.run,
      s.mode,
      place(s),
      s.mode === "run" && s.blend,
      s.showB,
      s.hover,
      s.scene.start,
      s.fresh,
      s.present,
    ],
    (pen, state) => {
      const drawing = config.hidesRun ? drawStart(pen, state) : DRAW[state.mode](pen, state);
      if (state.mode !== "inside" && !config.hidesRun) {
        const arrows = offscreen(pen, state);
        drawing.svg += arrows.svg;
        drawing.labels.push(...arrows.labels);
      }
      if (state.mode === "run") {
        const invite = state.fresh && state.change.includes("start") && weight() === 1;
        drawing.labels.unshift({
          at: state.scene.start,
          text: invite ? "drag me" : "start",
          tone: invite ? "invite" : "quiet",
        });
      }
      const letters = lockedSets(state).filter(({ at }) => isVisible(state.view, at));
      drawing.svg = letters.map((handle) => letter(pen, handle)).join("") + drawing.svg;
      for (const shape of [state.scene.a, state.scene.b]) {
        if (shape.kind === "line") drawing.strokes.push(pen.outline(shape));
      }
      const obstacles = [...handlesOf(state), ...letters].map(({ at }) => at);
      setMarkup(names, placeLabels(state.view, drawing, obstacles, weight()));
      return drawing.svg;
    },
  );
  layer(({ tool }) => [tool], draft);
  listen(store, canvas);

  const camera = createCamera(store, canvas);
  const busy = el("div", { class: "busy", role: "status" }, "Waiting for the server…");
  store.painters.push(() => {
    busy.hidden = !store.state.waiting;
  });
  const node = el(
    "div",
    { class: "stage" },
    canvas,
    names,
    magnifier(store),
    zoomer(store, camera),
    prompt(store),
    busy,
  );
  if (config.variant === "playground" || store.state.map !== null) {
    const { picture, scale } = startMap(store);
    node.prepend(picture);
    node.append(scale);
  }
  return { node, canvas, camera };
}
