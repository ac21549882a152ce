// The code of each page, by its name in pages.py.

import { showArticle } from "./article.js";
import { showLearn } from "./learn.js";
import { showOnServer } from "./on_server.js";
import { showPlayground } from "./playground.js";

/** @type {Record<string, (visit: import("./types.js").Visit) => void>} */
export const PAGES = {
  Front: showArticle,
  Playground: showPlayground,
  Learn: showLearn,
  Tune: showOnServer,
  Applications: showOnServer,
  Paper: showArticle,
};
