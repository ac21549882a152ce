// Inputs that edit one value of the scene, and follow it when it is changed elsewhere.

import { el, when } from "../basics/dom.js";

/** @import {Scene} from "../types.js" */
/** @import {Store} from "../state/store.js" */

/** A typed number, with a point or a comma; NaN for anything else. @param {string} text */
export function parseNumber(text) {
  const plain = text.trim().replace("−", "-");
  // "1,000" could be one or a thousand.
  if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(plain)) return NaN;
  return /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(plain)
    ? Number(plain.replace(",", "."))
    : NaN;
}

/**
 * Ranges are Python's to judge. Text that `write` cannot read stays in the box, with a message.
 * @template {HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement} T
 * @param {Store} store
 * @param {T} input
 * @param {(scene: Scene) => string} read
 * @param {(text: string, scene: Scene) => Partial<Scene> | string} write changes, or what is wrong
 */
export function bind(store, input, read, write) {
  input.addEventListener("change", () => {
    const outcome = write(input.value, store.state.scene);
    const wrong = typeof outcome === "string";
    input.ariaInvalid = String(wrong);
    store.set({ error: wrong ? outcome : null });
    if (wrong) return;
    store.edit(outcome);
    store.typedIn = input.ariaLabel;
  });
  const show = () => {
    input.value = read(store.state.scene);
    input.ariaInvalid = "false";
  };
  // Checked at each change, not each frame, so that a refused value is always put back.
  const follow = when(() => [read(store.state.scene)], show);
  follow();
  return { input, follow };
}

/**
 * @param {Store} store
 * @param {string} name
 * @param {(scene: Scene) => number | null} read
 * @param {(value: any, scene: Scene) => Partial<Scene>} write
 * @param {string} [blank] what an empty box means, if it may be empty
 */
export function numberField(store, name, read, write, blank) {
  const input = el("input", {
    type: "text",
    "aria-label": name,
    placeholder: blank ?? "",
    autocomplete: "off",
    spellcheck: "false",
  });
  return bind(
    store,
    input,
    (scene) => String(read(scene) ?? ""),
    (text, scene) => {
      if (blank && text.trim() === "") return write(null, scene);
      const value = parseNumber(text);
      return Number.isFinite(value)
        ? write(value, scene)
        : `${name} must be a number such as 0.25 or 1000, not “${text.slice(0, 30)}”.`;
    },
  );
}

/** @param {string} label @param {Record<string, string>} options */
export function menu(label, options) {
  return el(
    "select",
    { "aria-label": label },
    ...Object.entries(options).map(([value, text]) => el("option", { value }, text)),
  );
}

/** A labelled row of inputs. @param {string} label @param {HTMLElement[]} inputs */
export function row(label, ...inputs) {
  return el("div", { class: "row" }, el("span", {}, label), ...inputs);
}
