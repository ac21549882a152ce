// Keyboard shortcuts. A handle's own keys are in handles.js.

import { length, seek, step, togglePlay } from "../state/playhead.js";
import { ARROWS } from "./handles.js";
import { finish } from "./tools.js";

/** @import {Camera} from "../state/camera.js" */
/** @import {Store} from "../state/store.js" */

const TEXT_FIELD = "textarea, input:not([type=range], [type=checkbox])";
/** What a presenter's remote sends. @type {Record<string, number | undefined>} */
const REMOTE_STEPS = { PageDown: 1, ArrowRight: 1, PageUp: -1, ArrowLeft: -1 };

/**
 * A remote steps whichever control has the focus. A text field keeps the arrows, until Enter.
 * @param {KeyboardEvent} event as the window captures it @param {(by: number) => void} move
 */
export function followRemote(event, move) {
  const { key, shiftKey, ctrlKey, altKey, metaKey } = event;
  if (shiftKey || ctrlKey || altKey || metaKey) return;
  const target = /** @type {HTMLElement} */ (event.composedPath()[0]);
  const typing = target.matches(TEXT_FIELD);
  if (typing && key === "Enter") target.blur();
  const by = REMOTE_STEPS[key];
  if (!by || (typing && ARROWS[key])) return;
  event.preventDefault();
  event.stopPropagation();
  move(by);
}

/** @param {Store} store @param {KeyboardEvent} event @param {Element} target @param {Camera} camera @returns {(() => void) | undefined} */
function command(store, event, target, camera) {
  const { view, tool } = store.state;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  if (target.matches(TEXT_FIELD)) return undefined;
  if (event.ctrlKey || event.metaKey) {
    if (key !== "z" && key !== "y") return undefined;
    return () => store.travel(key === "y" || event.shiftKey ? 1 : -1);
  }
  if (event.altKey) return undefined;
  if (key === "Escape") return () => store.set(tool ? { tool: null } : { present: false });
  if (target.matches("input, select")) return undefined;
  if (event.shiftKey && ARROWS[key]) {
    const [dx, dy] = ARROWS[key].map((way) => (40 * way) / view.scale);
    return () => store.set({ view: { ...view, x: view.x + dx, y: view.y + dy, chosen: true } });
  }
  const pressable = target.matches("button, summary, a");
  /** @type {Record<string, (() => void) | undefined>} */
  const commands = {
    " ": pressable ? undefined : () => togglePlay(store),
    Enter: pressable || !tool ? undefined : () => finish(store),
    ArrowRight: () => step(store, 1),
    ArrowLeft: () => step(store, -1),
    Home: () => seek(store, 0),
    End: () => seek(store, length(store.state)),
    "+": () => camera.zoom(1.4),
    "=": () => camera.zoom(1.4),
    "-": () => camera.zoom(1 / 1.4),
    f: () => camera.fit(),
    m: () => store.set({ magnify: !store.state.magnify }),
  };
  return commands[key];
}

/** @param {Store} store @param {HTMLElement} root @param {Camera} camera */
export function shortcuts(store, root, camera) {
  /** @param {KeyboardEvent} event */
  const handle = (event) => {
    const path = event.composedPath();
    const target = /** @type {Element} */ (path[0]);
    // With the page to itself, it also answers when nothing else has the focus.
    const unclaimed =
      store.config.ownsPage && target.contains(/** @type {ShadowRoot} */ (root.getRootNode()).host);
    const action =
      path.includes(root) || unclaimed ? command(store, event, target, camera) : undefined;
    if (!action || event.defaultPrevented) return;
    event.preventDefault();
    action();
  };
  // A host's own shortcuts cannot see into a shadow root: Streamlit would rerun at a typed "r".
  root.addEventListener("keydown", (event) => {
    handle(event);
    event.stopPropagation();
  });
  root.addEventListener("keyup", (event) => event.stopPropagation());
  const { signal } = store.lifetime;
  document.addEventListener("keydown", handle, { signal });
  const remote = (/** @type {KeyboardEvent} */ event) => {
    if (store.state.present) followRemote(event, (by) => step(store, by));
  };
  addEventListener("keydown", remote, { signal, capture: true });
}
