// Streamlit as the host: it builds a canvas or a film at a component's first update.

import { when } from "../basics/dom.js";
import { shell } from "../basics/shell.js";
import { player } from "../film/player.js";
import { create } from "../main.js";
import { keepAddress, shareLink } from "./address.js";
import { Line } from "./websocket.js";

/** @import {Host, Room} from "../types.js" */
/** @typedef {{data: any, parentElement: ShadowRoot, setStateValue: (name: string, value: unknown) => void}} Component */
/** @typedef {{update: (component: Component) => void, dispose: () => void}} Guest */

const THEME = {
  paper: "var(--st-background-color)",
  ink: "var(--st-text-color)",
  font: "var(--st-font)",
  height: "max(430px, 100dvh - 108px)",
};

/** @type {WeakMap<ShadowRoot, Guest & {identity: string}>} */
const guests = new WeakMap();

/** @param {Room} room @param {Component} first @returns {Guest} */
function showFilm(room, first) {
  const lifetime = new AbortController();
  shell(room, player(first.data, lifetime.signal), lifetime.signal);
  return { update: () => {}, dispose: () => lifetime.abort() };
}

/** @param {Room} room @param {Component} first @returns {Guest} */
function showCanvas(room, first) {
  let component = first;
  const { config } = first.data;
  const line = new Line((reply) => canvas.receive({ ...reply, config }));
  const markPage = (/** @type {boolean} */ on) =>
    document.body.classList.toggle("apdr-present", on);
  /** @type {Host} */
  const host = {
    ...room,
    link: shareLink,
    post: (request, again) => {
      if (again) line.close();
      if (!line.send(request)) component.setStateValue("request", request);
    },
    attach: (store, channel) => {
      store.painters.push(
        when(
          () => [store.state.present],
          () => markPage(store.state.present),
        ),
      );
      if (config.variant !== "lesson")
        keepAddress(store, channel, (own) => component.setStateValue("address", own));
    },
  };
  line.use(config.line);
  const canvas = create(host, first.data);
  return {
    update: (latest) => {
      component = latest;
      line.use(latest.data.config.line);
      canvas.receive(latest.data);
    },
    dispose: () => {
      canvas.dispose();
      line.close();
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
  const { config, film, identity = `${config.board} ${config.variant}` } = component.data;
  const root = raw.parentElement;
  let guest = guests.get(root);
  if (guest && guest.identity === identity) {
    guest.update(component);
  } else {
    guest?.dispose();
    guest = { ...(film ? showFilm : showCanvas)({ root, css, theme: THEME }, component), identity };
    guests.set(root, guest);
  }
  const own = guest;
  return () => {
    if (guests.get(root) === own) guests.delete(root);
    own.dispose();
  };
}
