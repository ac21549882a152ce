// Shows the page that the address names, in place of the last, so that Python is started once.

import { el } from "../basics/dom.js";
import { Navigation } from "../hosts/navigation.js";
import { LESSON_FRAGMENT, only, SCENE } from "../hosts/query.js";
import { newId } from "../state/awaited.js";
import { manifest, ROOT, storedJson } from "./assets.js";
import { PAGES } from "./pages.js";
import { showNotice } from "./status.js";

/** @import {Engine} from "./engine.js" */
/** @import {PageEntry} from "./types.js" */

const RETRY_MS = 3000;

/** A link that was made for the app's root keeps its meaning there. @param {URL | Location} address */
function nameAtRoot({ search, hash }) {
  if (only(search, SCENE).length > 0) return "Playground";
  if (hash.startsWith(LESSON_FRAGMENT) || only(search, ["lesson", "stop"]).length > 0)
    return "Learn";
  return "Front";
}

/** The app has its pages without a last slash. @param {URL | Location} address */
function pageAt(address) {
  const root = new URL(ROOT).pathname;
  const folder = address.pathname.slice(root.length).replace(/\/?(index\.html)?$/, "");
  const named = manifest.pages.find(({ path }) => folder && path === `${folder}/`);
  const atRoot = manifest.pages.find(({ name }) => name === nameAtRoot(address));
  return /** @type {PageEntry} */ (named ?? atRoot);
}

/** It writes each address with its page's own path. */
class SiteNavigation extends Navigation {
  /** @param {"pushState" | "replaceState"} method @param {string} url */
  write(method, url) {
    const address = new URL(url, ROOT);
    super.write(method, ROOT + pageAt(address).path + address.search + address.hash);
  }
}

/** @param {PageEntry} page */
function markInBar(page) {
  document.title = page.title;
  for (const link of document.querySelectorAll("header nav a:not(.name)")) {
    if (link.getAttribute("href") === page.path) link.setAttribute("aria-current", "page");
    else link.removeAttribute("aria-current");
  }
}

/** Against the document's base, a link to an anchor would lead to the site's root. @param {MouseEvent} event */
function followAnchor(event) {
  const [clicked] = event.composedPath();
  const link = clicked instanceof Element ? clicked.closest("a[href^='#']") : null;
  if (!link || event.defaultPrevented) return;
  event.preventDefault();
  location.hash = `${link.getAttribute("href")}`;
}

/**
 * @param {HTMLElement} main @param {string} css @param {Engine} engine
 * @returns {{navigation: Navigation, shown: Promise<void>}} the promise is for the first page
 */
export function route(main, css, engine) {
  let visit = new AbortController();

  /** @param {PageEntry} page @param {HTMLElement} place @param {AbortSignal} signal */
  const fill = async (page, place, signal) => {
    const data = await storedJson(page.data).catch(() => null);
    if (signal.aborted) return;
    if (data === null) {
      showNotice(place, "This page could not be loaded. It will be tried again.");
      setTimeout(() => fill(page, place, signal), RETRY_MS);
      return;
    }
    place.replaceChildren();
    PAGES[page.name]({ name: page.name, place, data, signal, css, engine, navigation });
  };

  const show = () => {
    visit.abort();
    visit = new AbortController();
    const page = pageAt(location);
    const place = el("div", { "data-page": page.name });
    main.replaceChildren(place);
    markInBar(page);
    navigation.confirm({ id: newId(), revision: 0 });
    return fill(page, place, visit.signal);
  };

  history.scrollRestoration = "manual";
  addEventListener("click", followAnchor);
  const navigation = new SiteNavigation(show, []);
  return { navigation, shown: show() };
}
