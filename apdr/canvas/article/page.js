// A page of articles. `ArticleHost` in types.js is all that it asks of a host.

import { el } from "../basics/dom.js";
import { shell } from "../basics/shell.js";
import { loadFormulas } from "../lesson/formulas.js";
import { prose } from "../lesson/prose.js";
import { SharedSession } from "../lesson/shared_session.js";
import { flow } from "./blocks.js";
import { Choices } from "./choices.js";

/** @import {Article, ArticleHost, Context} from "./types.js" */

const nextFrame = () => new Promise((done) => requestAnimationFrame(done));

/** Each is empty until KaTeX has come, so that the opening picture need not wait for that. @param {Promise<import("../lesson/formulas.js").Formulas>} coming */
function formulasToCome(coming) {
  /** @param {string} tex @param {boolean} display */
  const typeset = (tex, display) => {
    const place = el("span");
    coming.then((formulas) => place.replaceWith(formulas.typeset(tex, display)));
    return place;
  };
  return { css: "", typeset };
}

/** @param {Context} context @param {Article} article @param {boolean} isFirst */
function opening(context, article, isFirst) {
  const words = article.title
    .split(/( )/)
    .map((word) => (word === " " ? word : el("span", {}, word)));
  const title = el(isFirst ? "h1" : "h2", { class: "article-title" }, ...words);
  const header = el("header", { class: "flow" }, title, prose(context, article.summary));
  const start = flow(context, article.opening);
  start.classList.add("article-opening");
  return el("article", { id: article.name, tabindex: -1 }, header, start);
}

/** @param {Context} context @param {Article} article */
function sections(context, article) {
  return article.sections.map(({ name, heading, blocks }) => {
    const body = flow(context, blocks);
    body.prepend(prose(context, heading, "h2"));
    return el("section", { id: name, tabindex: -1 }, body);
  });
}

export class ArticlePage {
  /** @param {ArticleHost} host @param {AbortSignal} signal removes it */
  constructor(host, signal) {
    this.host = host;
    this.signal = signal;
    /** A host gives it each reply about a run. */
    this.session = new SharedSession(host.post);
    /** A host has it follow the address after Back, Forward and links. */
    this.choices = new Choices(host);
    this.node = el("div", { class: "articles", "aria-busy": "true" });
    shell(host, this.node, signal);
    addEventListener("hashchange", () => this.goTo(location.hash.slice(1)), { signal });
    // A host's own shortcuts cannot see into a shadow root.
    this.node.addEventListener("keydown", (event) => event.stopPropagation());
  }

  /** @param {Article[]} articles */
  async show(articles) {
    const { host, session, choices, signal } = this;
    const coming = nextFrame()
      .then(nextFrame)
      .then(() => loadFormulas(host.katex));
    const goTo = (/** @type {string} */ name) => this.goTo(name);
    const context = { host, session, choices, signal, goTo, formulas: formulasToCome(coming) };
    const first = this.node.appendChild(opening(context, articles[0], true));
    context.formulas = await coming;
    if (signal.aborted) return;
    this.node.prepend(el("style", {}, context.formulas.css));
    for (const [i, article] of articles.entries()) {
      const node = i === 0 ? first : this.node.appendChild(opening(context, article, false));
      node.append(...sections(context, article));
    }
    this.node.ariaBusy = "false";
    this.goTo(location.hash.slice(1));
  }

  /** In place of the articles. @param {string} cause @param {() => void} retry */
  showFailure(cause, retry) {
    const onclick = () => {
      this.node.replaceChildren();
      retry();
    };
    const words = el("p", { role: "alert" }, `This page could not be loaded: ${cause}.`);
    const button = el("button", { type: "button", class: "primary", onclick }, "Try again");
    this.node.replaceChildren(el("div", { class: "waiting" }, words, button));
  }

  /** @param {string} name a section's or an article's */
  goTo(name) {
    const target = name ? this.host.root.getElementById(name) : null;
    target?.scrollIntoView();
    target?.focus({ preventScroll: true });
  }
}
