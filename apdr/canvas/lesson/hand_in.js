// The dialog in which a student downloads their answers, or opens them again.

import { base64 } from "../basics/bytes.js";
import { el } from "../basics/dom.js";
import { download, filePicker, fileStem } from "../basics/transfer.js";
import { action, causeOf, openDialog, outcomeLine } from "./dialog.js";
import { numberOf, questionsOf } from "./outline.js";

/** @import {Context, Question} from "./types.js" */
/** @import {Work} from "./work.js" */

const NOTHING = { name: "", answers: {}, figures: {} };

/** @param {Context} context @param {Question} question */
function openQuestion({ lesson }, question) {
  const number = numberOf(lesson, question);
  if (question.isPrediction) return `${number} (a prediction to confirm)`;
  return question.kind === "goal" ? `${number} (a goal not met)` : `${number}`;
}

/** @param {Context} context @param {Work} work */
function progressText(context, work) {
  const open = context.lesson.stops.flatMap((stop) => work.open(stop));
  const { answered, all } = work.progress();
  if (open.length === 0) return "You have answered every question.";
  if (answered === 0) return "You have not answered any question yet.";
  const names = open.map((question) => openQuestion(context, question));
  return `You have answered ${answered} of ${all} questions. Still open: ${names.join(", ")}.`;
}

/** How far the work is, and which of its numbers Python cannot read. @param {Context} context @param {Work} work */
function progressLines(context, work) {
  const { lesson, requests } = context;
  const node = el("div", { class: "progress" }, el("p", {}, progressText(context, work)));
  for (const stop of lesson.stops) {
    for (const question of questionsOf(stop)) {
      const text = work.answer(stop, question);
      if (question.kind !== "number" || text === null) continue;
      requests.ask("number", { text, right: null }).then(({ problem }) => {
        const words = `Question ${numberOf(lesson, question)} would get no mark. ${problem}`;
        if (problem) node.append(el("p", { class: "caution" }, words));
      });
    }
  }
  return node;
}

/**
 * @param {HTMLElement} parent @param {Context} context @param {Work} work
 * @param {() => void} onReplaced is called when all the work has changed
 * @param {File} [dropped] a file of answers to open at once
 */
export function handInDialog(parent, context, work, onReplaced, dropped) {
  const { lesson, setting, requests, source } = context;
  const progress = el("div", {}, progressLines(context, work));
  const outcome = outcomeLine();
  const question = el("div", { class: "dialog-actions" });
  const name = el("input", {
    type: "text",
    autocomplete: "name",
    autofocus: true,
    maxlength: setting.limits.name,
    oninput: () => work.setName(name.value),
    onkeydown: (event) => event.key === "Enter" && save(),
  });
  name.value = work.name();

  const save = () => {
    if (name.value.trim() === "") {
      outcome.say("wrong", "Type your name first, so that your teacher knows whose file it is.");
      name.focus();
      return;
    }
    const file = `${fileStem(name.value) || "answers"}_${fileStem(lesson.title) || "lesson"}.json`;
    download(file, work.fileText(), "application/json");
    outcome.say("right", `Downloaded as ${file}. Send that file to your teacher.`);
  };

  /** Work that would be lost is only replaced at a second click. @param {import("./work.js").Saved} saved @param {string} verb @param {string} done */
  const replace = (saved, verb, done) => {
    const confirmed = () => {
      work.replace(saved);
      name.value = work.name();
      progress.replaceChildren(progressLines(context, work));
      question.replaceChildren();
      outcome.say("right", done);
      name.focus();
      onReplaced();
    };
    if (work.progress().answered === 0) return confirmed();
    outcome.say("neutral", "The answers in this browser will be lost, unless you download them.");
    question.replaceChildren(action(verb, confirmed));
  };

  /** @param {File} file */
  const open = async (file) => {
    question.replaceChildren();
    outcome.say("neutral", "Opening…");
    try {
      const contents = await base64(file.slice(0, setting.limits.answers + 1));
      const files = [{ name: file.name, contents }];
      const { problem, saved, notes } = await requests.ask("lesson", {
        task: "reopen",
        source,
        files,
      });
      if (problem) outcome.say("wrong", `${file.name} could not be opened. ${problem}`);
      else replace(saved, "Replace them", [`Opened ${file.name}.`, ...notes].join(" "));
    } catch (error) {
      outcome.say("wrong", `${file.name} could not be opened: ${causeOf(error)}.`);
    }
  };

  const picker = filePicker({ accept: ".json" }, ([file]) => open(file));
  openDialog(
    parent,
    "Your answers",
    progress,
    el(
      "p",
      { class: "note" },
      "They stay in this browser. Nothing is handed in until you download the file and send it.",
    ),
    el("label", { class: "named" }, "Your name", name),
    el(
      "div",
      { class: "dialog-actions" },
      action("Download my answers", save, "primary"),
      action("Open a file of answers…", () => picker.click()),
      action("Start again", () => replace(NOTHING, "Clear them", "The lesson is as new.")),
      picker,
    ),
    outcome.node,
    question,
  );
  if (dropped) open(dropped);
}
