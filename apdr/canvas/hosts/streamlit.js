// Streamlit as the host: it builds a canvas or a film at a component's first update.

import { when } from "../basics/dom.js";
import { shell } from "../basics/shell.js";
import { player } from "../film/player.js";
import { create } from "../main.js";
import { keepAddress, shareLink } from "./address.js";
import { DirectSocket } from "./websocket.js";

/** @import {Host, Container} from "../types.js" */
/** @typedef {{data: any, parentElement: ShadowRoot, setStateValue: (name: string, value: unknown) => void}} Component */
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

/** @param {Container} container @param {Component} first @returns {Mounted} */
function showCanvas(container, first) {
  let component = first;
  let disposed = false;
  /** @type {import("./navigation.js").Navigation} */
  const navigation = /** @type {any} */ (globalThis).apdrNavigation;
  const { config } = first.data;
  const socket = new DirectSocket((message) => {
    if ("study" in message) canvas.receiveStudy(message.study);
    else canvas.receive({ ...message, config });
  });
  /** @param {string} name @param {object} value */
  const postByRerun = (name, value) =>
    navigation.whenIdle(() => {
      if (!disposed) component.setStateValue(name, value);
    });
  let studyPosts = 0; // Streamlit passes a value on only if it has changed
  const markPage = (/** @type {boolean} */ on) =>
    document.body.classList.toggle("apdr-present", on);
  /** @type {Host} */
  const host = {
    ...container,
    link: shareLink,
    post: (request, again) => {
      if (again) socket.close();
      if (!socket.send({ request })) postByRerun("request", request);
      // A restarted server knows neither our token nor our fragment until it has run the whole page.
      // Without the timer, Streamlit would merge this into the fragment's rerun.
      if (again) setTimeout(() => navigation.whenIdle(() => disposed || navigation.rerunPage()));
    },
    studies: {
      post: (study) => {
        if (!socket.send({ study })) postByRerun(study.kind, { ...study, post: ++studyPosts });
      },
      isQuick: () => socket.isOpen(),
    },
    attach: (store) => {
      store.painters.push(
        when(
          () => [store.state.present],
          () => markPage(store.state.present),
        ),
      );
      if (config.variant !== "lesson") keepAddress(store, navigation);
    },
  };
  socket.use(config.socketToken);
  const canvas = create(host, first.data);
  return {
    update: (latest) => {
      component = latest;
      socket.use(latest.data.config.socketToken);
      canvas.receive(latest.data);
      for (const reply of latest.data.studies) canvas.receiveStudy(reply);
    },
    dispose: () => {
      disposed = true;
      canvas.dispose();
      socket.close();
      markPage(false);
    },
  };
}

/**
 * @param {Component} raw whose data is JSON, as bytes
 * @param {string} css
 * @returns {() => void} for Streamlit to call when the component leaves the page
 */
export function update(raw, css) {
  const component = { ...raw, data: JSON.parse(new TextDecoder().decode(raw.data)) };
  const { config, film, identity = `${config.sceneId} ${config.variant}` } = component.data;
  const root = raw.parentElement;
  let current = mounted.get(root);
  if (current && current.identity === identity) {
    current.update(component);
  } else {
    current?.dispose();
    current = {
      ...(film ? showFilm : showCanvas)({ root, css, theme: THEME }, component),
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
