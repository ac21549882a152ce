// A lesson's text, as elements. It comes as a tree, so none of it is ever parsed as markup.

import { el } from "../basics/dom.js";

/** @import {Prose, ProseNode, Tagged} from "./types.js" */
/** @typedef {Pick<import("./types.js").Context, "host" | "formulas" | "goTo">} Context */

const TAGS = "p h3 h4 ul ol li blockquote pre code em strong s br hr table thead tbody tr th td";
const ALLOWED = new Set(TAGS.split(" "));
const OTHER_SITE = /^(https?|mailto):/i;

/** @param {Context} context @param {string} href @returns {HTMLElement} */
function link(context, href) {
  const { host, goTo } = context;
  if (OTHER_SITE.test(href)) {
    return el("a", { href, title: href, target: "_blank", rel: "noopener noreferrer" });
  }
  if (href.startsWith("#")) {
    const onclick = (/** @type {Event} */ event) => {
      event.preventDefault();
      goTo(decodeURIComponent(href.slice(1)));
    };
    return el("a", { href, onclick });
  }
  const [, page = "", query = ""] = href.match(/^([A-Z][a-z]+)(\?.*)?$/) ?? [];
  const address = page && host.pageAddress(page);
  if (address?.startsWith("#")) return link(context, address);
  return address ? el("a", { href: address + query, "data-page-link": true }) : el("span");
}

/** @param {Context} context @param {Tagged} node */
function element(context, { tag, href, start, align }) {
  if (tag === "a") return link(context, href ?? "");
  const node = document.createElement(ALLOWED.has(tag) ? tag : "span");
  if (start !== undefined) node.setAttribute("start", String(start));
  if (align) node.style.textAlign = align;
  return node;
}

/** @param {Context} context @param {ProseNode} node @returns {Node | string} */
function build(context, node) {
  if (typeof node === "string") return node;
  if ("math" in node) return context.formulas.typeset(node.math, node.display);
  const built = element(context, node);
  for (const child of node.children) built.append(build(context, child));
  return built;
}

/**
 * @param {Context} context @param {Prose} nodes
 * @param {"div" | "span" | "h2"} [tag] of the element that holds them
 */
export function prose(context, nodes, tag = "div") {
  const holder = el(tag, { class: "prose" });
  for (const node of nodes) holder.append(build(context, node));
  return holder;
}
