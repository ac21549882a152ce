// Play, pause and step, for a run that has no last iteration.

import { el, setText } from "../basics/dom.js";
import { clamp } from "../basics/vector.js";
import { button, icon } from "../controls/icons.js";
import { drawAtEachSize } from "./plots.js";

const ITERATION_MS = 2600;
const LONGEST_FRAME_MS = 100;

/**
 * It plays by itself unless motion is reduced, and only while `screen` is in view.
 * @param {Element} screen
 * @param {(k: number, share: number) => void} draw a paused iteration is drawn whole
 * @param {(k: number) => string} caption
 * @param {AbortSignal} signal ends it
 */
export function endlessTransport(screen, draw, caption, signal) {
  let playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  let [k, share, before, request, isInView] = [1, playing ? 0 : 1, 0, 0, false];

  const redraw = () => {
    if (!request) request = requestAnimationFrame(tick);
  };
  /** @param {number} to @param {boolean} onward */
  const seek = (to, onward) => {
    [k, share, playing] = [Math.max(to, 1), onward ? 0 : 1, onward];
    redraw();
  };
  const play = button("play", "Play", () => seek(k, !playing));
  play.className = "primary";
  const back = button("back", "Step back", () => seek(k - 1, false));
  const forward = button("forward", "Step forward", () => seek(k + 1, false));
  const counter = el("span", { class: "counter", "data-testid": "counter" });

  /** @param {number} now */
  function tick(now) {
    request = 0;
    if (signal.aborted) return;
    if (playing && isInView) {
      share += clamp(now - before, 0, LONGEST_FRAME_MS) / ITERATION_MS;
      if (share >= 1) [k, share] = [k + 1, 0];
      redraw();
    }
    before = now;
    draw(k, share);
    setText(counter, caption(k));
    if (playing === (play.title === "Pause")) return;
    play.replaceChildren(icon(playing ? "pause" : "play"));
    play.title = play.ariaLabel = playing ? "Pause" : "Play";
  }

  const observer = new IntersectionObserver((entries) => {
    isInView = entries[entries.length - 1].isIntersecting;
    redraw();
  });
  observer.observe(screen);
  signal.addEventListener("abort", () => observer.disconnect());
  drawAtEachSize(screen, redraw, signal);
  return { node: el("div", { class: "transport" }, play, back, forward, counter), redraw };
}
