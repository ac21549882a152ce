// Mathematics, set by the copy of KaTeX in apdr/vendor.

import { el } from "../basics/dom.js";

/** Without `trust`, no formula can make a link or fetch a picture. Sizes are in ems. */
const OPTIONS = { trust: false, strict: false, maxSize: 20, maxExpand: 1000 };
/** A formula in a sentence stays on one line, unless it is longer than this. */
const UNBROKEN_CHARACTERS = 50;
const LEAST_SCALE = 0.5;
const FONT_FACE = /@font-face\{[^}]*\}/g;
const FIRST_SOURCE = /src:url\((.*?)\)[^;}]*/g;

/** @typedef {{css: string, typeset: (tex: string, display: boolean, macros?: object) => HTMLElement}} Formulas A shadow root that shows them needs the CSS. A formula's definitions are added to `macros`. */

/** @type {Promise<Formulas> | null} */
let loading = null;

/** @param {string} src @returns {Promise<any>} */
function loadScript(src) {
  return new Promise((resolve, reject) => {
    const onload = () => resolve(/** @type {any} */ (globalThis).katex);
    document.head.append(el("script", { src, onload, onerror: reject }));
  });
}

/** Fonts cannot be declared in a shadow root, so they go in the document. @param {string} folder */
async function loadStyle(folder) {
  const answer = await fetch(`${folder}katex.min.css`);
  if (!answer.ok) throw new Error(answer.statusText);
  const css = await answer.text();
  const faces = (css.match(FONT_FACE) ?? []).join("");
  const located = faces.replace(FIRST_SOURCE, (_, path) => `src:url("${folder}${path}")`);
  document.head.append(el("style", {}, located));
  return css.replace(FONT_FACE, "");
}

/** @param {string} tex @param {string} cause */
const asSource = (tex, cause) => el("code", { class: "bad-formula", title: cause }, tex);

/** A displayed formula shrinks until it fits. If that is not enough, it scrolls. @param {HTMLElement} node */
function keepWithinColumn(node) {
  const fit = () => {
    const formula = /** @type {HTMLElement} */ (node.firstElementChild);
    formula.style.fontSize = "";
    if (node.scrollWidth <= node.clientWidth) return;
    const scale = (0.98 * node.clientWidth) / node.scrollWidth;
    formula.style.fontSize = `${Math.max(scale, LEAST_SCALE)}em`;
  };
  let width = 0;
  new ResizeObserver(() => {
    if (node.clientWidth === width) return;
    width = node.clientWidth;
    requestAnimationFrame(() => document.fonts.ready.then(fit));
  }).observe(node);
}

/** @param {string} folder @returns {Promise<Formulas>} */
async function load(folder) {
  const [katex, css] = await Promise.all([loadScript(`${folder}katex.min.js`), loadStyle(folder)]);
  /** @type {Formulas["typeset"]} */
  const typeset = (tex, displayMode, macros = {}) => {
    const node = el("span", { class: displayMode ? "formula display" : "formula" });
    node.classList.toggle("short", tex.length <= UNBROKEN_CHARACTERS);
    try {
      katex.render(tex, node, { ...OPTIONS, displayMode, macros, globalGroup: true });
      if (displayMode) keepWithinColumn(node);
    } catch (error) {
      node.replaceChildren(asSource(tex, /** @type {Error} */ (error).message));
    }
    return node;
  };
  return { css, typeset };
}

/** If KaTeX does not come, formulas are shown as they were typed, and the next call tries again. @param {string} folder */
export function loadFormulas(folder) {
  loading ??= load(folder).catch(() => {
    loading = null;
    return { css: "", typeset: (tex) => asSource(tex, "The formulas could not be loaded.") };
  });
  return loading;
}
