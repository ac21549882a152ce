// A site as the host: static files, with Python in the visitor's browser. apdr/site builds it.

import { builds, ROOT } from "../site/assets.js";
import { Engine } from "../site/engine.js";
import { route } from "../site/router.js";
import { showNotice, showStatus } from "../site/status.js";

/** @param {string} query */
const find = (query) => /** @type {HTMLElement} */ (document.querySelector(query));

/** @param {string} css */
export async function start(css) {
  find("base").setAttribute("href", ROOT); // as written, it is relative to an address that changes
  const engine = new Engine();
  showStatus(find("[data-testid=engine]"), engine);
  engine.addEventListener("fault", (event) => {
    console.error(/** @type {CustomEvent} */ (event).detail);
    showNotice(find("main > div"), "Python could not answer that. Undo the last change, or go on.");
  });

  const { navigation, shown } = route(find("main"), css, engine);
  Object.assign(globalThis, { apdrNavigation: navigation, apdrEngine: engine });
  builds.addEventListener("rebuilt", () => {
    navigation.writeScene();
    navigation.load();
  });
  // The first picture does not share the connection with Python's files.
  await shown.finally(() => setTimeout(() => engine.start()));
}
