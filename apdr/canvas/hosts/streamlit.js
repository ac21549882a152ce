// Streamlit as the host: it builds a canvas or a film at a component's first update.

import { el } from "../basics/dom.js";
import { player } from "../film/player.js";
import { create } from "../main.js";

/** @typedef {{data: Uint8Array, parentElement: ShadowRoot, setStateValue: (name: string, value: unknown) => void}} Component */
/** @typedef {{receive: (component: any) => void, dispose: () => void}} Guest */

/** @type {WeakMap<ShadowRoot, Guest & {identity: string}>} */
const guests = new WeakMap();

/** @param {{data: any, parentElement: ShadowRoot}} component @param {string} css @returns {Guest} */
function showFilm({ data, parentElement }, css) {
  const lifetime = new AbortController();
  const shell = el("div", { class: "shell" }, el("style", {}, css), player(data, lifetime.signal));
  parentElement.append(shell);
  lifetime.signal.addEventListener("abort", () => shell.remove());
  return { receive: () => {}, dispose: () => lifetime.abort() };
}

/**
 * @param {Component} raw
 * @param {string} css
 * @returns {() => void} for Streamlit to call when the component leaves the page
 */
export function update(raw, css) {
  const component = { ...raw, data: JSON.parse(new TextDecoder().decode(raw.data)) };
  const { config, film, identity = `${config.board} ${config.variant}` } = component.data;
  const root = raw.parentElement;
  const present = guests.get(root);
  if (present && present.identity === identity) {
    present.receive(component);
  } else {
    present?.dispose();
    guests.set(root, { ...(film ? showFilm : create)(component, css), identity });
  }
  return () => {
    guests.get(root)?.dispose();
    guests.delete(root);
  };
}
