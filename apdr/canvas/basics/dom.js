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

/** Each node's markup, split so that the data of its paths are the odd pieces. @type {WeakMap<Element, string[]>} */
const markups = new WeakMap();

/**
 * What has not changed is left alone. In a drag that is usually all but the data of some paths,
 * and the browser then need not build and style the elements again.
 * @param {Element} node @param {string} markup
 */
export function setMarkup(node, markup) {
  const [before, pieces] = [markups.get(node), markup.split(/ d="([^"]*)"/)];
  markups.set(node, pieces);
  const sameElements =
    before?.length === pieces.length && pieces.every((piece, i) => i % 2 || piece === before[i]);
  if (!sameElements) {
    node.innerHTML = markup;
    return;
  }
  node.querySelectorAll("[d]").forEach((path, i) => {
    const data = pieces[2 * i + 1];
    if (data !== before[2 * i + 1]) path.setAttribute("d", data);
  });
}
