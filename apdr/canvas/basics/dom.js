// Building elements. Text goes in as text; markup is only ever made from constants and numbers.

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Record<string, string | number | boolean | ((event: any) => void)>} [attributes]
 * @param {(Node | string)[]} children
 */
export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.slice(2), value);
    else if (value !== false) node.setAttribute(name, value === true ? "" : String(value));
  }
  node.append(...children);
  return node;
}

/**
 * @template {keyof SVGElementTagNameMap} T
 * @param {T} tag
 * @param {Record<string, string | number>} [attributes]
 */
export function svg(tag, attributes = {}) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  return node;
}

/**
 * A function that draws only when one of its inputs has changed.
 * @param {() => unknown[]} inputs
 * @param {() => void} draw
 */
export function when(inputs, draw) {
  /** @type {unknown[] | null} */
  let last = null;
  return () => {
    const now = inputs();
    if (last?.length === now.length && last.every((value, i) => value === now[i])) return;
    last = now;
    draw();
  };
}

/** @param {Element} node @param {string} text */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** @type {WeakMap<Element, string>} */
const markups = new WeakMap();

/** Unchanged markup is left alone, so the browser does not repaint it. @param {Element} node @param {string} markup */
export function setMarkup(node, markup) {
  if (markups.get(node) !== markup) node.innerHTML = markup;
  markups.set(node, markup);
}
