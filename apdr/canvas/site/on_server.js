// A page that only the app has. This one says how to run it.

import { el } from "../basics/dom.js";

/** @param {import("./types.js").Visit} visit */
export function showOnServer({ name, place, data }) {
  const playground = el("a", { href: "Playground/", "data-page-link": true }, "Playground");
  const article = el(
    "article",
    {},
    el("h1", {}, `${name} runs on your own machine`),
    el("p", {}, data.description),
    el(
      "p",
      {},
      "It needs more than a browser’s Python has, so it is in the app and not on this site. ",
      "With Python 3.11 or later, in a copy of apdr’s source:",
    ),
    el("pre", {}, "pip install .\napdr"),
    el(
      "p",
      {},
      `The app then opens, with ${name} in its bar. To take a scene there, save it from the `,
      playground,
      " with File → Scene file, and open that file in the app.",
    ),
  );
  place.append(article);
}
