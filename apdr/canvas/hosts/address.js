// The address bar holds the scene, and how it is shown. Python's side is view_options.py.

import { iteration, length, PIECES, place } from "../state/playhead.js";
import { roundPoint, visibleBox } from "../state/view.js";

/** @import {Channel} from "../state/channel.js" */
/** @import {Store} from "../state/store.js" */
/** @import {State} from "../types.js" */

const SETTLE_MS = 350;
const SENDING_MS = 10;
const LEAVING_MS = 4000;
const OURS = ["s", "compare", "view", "show", "k", "side", "at", "window", "stop"];
const SHOWN = { run: "", step: "iteration", inside: "projection" };

/** Where Back or Forward last led, until a canvas has shown it. The page may not have one yet. */
let returnedTo = "";
addEventListener("popstate", () => {
  returnedTo = location.href;
});

/** @param {State} state @returns {Record<string, string>} */
function parameters(state) {
  const { link, compare, present, mode, playing, view } = state;
  const atEnd = place(state) === length(state) - 1;
  const all = {
    s: link,
    compare,
    view: present && "present",
    show: SHOWN[mode],
    k: mode === "run" ? !playing && (!atEnd || view.chosen) && place(state) + 1 : iteration(state),
    side: mode === "inside" && (state.run.closeup?.side ?? state.side),
    at: { run: false, step: `${place(state) % PIECES}`, inside: !atEnd && `${place(state)}` }[mode],
    window:
      view.chosen &&
      visibleBox(view)
        .flatMap((p) => roundPoint(view, p))
        .join("_"),
  };
  return Object.fromEntries(
    Object.entries(all).flatMap(([name, value]) => (value ? [[name, `${value}`]] : [])),
  );
}

/** A link to this scene, as it is shown. @param {State} state */
export function shareLink(state) {
  // Community Cloud shows the app in a frame, whose own path is no address to give out.
  const path = location.pathname.replace(/^\/~\/\+(\/|$)/, "/");
  return `${location.origin}${path}?${new URLSearchParams(parameters(state))}`;
}

/**
 * Streamlit would add a history entry for each change, and trap the Back button. So the address is
 * replaced here first, and Streamlit is told afterwards, for hosts that show the app in a frame.
 * @param {Store} store
 * @param {Channel} channel
 * @param {(parameters: Record<string, string>) => void} tell
 */
export function keepAddress(store, channel, tell) {
  const { signal } = store.lifetime;
  const page = location.pathname;
  let [timer, last] = [0, ""];

  /** @returns {Record<string, string> | null} what was written, if anything */
  const write = () => {
    clearTimeout(timer);
    if (!last || location.pathname !== page || signal.aborted) return null;
    const own = parameters(store.state);
    const kept = [...new URLSearchParams(location.search)].filter(([name]) => !OURS.includes(name));
    const query = `?${new URLSearchParams([...kept, ...Object.entries(own)])}`;
    if (query === location.search) return null;
    history.replaceState(history.state, "", page + query);
    return own;
  };
  store.listeners.push(() => {
    const own = parameters(store.state);
    const now = JSON.stringify(own);
    if (now === last || !(store.state.touched || Object.keys(own).length > 1 || last)) return;
    last = now;
    clearTimeout(timer);
    timer = setTimeout(() => {
      const written = channel.held ? null : write();
      if (written) tell(written);
    }, SETTLE_MS);
  });

  // Streamlit drops a change of page if any widget speaks before the new page has come.
  // So from a click on a page link, the canvas keeps quiet. Streamlit sends what it has just
  // been told from a timer, which the click must wait for.
  /** @param {MouseEvent} event */
  const leave = (event) => {
    const link = event.target instanceof Element && event.target.closest("a[href]");
    const elsewhere =
      link instanceof HTMLAnchorElement &&
      link.origin === location.origin &&
      link.pathname !== page;
    if (!elsewhere || channel.held || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    event.stopPropagation();
    write();
    channel.hold(LEAVING_MS);
    setTimeout(() => link.click(), SENDING_MS);
  };
  document.addEventListener("click", leave, { capture: true, signal });

  const comeBack = () => {
    if (location.pathname !== page) return channel.hold(LEAVING_MS);
    if (returnedTo !== location.href) return;
    clearTimeout(timer);
    [returnedTo, last] = ["", ""];
    channel.perform({ address: Object.fromEntries(new URLSearchParams(location.search)) });
  };
  addEventListener("popstate", comeBack, { signal });
  queueMicrotask(comeBack); // once the canvas has its first reply
}
