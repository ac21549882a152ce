// The one owner of the browser's history. Python's side is `read_address` in ui/session.py.
//
// A page link, Back and Forward all change the address first. Streamlit is then asked to show that
// address, one request at a time. Until Python confirms it, nothing else may change the history,
// so a late reply about an earlier page cannot move the visitor.

/** @typedef {{id: string | null, revision: number}} Confirmation Its id is new for each address that Python opens. */
/**
 * @typedef {object} SceneAddress What a canvas would put in the address.
 * @property {string} query
 * @property {number} revision That of its scene.
 * @property {boolean} needed False while the bare address would show the same.
 */

/** Any widget's message cancels a change of page in Streamlit, and a lost connection drops it. */
const RETRY_MS = 3000;
/** Edits are written once they pause, since browsers limit how often an address may change. */
const WRITE_DELAY_MS = 350;
const PAGE_LINK = "a[data-testid=stPageLink-NavLink], a[data-page-link]";
const EMBEDDING = ["embed", "embed_options"];

const currentAddress = () => location.pathname + location.search;

export class Navigation {
  /** @param {() => void} showAddress asks Streamlit for the page at the current address */
  constructor(showAddress) {
    this.showAddress = showAddress;
    /** Has Streamlit run the whole page again, without opening its address. */
    this.rerunPage = () => {};
    /** The address, as it was last seen or written here. */
    this.address = currentAddress();
    /** What Streamlit has been asked for since the last confirmation; null when idle. @type {string[] | null} */
    this.requested = null;
    /** @type {Confirmation} */
    this.confirmed = { id: null, revision: 0 };
    /** Null on a page whose address no canvas keeps. @type {SceneAddress | null} */
    this.scene = null;
    this.writeTimer = 0;
    this.requestTimer = 0;
    /** Sends "confirmed" at the end of each navigation. */
    this.events = new EventTarget();

    addEventListener("popstate", () => this.onPopState());
    document.addEventListener("click", (event) => this.onClick(event), { capture: true });
    history.pushState = (_state, _title, url) => this.onStreamlitWrite("pushState", url);
    history.replaceState = (_state, _title, url) => this.onStreamlitWrite("replaceState", url);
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
    if (this.requested !== null || scene.revision < this.confirmed.revision) return;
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

  /** @param {Confirmation} confirmation */
  confirm(confirmation) {
    if (confirmation.id === null || confirmation.id === this.confirmed.id) return;
    this.confirmed = confirmation;
    if (this.requested === null) return;
    // A confirmation does not say which request it answers.
    const addresses = new Set(this.requested);
    if (addresses.size !== 1 || !addresses.has(currentAddress())) return this.request([]);
    clearTimeout(this.requestTimer);
    this.requested = null;
    this.events.dispatchEvent(new Event("confirmed"));
  }

  onPopState() {
    const onlyTheAnchorChanged = currentAddress() === this.address;
    if (!onlyTheAnchorChanged) this.navigate();
  }

  /** @param {MouseEvent} event */
  onClick(event) {
    const [clicked] = event.composedPath(); // which may be inside a canvas's shadow root
    const link = clicked instanceof Element ? clicked.closest(PAGE_LINK) : null;
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    event.stopPropagation();
    // The main page's link has an empty path, which stands for the app's root.
    const [path, query = ""] = (link.getAttribute("href") ?? "").split("?");
    const target = new URL(`${path || "."}?${query}`, location.href);
    if (target.pathname === location.pathname && !query) return;
    for (const [name, value] of new URLSearchParams(location.search)) {
      if (EMBEDDING.includes(name)) target.searchParams.append(name, value);
    }
    this.writeScene();
    this.write("pushState", target.pathname + target.search);
    this.navigate();
  }

  /**
   * Python has changed the page or its parameters.
   * @param {"pushState" | "replaceState"} method @param {string | URL | null} [url]
   */
  onStreamlitWrite(method, url) {
    if (this.requested !== null) return;
    const target = new URL(url ?? "", location.href);
    if (target.pathname !== location.pathname) {
      this.writeScene();
      this.scene = null;
    } else if (this.scene !== null) {
      return; // Streamlit knows only an older scene than the canvas's
    }
    this.write(method, target.href);
  }

  /** The address has changed, and the page must follow. */
  navigate() {
    clearTimeout(this.writeTimer);
    this.scene = null;
    this.address = currentAddress();
    if (this.requested === null) this.request([]);
  }

  /** @param {string[]} unanswered the earlier requests that Python may yet confirm */
  request(unanswered) {
    this.requested = unanswered;
    clearTimeout(this.requestTimer);
    // Streamlit sends widgets' messages from a timer too, and any that are waiting must go first.
    this.requestTimer = setTimeout(() => {
      unanswered.push(currentAddress());
      this.requestTimer = setTimeout(() => this.request(unanswered), RETRY_MS);
      this.showAddress();
    });
  }

  writeScene() {
    clearTimeout(this.writeTimer);
    if (this.scene === null || this.scene.query === location.search) return;
    this.write("replaceState", location.pathname + this.scene.query);
  }

  /** @param {"pushState" | "replaceState"} method @param {string} url */
  write(method, url) {
    History.prototype[method].call(history, {}, "", url);
    this.address = currentAddress();
    // Streamlit's message to a host that shows the app in a frame, as Community Cloud does.
    const message = { stCommVersion: 1, type: "SET_QUERY_PARAM", queryParams: location.search };
    if (parent !== window) parent.postMessage(message, "*");
  }
}

/**
 * Take Streamlit's own handler of Back and Forward off the window, so that it runs only when we call
 * it. It is a method of the React component that draws the app.
 * @returns {() => void}
 */
function detachHistoryHandler() {
  const app = /** @type {any} */ (document.querySelector("[data-testid=stApp]"));
  let fiber = app[Object.keys(app).find((key) => key.startsWith("__reactFiber")) ?? ""];
  while (!fiber.stateNode?.onHistoryChange) fiber = fiber.return;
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
  shared.apdrNavigation ??= new Navigation(detachHistoryHandler());
  shared.apdrNavigation.rerunPage = () => setStateValue("rerun", Math.random());
  shared.apdrNavigation.confirm(JSON.parse(new TextDecoder().decode(data)));
  dispatchEvent(new Event("apdr-loaded"));
}
