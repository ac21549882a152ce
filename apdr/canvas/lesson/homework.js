// The dialog in which a teacher gets the students' copy, as a link or a file.

import { el } from "../basics/dom.js";
import { download, fileStem } from "../basics/transfer.js";
import { LESSON_FRAGMENT, publicAddress } from "../hosts/query.js";
import { action, causeOf, openDialog, outcomeLine } from "./dialog.js";

/** @import {Context} from "./types.js" */

const THIS_COMPUTER = /^(localhost|127\.[\d.]+|\[::1\])$/;

/** @param {HTMLElement} parent @param {Context} context */
export async function homeworkDialog(parent, { lesson, requests, source }) {
  const outcome = outcomeLine();
  const words =
    "The link holds the whole lesson, with no right answers and no explanations. " +
    "Each student sends you one file, and Mark answers makes a spreadsheet of them.";
  const caution = "This is for homework, not for exams: nothing shows who did the work.";
  const { node } = openDialog(
    parent,
    "Set as homework",
    el("p", {}, words),
    el("p", { class: "note" }, caution),
    outcome.node,
  );
  outcome.say("neutral", "Making the students’ copy…");
  /** @type {{text: string, word: string}} */
  let copy;
  try {
    copy = await requests.ask("lesson", { task: "handout", source });
  } catch (error) {
    return outcome.say("wrong", `The students’ copy could not be made: ${causeOf(error)}.`);
  }

  const field = el("input", { type: "text", readonly: true, onfocus: () => field.select() });
  field.value = publicAddress() + LESSON_FRAGMENT + copy.word;
  const copyLink = async () => {
    try {
      await navigator.clipboard.writeText(field.value);
      outcome.say(
        "right",
        `Link copied. It has ${field.value.length.toLocaleString("en")} characters.`,
      );
    } catch {
      field.focus();
      outcome.say("neutral", "The link is selected: copy it with Ctrl+C.");
    }
  };
  const save = () => download(`${fileStem(lesson.title)}-students.md`, copy.text, "text/markdown");
  const open = el("a", { href: field.value, target: "_blank" }, "See it as a student");
  const first = action("Copy the link", copyLink, "primary");
  outcome.say("neutral", "");
  outcome.node.before(
    el("label", { class: "named" }, "Link for students", field),
    el(
      "div",
      { class: "dialog-actions" },
      first,
      action("Download the students’ copy", save),
      open,
    ),
  );
  first.focus();
  if (THIS_COMPUTER.test(location.hostname)) {
    const warning =
      "This address works on this computer alone. " +
      "Open the lesson on an apdr that your students can reach, and take the link from there.";
    node.append(el("p", { class: "caution" }, warning));
  }
}
