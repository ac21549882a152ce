// Plays a problem's film, in step with its gap plot, beside its answer.

import { el, setMarkup, setText, svg } from "../basics/dom.js";
import { figure, math } from "../basics/notation.js";
import { clamp } from "../basics/vector.js";
import { layOut } from "../controls/chart.js";
import { button, icon } from "../controls/icons.js";
import { Pen } from "../drawing/pen.js";
import { markup, panel } from "./panel.js";

/** @import {Point} from "../types.js" */
/** @import {Film, Showing} from "./reel.js" */

const EPILOGUE_PACE = 25; // frames a second

/** @param {Film} film */
function legend({ rows }) {
  const pen = new Pen({ x: 0, y: 0, scale: 1, width: 22, height: 14 }, 0.8);
  /** @type {Record<string, Point[]>} */
  const samples = {
    area: pen.oval([0, 0], [9, 5.5], 0),
    line: [
      [-10, 0],
      [10, 0],
    ],
    trail: [
      [-10, 0],
      [4, 0],
    ],
  };
  const named = rows.flat().flatMap(({ marks }) => marks.filter((mark) => mark.name));
  const entries = [...new Map(named.map((mark) => [mark.name + mark.style, mark])).values()].map(
    (mark) => {
      const sample = svg("svg", { viewBox: "0 0 22 14", "aria-hidden": "true" });
      setMarkup(
        sample,
        markup(pen, { ...mark, size: Math.max(4, mark.size) }, samples[mark.kind] ?? [[0, 0]]),
      );
      return el("span", {}, sample, el("span", {}, mark.name));
    },
  );
  return el("div", { class: "legend" }, ...entries);
}

/** @param {Film} film @param {(frame: number) => void} seek */
function gapPlot({ gaps, tolerance }, seek) {
  const picture = svg("svg", {
    role: "img",
    "aria-label": "Plot of the gap",
    "data-testid": "gap-plot",
  });
  const [frame, future, played, head] = [
    svg("g"),
    svg("g", { class: "future" }),
    svg("svg"),
    svg("g"),
  ];
  picture.append(frame, future, played, head);
  const [title, value] = [el("span", { class: "title" }), el("span", { class: "value" })];
  setMarkup(title, math("Gap $‖y_A^k − y_B^k‖$ by $k$"));
  const holder = el("div", { class: "picture" }, picture);
  const chart = { series: [{ values: gaps, style: "x" }], first: 1, log: true, level: tolerance };
  const layout = () => layOut(chart, holder.clientWidth, holder.clientHeight, 12);
  /** @param {MouseEvent} event */
  const point = (event) =>
    seek(layout().indexAt(event.clientX - holder.getBoundingClientRect().left));
  picture.addEventListener("click", point);
  picture.addEventListener("mousemove", (event) => event.buttons === 1 && point(event));

  /** @param {number} moment */
  const draw = (moment) => {
    const { frame: axes, curves, x, y } = layout();
    const i = Math.min(Math.floor(moment), gaps.length - 1);
    setMarkup(frame, axes);
    setMarkup(future, curves);
    setMarkup(played, curves);
    played.setAttribute("width", String(Math.max(0, x(Math.min(moment, gaps.length - 1)) + 3)));
    setMarkup(head, `<circle class="mark ringed x" cx="${x(i)}" cy="${y(gaps[i])}" r="5"/>`);
    setText(value, `${figure(gaps[i])} at ${i + 1}`);
  };
  return {
    node: el("div", { class: "plot" }, el("div", { class: "heading" }, title, value), holder),
    draw,
  };
}

/** @param {Showing} showing @param {AbortSignal} signal ends it */
export function player({ film, reply, headline, detail, run }, signal) {
  const steps = film.gaps.length;
  const last = steps + film.epilogue.length - 1;
  let playing = film.start && !matchMedia("(prefers-reduced-motion: reduce)").matches;
  let [moment, before, request] = [playing ? 0 : last, 0, 0];

  /** @param {number} to @param {boolean} [onward] */
  const seek = (to, onward = false) => {
    moment = clamp(to, 0, last);
    playing = onward && moment < last;
    if (!request) request = requestAnimationFrame(tick);
  };
  const rows = film.rows.map((row) => row.map(panel));
  const plot = gapPlot(film, seek);
  const play = button("play", "Play", () =>
    seek(playing ? Math.floor(moment) : moment % (last || 1), !playing),
  );
  play.className = "primary";
  play.dataset.testid = "play";
  const scrub = el("input", {
    type: "range",
    min: 0,
    max: last,
    "aria-label": "Playhead",
    oninput: () => seek(scrub.valueAsNumber),
  });
  const counter = el("span", { class: "counter", "data-testid": "counter" });

  /** A run starts slowly, where most happens. @param {number} now */
  function tick(now) {
    const pace =
      moment >= steps ? EPILOGUE_PACE : Math.min(Math.max(2, steps / 4), 1.4 + 0.9 * moment);
    request = 0;
    if (signal.aborted) return;
    if (playing) seek(moment + clamp((now - before) / 1000, 0, 0.1) * pace, true);
    before = now;
    for (const part of [...rows.flat(), plot]) part.draw(moment);
    const frame = Math.floor(moment);
    scrub.value = String(frame);
    scrub.ariaValueText = film.epilogue[frame - steps] ?? `k = ${frame + 1} of ${steps}`;
    setText(counter, scrub.ariaValueText);
    if (playing === (play.title === "Pause")) return;
    play.replaceChildren(icon(playing ? "pause" : "play"));
    play.title = play.ariaLabel = playing ? "Pause" : "Play";
  }

  const screen = el(
    "div",
    { class: "screen" },
    ...rows.map((row) => el("div", { class: "views" }, ...row.map((each) => each.node))),
  );
  const stepper = (/** @type {number} */ by) => () => seek(Math.round(moment) + by);
  const transport = el(
    "div",
    { class: "transport" },
    play,
    button("back", "Step back", stepper(-1)),
    button("forward", "Step forward", stepper(1)),
    scrub,
    counter,
  );
  scrub.hidden = last === 0;
  const answer = el(
    "div",
    { class: `verdict ${reply}`, role: "status", tabindex: 0, "data-testid": "problem-result" },
    el("strong", {}, headline),
    el("p", {}, detail),
    el("p", { class: "note" }, run),
  );
  const observer = new ResizeObserver(() => seek(moment, playing));
  observer.observe(screen);
  signal.addEventListener("abort", () => observer.disconnect());
  return el("div", { class: "film" }, screen, legend(film), transport, answer, plot.node);
}
