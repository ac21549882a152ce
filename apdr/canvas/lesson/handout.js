// The whole lesson on paper: every stop, each figure as it is written, and room for the answers.

import { el } from "../basics/dom.js";
import { shell } from "../basics/shell.js";
import { piecesPerIteration } from "../state/playhead.js";
import { questionsOf, sectionsOf } from "./outline.js";
import { prose } from "./prose.js";
import { choiceList, questionFrame } from "./question_parts.js";

/** @import {Context, Question, Stop} from "./types.js" */

/** It is laid out beside the screen at the width of the paper, since nothing is redrawn for printing. */
const PAGE_CSS = `
.apdr-handout { position: fixed; top: 0; left: -200vw; width: 172mm; color-scheme: light; }
@page { margin: 16mm 19mm; @bottom-center { font: 9pt sans-serif; content: counter(page); } }
@media print {
  html, body { height: auto !important; overflow: visible !important; background: #fff !important; }
  body > :not(.apdr-handout) { display: none !important; }
  .apdr-handout { position: static; }
}`;
const FIGURE_CSS = `
.shell { font-size: 12px; }
.app:not(.preview) .stage { height: 64mm; }
.transport, .zoomer, .magnifier button, .panel > :not(.verdict) { display: none !important; }
.verdict { min-height: 0; }`;
const THEME = { paper: "#fff", ink: "#000" };

/** @param {Context} context @param {Question} question */
function printedQuestion(context, question) {
  const { node } = questionFrame(context, question);
  if (question.kind === "choice") node.append(choiceList(context, question, false));
  else node.append(el("div", { class: `answer-lines for-${question.kind}` }));
  return node;
}

/** @param {Context} context @param {Stop} stop */
function printedStop(context, stop) {
  const place = el("div", { class: "printed-figure" });
  const sections = sectionsOf(stop);
  const parts = sections.map((section) =>
    Array.isArray(section) ? prose(context, section) : printedQuestion(context, section),
  );
  const opening = el("div", { class: "opening" }, prose(context, stop.heading, "h2"));
  opening.append(...parts.splice(0, Array.isArray(sections[0]) ? 1 : 0));
  if (stop.figure) opening.append(place);
  return { node: el("section", {}, opening, ...parts), place };
}

/** @param {Context} context @param {Stop} stop @param {HTMLElement} place @param {AbortSignal} signal */
function drawFigure({ figures }, stop, place, signal) {
  const first = figures.written.get(stop);
  if (first === undefined) {
    place.append("To include this figure, print from the Lesson menu.");
    return;
  }
  const hidesRun = questionsOf(stop).some(({ isPrediction }) => isPrediction);
  const look = {
    config: { change: [], hidesRun },
    css: FIGURE_CSS,
    theme: { ...THEME, font: "inherit" },
  };
  const { store } = figures.draw(place, stop, first, look, signal);
  if (store.state.mode === "step") store.set({ frame: piecesPerIteration(store.state) - 1 });
  store.paint();
}

/** @param {Context} context @param {AbortSignal} signal removes it */
function layOut(context, signal) {
  const { host, lesson, formulas } = context;
  const sheet = el("div", { class: "apdr-handout", "aria-hidden": "true" });
  const style = el("style", {}, PAGE_CSS);
  document.head.append(style);
  document.body.append(sheet);
  signal.addEventListener("abort", () => {
    style.remove();
    sheet.remove();
  });
  const stops = lesson.stops.map((stop) => printedStop(context, stop));
  /** @type {HTMLElement[]} */
  const header = [el("h1", {}, lesson.title), prose(context, lesson.intro)];
  if (lesson.stops.some((stop) => questionsOf(stop).length > 0)) {
    header.unshift(el("p", { class: "name-line" }, "Name"));
  }
  // The page's own font is named by a variable, which this part of the document does not have.
  const font = getComputedStyle(host.root.querySelector(".shell") ?? sheet).fontFamily;
  const container = {
    root: sheet.attachShadow({ mode: "open" }),
    css: host.css + formulas.css,
    theme: { ...THEME, font, height: "auto" },
  };
  shell(
    container,
    el("div", { class: "handout" }, ...header, ...stops.map(({ node }) => node)),
    signal,
  );
  for (const [i, stop] of lesson.stops.entries()) {
    if (stop.figure) drawFigure(context, stop, stops[i].place, signal);
  }
}

/**
 * From now on the browser prints the handout in place of the page.
 * @param {Context} context @param {AbortSignal} signal
 * @returns {() => Promise<void>} prints, once every figure and font has come
 */
export function printAsHandout(context, signal) {
  /** @type {AbortController | null} */
  let laidOut = null;
  const begin = () => {
    if (laidOut !== null) return;
    laidOut = new AbortController();
    layOut(context, laidOut.signal);
  };
  const end = () => {
    laidOut?.abort();
    laidOut = null;
  };
  addEventListener("beforeprint", begin, { signal });
  addEventListener("afterprint", end, { signal });
  signal.addEventListener("abort", end);
  return async () => {
    await context.figures.fetchAll(context.lesson.stops, signal);
    if (signal.aborted) return;
    begin();
    await document.fonts.ready;
    print();
  };
}
