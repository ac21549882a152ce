// The front page and Paper. All that they show is stored, so only a changed figure needs Python.

import { ArticlePage } from "../article/page.js";
import { el } from "../basics/dom.js";
import { manifest, ROOT, storedJson } from "./assets.js";
import { siteHost } from "./host.js";
import { pageAddress } from "./learn.js";

/** @import {ArticleHost} from "../article/types.js" */

/** @param {import("./types.js").Visit} visit */
export function showArticle(visit) {
  const { place, data, navigation, signal } = visit;
  const node = place.appendChild(el("div"));
  /** @type {ArticleHost} */
  const host = {
    ...siteHost(
      visit,
      node,
      "article",
      (reply) => "report" in reply && page.session.receive(reply),
    ),
    katex: ROOT + manifest.katex,
    pageAddress,
    setAddress: navigation.takeOver(signal),
    part: (name) =>
      storedJson(data.parts[name]).catch(() => {
        throw new Error("the site could not be reached");
      }),
  };
  const page = new ArticlePage(host, signal);
  navigation.events.addEventListener("confirmed", () => page.choices.follow(), { signal });
  page.show([data.article]);
}
