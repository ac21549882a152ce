// An article's choices, which its address holds. The first option of each is left out of there.

import { el } from "../basics/dom.js";
import { prose } from "../lesson/prose.js";

/** @import {ArticleHost, Choice, Context} from "./types.js" */

export class Choices {
  /** @param {ArticleHost} host */
  constructor(host) {
    this.host = host;
    this.query = new URLSearchParams(location.search);
    /** @type {(() => void)[]} */
    this.listeners = [];
  }

  /** After Back, Forward or a link. @param {string} [query] */
  follow(query = location.search) {
    this.query = new URLSearchParams(query);
    for (const listener of this.listeners) listener();
  }

  /** @param {string} parameter @param {string | null} word */
  set(parameter, word) {
    if (word === null) this.query.delete(parameter);
    else this.query.set(parameter, word);
    this.host.setAddress(`?${this.query}`, false);
    this.follow(`${this.query}`);
  }

  /**
   * @param {string} parameter @param {[string, unknown][]} options by their words
   * @param {(index: number) => void} show is told the chosen one, now and after each change
   */
  watch(parameter, options, show) {
    const listener = () => {
      const index = options.findIndex(([word]) => word === this.query.get(parameter));
      show(Math.max(index, 0));
    };
    this.listeners.push(listener);
    listener();
  }
}

/** @param {Context} context @param {Choice} block */
export function choice(context, { parameter, label, options }) {
  const buttons = options.map(([word, text], i) => {
    const onclick = () => context.choices.set(parameter, i === 0 ? null : word);
    return el("button", { type: "button", onclick }, prose(context, text, "span"));
  });
  context.choices.watch(parameter, options, (chosen) => {
    for (const [i, button] of buttons.entries()) button.ariaPressed = String(i === chosen);
  });
  return el("div", { class: "segments", role: "group", "aria-label": label }, ...buttons);
}
