// Streamlit as the host: it builds a canvas, a lesson, articles or a film at a component's first update.

import { ArticlePage } from "../article/page.js";
import { when } from "../basics/dom.js";
import { shell } from "../basics/shell.js";
import { createEditor } from "../editor.js";
import { player } from "../film/player.js";
import { causeOf } from "../lesson/dialog.js";
import { Player } from "../lesson/player.js";
import { Requests } from "../lesson/requests.js";
import { keepAddress, shareLink } from "./address.js";
import { connect } from "./connection.js";

/** @import {Container, Host} from "../types.js" */
/** @import {ArticleHost} from "../article/types.js" */
/** @import {PlayerHost} from "../lesson/types.js" */
/** @import {Component} from "./connection.js" */
/** @typedef {{update: (component: Component) => void, dispose: () => void}} Mounted */

const THEME = {
  paper: "var(--st-background-color)",
  ink: "var(--st-text-color)",
  font: "var(--st-font)",
  height: "max(430px, 100dvh - 108px)",
};

/** @type {WeakMap<ShadowRoot, Mounted & {identity: string}>} */
const mounted = new WeakMap();

/** @param {Container} container @param {Component} first @returns {Mounted} */
function showFilm(container, first) {
  const shown = new AbortController();
  shell(container, player(first.data, shown.signal), shown.signal);
  return { update: () => {}, dispose: () => shown.abort() };
}

/** @returns {import("./navigation.js").Navigation} */
const pageNavigation = () => /** @type {any} */ (globalThis).apdrNavigation;

/** @param {boolean} on */
const markPresenting = (on) => document.body.classList.toggle("apdr-present", on);

/** @param {Container} container @param {Component} first @returns {Mounted} */
function showCanvas(container, first) {
  const shown = new AbortController();
  const navigation = pageNavigation();
  const link = connect(first, navigation, (reply) => canvas.receive(reply), shown.signal);
  /** @type {Host} */
  const host = {
    ...container,
    post: link.post,
    isQuick: link.isQuick,
    link: shareLink,
    attach: (store) => {
      store.painters.push(
        when(
          () => [store.state.present],
          () => markPresenting(store.state.present),
        ),
      );
      keepAddress(store, navigation);
    },
  };
  const canvas = createEditor(host, first.data);
  const dispose = () => {
    shown.abort();
    canvas.dispose();
    markPresenting(false);
  };
  return { update: link.update, dispose };
}

/** @param {Container} container @param {Component} first @returns {Mounted} */
function showLesson(container, first) {
  const shown = new AbortController();
  const { signal } = shown;
  const navigation = pageNavigation();
  const link = connect(first, navigation, (reply) => lesson.receive(reply), signal);
  const { config, player: setting } = first.data;
  /** @type {PlayerHost} */
  const host = {
    ...container,
    post: link.post,
    isQuick: link.isQuick,
    katex: new URL(setting.katex, location.href).href,
    pageAddress: (page) => (page === "Playground" ? "./" : page),
    setAddress: navigation.takeOver(signal),
    onPresent: markPresenting,
  };
  const lesson = new Player(host, { ...setting, config }, signal);
  const follow = () => location.pathname === navigation.ownPath && lesson.followAddress();
  navigation.events.addEventListener("confirmed", follow, { signal });
  return { update: link.update, dispose: () => shown.abort() };
}

/** @param {Container} container @param {Component} first @returns {Mounted} */
function showArticles(container, first) {
  const shown = new AbortController();
  const { signal } = shown;
  const navigation = pageNavigation();
  /** @param {any} reply */
  const receive = (reply) => {
    if ("article" in reply) requests.receive("article", reply.article);
    else page.session.receive(reply);
  };
  const link = connect(first, navigation, receive, signal);
  const requests = new Requests(link, signal);
  const ask = (/** @type {string} */ name) => requests.ask("article", { name });
  /** @type {ArticleHost} */
  const host = {
    ...container,
    post: link.post,
    katex: new URL(first.data.katex, location.href).href,
    pageAddress: (name) => ({ Playground: "./", Paper: "#paper" })[name] ?? name,
    setAddress: navigation.takeOver(signal),
    part: ask,
  };
  const page = new ArticlePage(host, signal);
  const open = () =>
    Promise.all(first.data.articles.map(ask)).then(
      (articles) => page.show(articles),
      (error) => page.showFailure(causeOf(error), open),
    );
  open();
  const follow = () => location.pathname === navigation.ownPath && page.choices.follow();
  navigation.events.addEventListener("confirmed", follow, { signal });
  return { update: link.update, dispose: () => shown.abort() };
}

/** @param {any} data */
function builderOf(data) {
  if (data.articles) return showArticles;
  if (data.film) return showFilm;
  return data.player ? showLesson : showCanvas;
}

/**
 * @param {Component} raw whose data is JSON, as bytes
 * @param {string} css
 * @returns {() => void} for Streamlit to call when the component leaves the page
 */
export function update(raw, css) {
  const component = { ...raw, data: JSON.parse(new TextDecoder().decode(raw.data)) };
  const { config, identity = `${config.sceneId} ${config.variant}` } = component.data;
  const root = raw.parentElement;
  let current = mounted.get(root);
  if (current && current.identity === identity) {
    current.update(component);
  } else {
    current?.dispose();
    current = {
      ...builderOf(component.data)({ root, css, theme: THEME }, component),
      identity,
    };
    mounted.set(root, current);
  }
  const own = current;
  return () => {
    if (mounted.get(root) === own) mounted.delete(root);
    own.dispose();
  };
}
