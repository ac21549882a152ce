// The `Host` of a canvas on a site's page.

import { picture } from "./picture.js";

/** @import {Host, Reply} from "../types.js" */
/** @import {Visit} from "./types.js" */

export const THEME = {
  paper: "var(--page-paper)",
  ink: "var(--page-ink)",
  font: "var(--page-font)",
  height: "max(430px, 100dvh - 108px)",
};

/**
 * Its session's jobs are stopped when the visitor leaves the page.
 * @param {Visit} visit
 * @param {HTMLElement} node is given the shadow root
 * @param {string} session a name that no other page uses
 * @param {(reply: Reply) => void} receive
 * @returns {Host}
 */
export function siteHost({ engine, css, signal }, node, session, receive) {
  const markState = () => node.setAttribute("data-engine", engine.state);
  markState();
  engine.addEventListener("change", markState, { signal });
  signal.addEventListener("abort", () => engine.ask(session, { stop: true }));
  return {
    root: node.attachShadow({ mode: "open" }),
    css,
    theme: THEME,
    post: async (message) => {
      const reply = await engine.ask(session, { message });
      if (reply && !signal.aborted) receive(reply);
    },
    isReliable: true,
    isQuick: () => engine.hasHelper(),
    picture,
  };
}
