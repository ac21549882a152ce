// The address bar holds the scene.

/** @import {State} from "../types.js" */
/** @import {Store} from "../state/store.js" */

const SETTLE_MS = 350;

/** @param {State} state @returns {Record<string, string>} */
function parameters({ link, compare, present }) {
  return { s: link, ...(compare ? { compare } : {}), ...(present ? { view: "present" } : {}) };
}

/** A link to this scene, as it is shown. @param {State} state */
export function shareLink(state) {
  return `${location.origin}${location.pathname}?${new URLSearchParams(parameters(state))}`;
}

/**
 * Streamlit would add a history entry for each change, and trap the Back button. So the address is
 * replaced here first, and Streamlit is told afterwards, for hosts that show the app in a frame.
 * @param {Store} store
 * @param {(parameters: Record<string, string>) => void} tell
 */
export function keepAddress(store, tell) {
  const page = location.pathname;
  let [timer, last] = [0, ""];
  const write = () => {
    timer = 0;
    const own = parameters(store.state);
    if (location.pathname !== page || store.lifetime.signal.aborted) return;
    const kept = [...new URLSearchParams(location.search)].filter(
      ([name]) => !["s", "compare", "view"].includes(name),
    );
    const query = `?${new URLSearchParams([...kept, ...Object.entries(own)])}`;
    if (query === location.search) return;
    history.replaceState(history.state, "", page + query);
    tell(own);
  };
  store.listeners.push(() => {
    const { touched, compare, present } = store.state;
    const now = JSON.stringify(parameters(store.state));
    if (now === last || !(touched || compare || present || last)) return;
    last = now;
    clearTimeout(timer);
    timer = setTimeout(write, SETTLE_MS);
  });
}
