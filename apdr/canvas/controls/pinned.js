// The list of pinned runs under the canvas: each one's look, name and cost, and its Remove button.

import { el, setText, when } from "../basics/dom.js";
import { PIN_LOOKS, withoutPin } from "../state/pins.js";
import { button } from "./icons.js";
import { sample } from "./legend.js";

/** @import {Store} from "../state/store.js" */

/** The item of one place. It is kept through a drag, and so keeps the focus. @param {Store} store @param {number} place */
function item(store, place) {
  const { style, mark } = PIN_LOOKS[place];
  const [name, ending, cost] = [el("b"), el("i"), el("span", { class: "cost" })];
  const run = () => store.state.run.pinned.find((each) => each.place === place);
  const remove = button("close", "Remove", () => {
    const shown = run();
    if (shown) store.editPins(withoutPin(store.state.pins, shown.pin));
  });
  const parts = [name, " ", ending, " ", cost];
  const node = el("li", { class: style, "data-testid": "pinned-run" }, ...parts);
  node.insertAdjacentHTML("afterbegin", sample(style, mark));
  if (store.config.variant !== "lesson") node.append(remove);

  const draw = () => {
    const shown = run();
    if (!shown) return;
    setText(name, shown.label);
    setText(ending, shown.ending);
    setText(cost, shown.cost);
    node.title = `${shown.label}: ${shown.cost}`;
    remove.title = remove.ariaLabel = `Remove ${shown.label}`;
  };
  return { node, remove, draw };
}

/** @param {Store} store @param {HTMLElement} root the whole canvas and its controls */
export function pinnedList(store, root) {
  const list = el("ol", { class: "pinned", "aria-label": "Pinned runs" });
  const items = PIN_LOOKS.map((_, place) => item(store, place));

  /** To the nearest run that is left, or else to a control that pins one. @param {number} from @param {number[]} places */
  const passFocus = (from, places) => {
    const nearest = places.find((place) => place > from) ?? places.at(-1);
    /** @type {HTMLElement | null} */
    const control = root.querySelector(store.editable ? ".pinning button" : ".overlays select");
    const next = nearest === undefined ? control : items[nearest].remove;
    next?.focus({ preventScroll: true });
  };
  const draw = () => {
    const places = store.state.run.pinned.map(({ place }) => place);
    for (const place of places) {
      items[place].draw();
      if (items[place].node.parentNode) continue;
      const following = items.slice(place + 1).find(({ node }) => node.parentNode);
      list.insertBefore(items[place].node, following?.node ?? null);
    }
    for (const [place, { node }] of items.entries()) {
      if (places.includes(place)) continue;
      if (node.matches(":focus-within")) passFocus(place, places);
      node.remove();
    }
  };
  store.painters.push(when(() => [store.state.run], draw));
  return list;
}
