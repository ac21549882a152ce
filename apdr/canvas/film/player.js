// Plays a problem's film, in step with its gap plot, beside its answer.

import { el, setText } from "../basics/dom.js";
import { clamp } from "../basics/vector.js";
import { button, icon } from "../controls/icons.js";
import { gapPlot } from "./gaps.js";
import { legend } from "./legend.js";
import { panel } from "./panel.js";

/** @import {Film, FilmData} from "./frames.js" */

const EPILOGUE_PACE = 25; // frames a second
const IN_VIEW = 0.4; // of the picture, for it to start by itself

/** @param {Film} film @param {AbortSignal} signal ends it */
function parts(film, signal) {
  const steps = film.gaps.length;
  const last = steps + film.epilogue.length - 1;
  let willAutoplay = film.start && !matchMedia("(prefers-reduced-motion: reduce)").matches;
  let [moment, before, request, playing] = [willAutoplay ? 0 : last, 0, 0, false];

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
  // On a phone the picture lies further down, and would end before it was seen.
  const begin = (/** @type {IntersectionObserverEntry[]} */ entries) => {
    if (!willAutoplay || !entries.some((each) => each.intersectionRatio >= IN_VIEW)) return;
    willAutoplay = false;
    if (moment === 0) seek(0, true);
  };
  for (const observer of [
    new ResizeObserver(() => seek(moment, playing)),
    new IntersectionObserver(begin, { threshold: IN_VIEW }),
  ]) {
    observer.observe(screen);
    signal.addEventListener("abort", () => observer.disconnect());
  }
  return { screen, transport, plot: plot.node };
}

/** @param {FilmData} data @param {AbortSignal} signal ends it */
export function player({ film, yesOrNo, headline, detail, run }, signal) {
  const { screen, transport, plot } = parts(film, signal);
  const answer = el(
    "div",
    { class: `verdict ${yesOrNo}`, role: "status", tabindex: 0, "data-testid": "problem-result" },
    el("strong", {}, headline),
    el("p", {}, detail),
    el("p", { class: "note" }, run),
  );
  return el("div", { class: "film" }, screen, legend(film), transport, answer, plot);
}

/** With no answer and no gap plot. @param {Film} film @param {AbortSignal} signal ends it */
export function plainPlayer(film, signal) {
  const { screen, transport } = parts(film, signal);
  return el("div", { class: "film" }, screen, legend(film), transport);
}
