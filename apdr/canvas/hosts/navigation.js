// The one owner of the browser's history. Python's side is `read_address` in ui/session.py.
//
// A page link, Back and Forward all change the address first. Streamlit is then asked to show that
// address, one request at a time. Until Python confirms it, nothing else may change the history,
// so a late reply about an earlier page cannot move the visitor. If Streamlit cannot be asked, or
// does not answer, the browser loads the address in the ordinary way.

import { Places } from "./places.js";
import { EMBEDDING, joined, LESSON_FRAGMENT, only, SCENE, without, withScene } from "./query.js";

/** @typedef {{id: string | null, revision: number}} Confirmation Its id is new for each address that Python opens. */
/**
 * @typedef {object} SceneAddress What a canvas would put in the address.
 * @property {string} query
 * @property {number} revision That of its scene.
 * @property {boolean} needed False while the bare address would show the same.
 */

/** Any widget's message cancels a change of page in Streamlit, and a lost connection drops it. */
const RETRY_MS = 3000;
const REQUESTS_BEFORE_LOADING = 3;
/** Edits are written once they pause, since browsers limit how often an address may change. */
const WRITE_DELAY_MS = 350;
const PAGE_LINK = "a[data-testid=stPageLink-NavLink], a[data-page-link]";

/** Any other fragment is an anchor, and no part of an address here. */
const lessonFragment = () => (location.hash.startsWith(LESSON_FRAGMENT) ? location.hash : "");
const currentAddress = () => location.pathname + location.search + lessonFragment();
const newId = () => Math.random().toString(36).slice(2);

export class Navigation {
  /**
   * @param {(() => void) | null} showAddress asks Streamlit for the page at the current address
   * @param {string[]} choices the parameters whose changes add no entry to the history
   */
  constructor(showAddress, choices) {
    this.showAddress = showAddress;
    this.choices = choices;
    /** Has Streamlit run the whole page again, without opening its address. */
    this.rerunPage = () => {};
    /** The address, as it was last seen or written here. */
    this.address = currentAddress();
    /** The id of its entry in the history. @type {string} */
    this.entry = history.state?.entry ?? newId();
    /** What Streamlit has been asked for since the last confirmation; null when idle. @type {string[] | null} */
    this.requested = null;
    /** @type {Confirmation} */
    this.confirmed = { id: null, revision: 0 };
    /** Null on a page whose address no canvas keeps. @type {SceneAddress | null} */
    this.scene = null;
    /** A query with the Playground's latest scene, for a page load to take along. */
    this.lastScene = location.search;
    /** The path of a page that follows its own address, with no word to Streamlit. @type {string | null} */
    this.ownPath = null;
    this.places = new Places();
    this.writeTimer = 0;
    this.requestTimer = 0;
    /** Sends "confirmed" at the end of each navigation. */
    this.events = new EventTarget();

    addEventListener("popstate", () => this.onPopState());
    addEventListener("pagehide", () => this.leave());
    document.addEventListener("click", (event) => this.onClick(event), { capture: true });
    history.pushState = (_state, _title, url) => this.onStreamlitWrite("pushState", url);
    history.replaceState = (_state, _title, url) => this.onStreamlitWrite("replaceState", url);
    this.write("replaceState", history.state?.withoutScene ?? location.href);
    this.places.restore(this.entry);
  }

  /**
   * For sending a widget's message. Sent after the request for a page, it would cancel that page.
   * @param {() => void} action is called now, or else when the navigation under way has ended
   */
  whenIdle(action) {
    if (this.requested === null) action();
    else this.events.addEventListener("confirmed", action, { once: true });
  }

  /** Keep a canvas's scene in the address, without adding to the history. @param {SceneAddress} scene */
  setScene(scene) {
    if (scene.revision < this.confirmed.revision) return;
    this.lastScene = scene.query;
    if (this.requested !== null) return;
    const before = this.scene;
    this.scene = scene;
    if (!scene.needed) return;
    if (before === null || scene.revision !== before.revision) {
      this.writeScene();
    } else if (scene.query !== before.query || !before.needed) {
      clearTimeout(this.writeTimer);
      this.writeTimer = setTimeout(() => this.writeScene(), WRITE_DELAY_MS);
    }
  }

  /**
   * The page on show takes over its query and fragment, and hears "confirmed" when they change.
   * @param {AbortSignal} signal gives them back
   * @returns {(address: string, isStep: boolean) => void} writes them
   */
  takeOver(signal) {
    const path = location.pathname;
    this.ownPath = path;
    signal.addEventListener("abort", () => {
      this.ownPath = null;
    });
    return (address, isStep) =>
      this.whenIdle(() => {
        if (signal.aborted || location.pathname !== path) return;
        const { search, hash } = new URL(path + address, location.href);
        const query = joined(without(search, EMBEDDING), only(location.search, EMBEDDING));
        if (isStep) this.leave();
        this.write(isStep ? "pushState" : "replaceState", path + query + hash);
      });
  }

  /** @param {Confirmation} confirmation */
  confirm(confirmation) {
    if (confirmation.id === null || confirmation.id === this.confirmed.id) return;
    this.confirmed = confirmation;
    if (this.requested === null) return;
    // A confirmation does not say which request it answers.
    const addresses = new Set(this.requested);
    if (addresses.size !== 1 || !addresses.has(currentAddress())) return this.request([]);
    clearTimeout(this.requestTimer);
    this.arrive();
  }

  arrive() {
    this.requested = null;
    this.places.restore(this.entry);
    this.events.dispatchEvent(new Event("confirmed"));
  }

  onPopState() {
    this.leave();
    this.entry = history.state?.entry ?? newId();
    if (currentAddress() === this.address) {
      this.write("replaceState", location.href); // only the anchor has changed
      this.places.restore(this.entry);
    } else {
      this.write("replaceState", currentAddress()); // Streamlit would scroll to an anchor
      this.navigate();
    }
  }

  /** @param {MouseEvent} event */
  onClick(event) {
    const [clicked] = event.composedPath(); // which may be inside a canvas's shadow root
    const link = clicked instanceof Element ? clicked.closest(PAGE_LINK) : null;
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    event.stopPropagation();
    // The main page's link has an empty path, which stands for the app's root.
    // A link may give this tab another address than a new one.
    const address = link.getAttribute("data-page-link") || link.getAttribute("href");
    const [path, query = ""] = (address ?? "").split("?");
    const { pathname } = new URL(path || ".", document.baseURI);
    if (pathname === location.pathname && !query) return;
    const left = new URL(
      query ? `?${query}` : (this.places.queries[pathname] ?? "?"),
      location.href,
    );
    const own = joined(without(left.search, EMBEDDING), only(location.search, EMBEDDING));
    this.writeScene();
    this.leave();
    this.write("pushState", pathname + own + left.hash);
    this.navigate();
  }

  /**
   * Python has changed the page or its parameters. Any scene in them is older than the canvas's.
   * @param {"pushState" | "replaceState"} method @param {string | URL | null} [url]
   */
  onStreamlitWrite(method, url) {
    if (this.requested !== null) return;
    const { pathname, search } = new URL(url ?? "", location.href);
    const place = (/** @type {string} */ query) =>
      joined(without(query, [...SCENE, ...this.choices]).sort());
    if (pathname !== location.pathname) {
      this.writeScene();
      this.scene = null;
      this.leave(this.places.topAtLastInput); // Streamlit has already emptied the page
      this.write(method, pathname + place(search));
    } else if (pathname !== this.ownPath) {
      if (this.scene !== null) this.scene.query = withScene(search, this.scene.query);
      const isStep = place(search) !== place(location.search);
      if (isStep) this.leave();
      const address = pathname + withScene(search, location.search) + lessonFragment();
      this.write(isStep ? method : "replaceState", address);
    }
  }

  /** The address has changed, and the page must follow. */
  navigate() {
    clearTimeout(this.writeTimer);
    this.scene = null;
    if (this.requested !== null) return;
    if (location.pathname === this.ownPath) this.arrive();
    else this.request([]);
  }

  /** @param {string[]} unanswered the earlier requests that Python may yet confirm */
  request(unanswered) {
    this.requested = unanswered;
    clearTimeout(this.requestTimer);
    // Streamlit sends widgets' messages from a timer too, and any that are waiting must go first.
    this.requestTimer = setTimeout(() => {
      if (this.showAddress === null) return this.load();
      if (unanswered.length >= REQUESTS_BEFORE_LOADING) this.loadIfServed();
      unanswered.push(currentAddress());
      this.requestTimer = setTimeout(() => this.request(unanswered), RETRY_MS);
      this.showAddress();
    });
  }

  /** While the server is away, the page on show is better than the browser's error. */
  async loadIfServed() {
    const waiting = this.requested;
    const answer = await fetch(location.pathname, { cache: "no-store" }).catch(() => null);
    if (answer?.ok && this.requested === waiting) this.load();
  }

  /** A page load starts a new session, which reads the scene from its first address. */
  load() {
    if (only(location.search, ["s"]).length === 0) {
      const state = { entry: this.entry, withoutScene: currentAddress() };
      const query = withScene(location.search, this.lastScene);
      const address = location.pathname + query + lessonFragment();
      History.prototype.replaceState.call(history, state, "", address);
    }
    location.reload();
  }

  /** During a navigation, the page on show is not that of the entry. @param {number} [top] */
  leave(top) {
    if (this.requested === null) this.places.leave(this.entry, this.address, top);
  }

  writeScene() {
    clearTimeout(this.writeTimer);
    if (this.scene === null || this.scene.query === location.search) return;
    this.write("replaceState", location.pathname + this.scene.query);
  }

  /** @param {"pushState" | "replaceState"} method @param {string} url */
  write(method, url) {
    if (method === "pushState") this.entry = newId();
    History.prototype[method].call(history, { entry: this.entry }, "", url);
    this.address = currentAddress();
    // Streamlit's message to a host that shows the app in a frame, as Community Cloud does.
    const message = { stCommVersion: 1, type: "SET_QUERY_PARAM", queryParams: location.search };
    if (parent !== window) parent.postMessage(message, "*");
  }
}

/**
 * Take Streamlit's own handler of Back and Forward off the window, so that it runs only when we call
 * it. It is a method of the React component that draws the app.
 * @returns {(() => void) | null} null if it is not where this release of Streamlit has it
 */
function detachHistoryHandler() {
  const app = /** @type {any} */ (document.querySelector("[data-testid=stApp]"));
  const key = Object.keys(app ?? {}).find((name) => name.startsWith("__reactFiber"));
  let fiber = key && app[key];
  while (fiber && !fiber.stateNode?.onHistoryChange) fiber = fiber.return;
  if (!fiber) return null;
  const handler = fiber.stateNode.onHistoryChange;
  removeEventListener("popstate", handler);
  return handler;
}

/**
 * Every page has this component. Other components find the navigation as a global.
 * @param {{data: Uint8Array, setStateValue: (name: string, value: unknown) => void}} component
 */
export function update({ data, setStateValue }) {
  const shared = /** @type {{apdrNavigation?: Navigation}} */ (globalThis);
  const { confirmation, canConfirm, choices } = JSON.parse(new TextDecoder().decode(data));
  shared.apdrNavigation ??= new Navigation(canConfirm ? detachHistoryHandler() : null, choices);
  shared.apdrNavigation.rerunPage = () => setStateValue("rerun", Math.random());
  shared.apdrNavigation.confirm(confirmation);
  dispatchEvent(new Event("apdr-loaded"));
}
