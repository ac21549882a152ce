// Copying the scene as it is shown: as a link, or as a lesson's figure.

import { el, setText } from "../basics/dom.js";
import { linkWord } from "../state/scene_text.js";

/** @import {State} from "../types.js" */
/** @import {Channel} from "../state/channel.js" */
/** @import {Store} from "../state/store.js" */

const NOTICE_MS = 1800;

/** `change` is written out, so that a teacher sees how to lock a part. @param {string} link */
const figureBlock = (link) =>
  ["```figure", `link = "${link}"`, 'change = ["a", "b", "start", "epsilon"]', "```", ""].join(
    "\n",
  );

/**
 * A page in a frame, or on plain HTTP, may not use the clipboard: then the text is shown.
 * @param {Store} store @param {Channel} channel @param {(state: State) => string} shareLink
 */
export function copier(store, channel, shareLink) {
  const field = el("textarea", { class: "fallback", readonly: true, hidden: true });
  field.addEventListener("blur", () => {
    field.hidden = true;
  });
  const notice = el("span", { class: "copied", role: "status" });

  /** @param {string} name @param {(link: string) => string} write */
  const copy = async (name, write) => {
    const { state, config } = store;
    const word = channel.isAnswered() ? state.link : await linkWord(state.scene, config);
    const text = write(shareLink({ ...state, link: word }));
    try {
      await navigator.clipboard.writeText(text);
      setText(notice, `${name} copied`);
      setTimeout(() => setText(notice, ""), NOTICE_MS);
    } catch {
      Object.assign(field, { hidden: false, value: text, ariaLabel: `${name} to copy` });
      field.focus();
      field.select();
    }
  };
  return {
    nodes: [notice, field],
    copyLink: () => copy("Link", (link) => link),
    copyFigure: () => copy("Figure", figureBlock),
  };
}
