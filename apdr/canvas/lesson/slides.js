// Present: a lesson as slides, which a remote's two buttons drive. It begins with the figures as
// they are written, and neither shows nor changes the answers kept in this browser.

import { el, setText } from "../basics/dom.js";
import { fullScreen } from "../basics/full_screen.js";
import { shell } from "../basics/shell.js";
import { button } from "../controls/icons.js";
import { followRemote } from "../input/keys.js";
import {
  currentPiece,
  piecesPerIteration,
  place,
  seek,
  step,
  togglePlay,
} from "../state/playhead.js";
import { causeOf } from "./dialog.js";
import { prose } from "./prose.js";
import { choiceList, conditionItems, questionFrame, solution } from "./question_parts.js";
import { slideOrder } from "./slide_order.js";

/** @import {RunReply} from "../types.js" */
/** @import {Store} from "../state/store.js" */
/** @import {Slide} from "./slide_order.js" */
/** @import {Context, Stop} from "./types.js" */

/** Long text shrinks through these shares of its size. If it is still too long, a press scrolls it. */
const TEXT_SCALES = [1, 0.92, 0.85, 0.78];
/** On a narrow screen the figure's column goes under it, and the picture gives way. */
const FIGURE_CSS = `
.shell { --weight: 1.4; font-size: clamp(15px, min(1.25vw, 2.2vh), 26px); }
@container (max-width: 720px) {
  .app { height: 100%; }
  .app:not(.preview) .stage { flex: 1; height: auto; }
  .plot { height: 9em; }
  .app:not([data-mode="run"]) .evidence { display: none; }
}`;

/** @param {Context} context @param {Slide} slide @param {HTMLElement} conditions the list for a goal's */
function content(context, { section, showsSolution = false }, conditions) {
  if (Array.isArray(section)) return prose(context, section);
  const { node } = questionFrame(context, section);
  if (section.kind === "choice") node.append(choiceList(context, section, showsSolution));
  if (section.kind === "goal") node.append(conditions);
  if (showsSolution) node.append(solution(context, { ...section, choices: [] }));
  return node;
}

/**
 * What a remote does to a figure: it builds one iteration piece by piece, or else plays once.
 * @param {Store} store @returns {(by: number) => boolean} whether the press was used
 */
function remoteControl(store) {
  if (store.state.mode === "step") seek(store, place(store.state) - currentPiece(store.state));
  let hasPlayed = false;
  return (by) => {
    const { state } = store;
    if (state.mode === "step") {
      const isAtEnd = currentPiece(state) === (by > 0 ? piecesPerIteration(state) - 1 : 0);
      if (!isAtEnd) step(store, by);
      return !isAtEnd;
    }
    if (by < 0 || hasPlayed) return false;
    hasPlayed = true;
    if (state.playing) seek(store, 0);
    togglePlay(store);
    return true;
  };
}

/** The live figure beside the text. It stays as it is from one slide of a stop to the next. @param {Context} context @param {() => void} onRun @param {AbortSignal} signal */
function slideFigure({ figures }, onRun, signal) {
  const node = el("div", { class: "figure-place" });
  let drawn = new AbortController();
  signal.addEventListener("abort", () => drawn.abort());
  const figure = {
    node,
    /** @type {RunReply | null} */
    reply: null,
    /** @type {(by: number) => boolean} */
    press: () => false,
    /** @param {Stop | null} stop @param {boolean} hidesRun @param {boolean} plays */
    async show(stop, hidesRun, plays) {
      drawn.abort();
      drawn = new AbortController();
      const own = drawn.signal;
      [figure.reply, figure.press] = [null, () => false];
      node.replaceChildren();
      node.hidden = !stop?.figure;
      if (!stop?.figure) return;
      const first = await figures.firstReply(stop).catch((error) => {
        if (!own.aborted) setText(node, `The figure failed: ${causeOf(error)}.`);
      });
      if (!first || own.aborted) return;
      const look = { config: { large: true, hidesRun }, css: FIGURE_CSS };
      if (hidesRun) return void figures.draw(node, stop, first, look, own);
      const keep = (/** @type {RunReply} */ reply) => {
        figure.reply = reply;
        onRun();
      };
      const { store } = figures.drawLive(node, stop, first, { ...look, onRun: keep }, own);
      figure.press = remoteControl(store);
      if (plays && store.state.mode !== "step") figure.press(1);
    },
  };
  return figure;
}

/**
 * @param {Context} context @param {Stop} from
 * @param {{onStop: (stop: Stop) => void, leave: () => void, keepsHidden: (stop: Stop) => boolean}} player @param {AbortSignal} signal
 */
export function present(context, from, player, signal) {
  const { host, lesson, formulas } = context;
  const slides = slideOrder(lesson, player.keepsHidden);
  const words = el("div", { class: "slide-words", tabindex: 0, "aria-live": "polite" });
  const conditions = el("ul", { class: "conditions" });
  const counter = el("span", { "data-testid": "slide-counter" });
  let at = -1;

  const showConditions = () => {
    const { section } = slides[at];
    const found = Array.isArray(section) ? null : figure.reply?.report.goals[section.id];
    conditions.replaceChildren(...conditionItems(found ?? []));
  };
  const figure = slideFigure(context, showConditions, signal);
  const fitText = () => {
    for (const scale of TEXT_SCALES) {
      words.style.fontSize = `${scale}em`;
      if (words.scrollHeight <= words.clientHeight) return;
    }
  };

  /** @param {number} to */
  const show = (to) => {
    const [before, slide] = [slides[at], slides[to]];
    if (!slide) return;
    const { stop, hidesRun } = slide;
    const isForward = to > at;
    at = to;
    const heading = stop ? prose(context, stop.heading, "h2") : el("h1", {}, lesson.title);
    words.replaceChildren(heading, content(context, slide, conditions));
    if (stop && player.keepsHidden(stop)) {
      words.append(
        el("p", { class: "note" }, "To see the run, leave and confirm your prediction."),
      );
    }
    body.className = stop?.figure ? "slide with-figure" : "slide";
    setText(counter, stop ? `${lesson.stops.indexOf(stop) + 1} / ${lesson.stops.length}` : "");
    forward.disabled = to === slides.length - 1 && !slide.playsRun;
    if (before?.stop !== stop || before.hidesRun !== hidesRun) {
      figure.show(stop, hidesRun, isForward && before?.stop === stop);
    }
    showConditions();
    fitText();
    words.scrollTop = 0;
    if (stop && before?.stop !== stop) player.onStop(stop);
  };

  /** @param {number} by */
  const press = (by) => {
    const room =
      by > 0 ? words.scrollHeight - words.clientHeight - words.scrollTop : words.scrollTop;
    if (room > 2) words.scrollBy(0, by * 0.8 * words.clientHeight);
    else if (!(slides[at].playsRun && figure.press(by))) show(at + by);
  };

  /** @param {KeyboardEvent} event */
  const onKey = (event) => {
    const isOnControl = /** @type {Element} */ (event.composedPath()[0]).matches(
      "button, input, select, a",
    );
    if (event.key === "Escape") player.leave();
    else if (event.key === "F5")
      event.preventDefault(); // a remote's button to start the show
    else if (!isOnControl && [" ", "ArrowDown", "ArrowUp"].includes(event.key)) {
      event.preventDefault();
      event.stopPropagation();
      press(event.key === "ArrowUp" ? -1 : 1);
    } else followRemote(event, press);
  };
  addEventListener("keydown", onKey, { signal, capture: true });

  const forward = button("forward", "Next slide", () => press(1));
  const body = el("div", { class: "slide" }, words, figure.node);
  const footer = el(
    "div",
    { class: "slide-footer" },
    el("span", { class: "slide-title" }, lesson.title),
    button("back", "Previous slide", () => press(-1)),
    counter,
    forward,
    button("close", "Leave the slides", player.leave, "Leave"),
  );
  const attributes = { class: "slides", role: "region", "aria-label": "Slides" };
  const container = { ...host, css: host.css + formulas.css };
  shell(container, el("div", attributes, body, footer), signal).classList.add("present");
  show(from === lesson.stops[0] ? 0 : slides.findIndex(({ stop }) => stop === from));
  words.focus({ preventScroll: true });

  const observer = new ResizeObserver(fitText);
  observer.observe(body);
  document.fonts.addEventListener("loadingdone", fitText, { signal });
  host.onPresent?.(true);
  signal.addEventListener("abort", () => {
    observer.disconnect();
    host.onPresent?.(false);
  });
  fullScreen(signal, player.leave);
  context.figures.fetchAll(lesson.stops.slice(lesson.stops.indexOf(from)), signal);
}
