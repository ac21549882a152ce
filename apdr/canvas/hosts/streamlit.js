// Streamlit as the host: it builds a canvas or a film at a component's first update.

import { when } from "../basics/dom.js";
import { shell } from "../basics/shell.js";
import { createEditor } from "../editor.js";
import { player } from "../film/player.js";
import { keepAddress, shareLink } from "./address.js";
import { DirectSocket } from "./websocket.js";

/** @import {Container, Host, Message} from "../types.js" */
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
  const socket = new DirectSocket((reply) => canvas.receive(reply));
  const useSocket = () => {
    const { hasSocket, token } = component.data.config;
    socket.use(hasSocket ? token : null);
  };
  let posts = 0; // Streamlit passes a value on only if it has changed
  /** The component has a value for each kind of message. @param {Message} message */
  const postByRerun = (message) => {
    const [[key, content]] = Object.entries(message);
    navigation.whenIdle(() => {
      const value = { ...content, token: component.data.config.token, post: ++posts };
      if (!disposed) component.setStateValue(content.kind ?? key, value);
    });
  };
  const markPage = (/** @type {boolean} */ on) =>
    document.body.classList.toggle("apdr-present", on);
  /** @type {Host} */
  const host = {
    ...container,
    link: shareLink,
    post: (message, again) => {
      if (again) socket.close();
      if (!socket.send(message)) postByRerun(message);
      // A restarted server knows neither our token nor our fragment until it has run the whole page.
      // Without the timer, Streamlit would merge this into the fragment's rerun.
      if (again) setTimeout(() => navigation.whenIdle(() => disposed || navigation.rerunPage()));
    },
    isQuick: () => socket.isOpen(),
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
  useSocket();
  const canvas = createEditor(host, first.data);
  return {
    update: (latest) => {
      component = latest;
      useSocket();
      canvas.receive(latest.data);
      for (const reply of latest.data.parts) canvas.receive(reply);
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
