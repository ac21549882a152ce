// A picture of the canvas as it is shown, for a host that has no Matplotlib.

import { svg } from "../basics/dom.js";

const CONTROLS = "button, .zoomer, .prompt, .busy, .invite, .reach, .pulse, .grip, .stem";
const HANDLES = ".handle:not(.start) > :not(text)";
const PAINT = ["fill", "stroke"];
const STYLES = `fill-opacity stroke-opacity stroke-width stroke-dasharray stroke-linecap
  stroke-linejoin opacity paint-order shape-rendering`.split(/\s+/);
const FONT = ["font-family", "font-size", "font-style", "font-weight", "text-anchor"];
const PIXELS_PER_POINT = 2;

/** @param {Element} node */
const isLeftOut = (node) =>
  node.matches(`${CONTROLS}, ${HANDLES}`) || getComputedStyle(node).display === "none";

/** In the old notation, which programs other than browsers can read. @param {string} colour */
function plain(colour) {
  const found = colour.match(/^color\(srgb (\S+) (\S+) ([^\s)]+)(?: \/ ([^)]+))?\)$/);
  if (!found) return colour;
  const channels = found.slice(1, 4).map((share) => Math.round(255 * +share));
  return found[4] ? `rgba(${channels},${found[4]})` : `rgb(${channels})`;
}

/** Give a copy, and all within it, the styles of its original. @param {Element} original @param {Element} copy */
function restyle(original, copy) {
  const style = getComputedStyle(original);
  for (const name of copy.getAttributeNames()) {
    if (/^(class|style|role|tabindex|aria-.*|data-.*)$/.test(name)) copy.removeAttribute(name);
  }
  for (const name of PAINT) copy.setAttribute(name, plain(style.getPropertyValue(name)));
  for (const name of original.tagName === "text" ? [...STYLES, ...FONT] : STYLES) {
    copy.setAttribute(name, style.getPropertyValue(name).replace(/calc\(([^()]*)\)/g, "$1"));
  }
  const copies = [...copy.children];
  for (const [i, child] of [...original.children].entries()) {
    if (isLeftOut(child)) copies[i].remove();
    else restyle(child, copies[i]);
  }
}

/** @param {DOMRect} box */
const placed = ({ x, y, width, height }) => ({ x, y, width, height });

/** @param {Text} node @param {CSSStyleDeclaration} style its parent's */
function words(node, style) {
  const range = new Range();
  range.setStart(node, node.data.search(/\S/));
  range.setEnd(node, node.data.trimEnd().length);
  const { x, y, width, height } = range.getBoundingClientRect();
  const text = svg("text", { x: x + width / 2, y: y + 0.76 * height, fill: plain(style.color) });
  for (const name of FONT) text.setAttribute(name, style.getPropertyValue(name));
  text.setAttribute("text-anchor", "middle");
  text.textContent = node.data.trim();
  // The page's font may not be there when the picture is seen, and another would be wider.
  if (node.data.trim().length > 1) {
    text.setAttribute("textLength", `${width}`);
    text.setAttribute("lengthAdjust", "spacingAndGlyphs");
  }
  return text;
}

/** An element's colour or gradient, and its outline. @param {DOMRect} box @param {CSSStyleDeclaration} style */
function background(box, style) {
  const rectangle = svg("rect", { ...placed(box), fill: plain(style.backgroundColor) });
  if (style.boxShadow !== "none") rectangle.setAttribute("stroke", "rgba(128,128,128,0.35)");
  const colours = style.backgroundImage.match(/rgba?\([^)]*\)/g);
  if (!colours) return style.backgroundColor === "rgba(0, 0, 0, 0)" ? [] : [rectangle];
  const gradient = svg("linearGradient", { id: `gradient-${Math.round(box.x)}` });
  for (const [i, colour] of colours.entries()) {
    gradient.append(svg("stop", { offset: i / (colours.length - 1), "stop-color": colour }));
  }
  rectangle.setAttribute("fill", `url(#${gradient.id})`);
  return [gradient, rectangle];
}

/** What an element shows, in the coordinates of the window. @param {Element} node @returns {Element[]} */
function drawn(node) {
  if (isLeftOut(node)) return [];
  const [box, style] = [node.getBoundingClientRect(), getComputedStyle(node)];
  if (node instanceof HTMLCanvasElement) {
    const image = { ...placed(box), href: node.toDataURL(), preserveAspectRatio: "none" };
    return [svg("image", { ...image, style: "image-rendering: pixelated" })];
  }
  if (node instanceof SVGElement) {
    const copy = /** @type {Element} */ (node.cloneNode(true));
    restyle(node, copy);
    for (const [name, value] of Object.entries(placed(box))) copy.setAttribute(name, `${value}`);
    return [copy];
  }
  const within = [...node.childNodes].flatMap((child) => {
    if (child instanceof Element) return drawn(child);
    return child instanceof Text && child.data.trim() ? [words(child, style)] : [];
  });
  if (node.matches(".ruler i")) return [ruler(box, style)];
  return [...(node.matches(".bar") ? [overline(box, style)] : background(box, style)), ...within];
}

/** @param {DOMRect} box @param {CSSStyleDeclaration} style */
function overline({ x, y, width }, style) {
  const size = Number.parseFloat(style.fontSize);
  const line = { x: x + 0.15 * width, y: y + 0.36 * size, width: 0.8 * width, height: size / 18 };
  return svg("rect", { ...line, fill: plain(style.color) });
}

/** @param {DOMRect} box @param {CSSStyleDeclaration} style */
function ruler({ left, right, top, bottom }, style) {
  const d = `M${left} ${top}V${bottom}H${right}V${top}`;
  return svg("path", { d, fill: "none", stroke: plain(style.color) });
}

/** @param {string} markup @param {number} width @param {number} height @returns {Promise<Blob>} */
async function png(markup, width, height) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(markup)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(PIXELS_PER_POINT * width, PIXELS_PER_POINT * height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

/** The stage, with its legend below it. @param {Element} stage @param {string} extension svg or png */
export async function picture(stage, extension) {
  const box = stage.getBoundingClientRect();
  const frame = (/** @type {DOMRect} */ { x, y, width, height }, /** @type {number} */ top) =>
    svg("svg", { y: top, width, height, viewBox: `${x} ${y} ${width} ${height}` });
  const parts = [];
  let height = 0;
  for (const node of [stage, ...(stage.parentElement?.querySelectorAll(".legend") ?? [])]) {
    const own = node.getBoundingClientRect();
    const part = frame(own, height);
    part.append(...drawn(node));
    parts.push(part);
    height += Math.ceil(own.height);
  }
  const width = Math.ceil(box.width);
  const whole = svg("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
  const paper = getComputedStyle(document.body).backgroundColor;
  whole.append(svg("rect", { width, height, fill: paper }), ...parts);
  const markup = new XMLSerializer().serializeToString(whole);
  return extension === "png" ? png(markup, width, height) : new Blob([markup]);
}
