// Where the visitor was: how far each entry of the history was scrolled, and what each page last
// had in its address. The browser restores no scrolling here, since Streamlit scrolls an element.

import { EMBEDDING, SCENE, without } from "./query.js";

const STORAGE_KEY = "apdr-places";
const INPUTS = ["wheel", "touchstart", "pointerdown", "keydown", "click"];

const scroller = () => document.querySelector("[data-testid=stMain]") ?? document.scrollingElement;
const scrollTop = () => scroller()?.scrollTop ?? 0;

/** Whether it is a key or a mouse's button for Back or Forward. @param {any} event */
const goesThroughHistory = (event) => event.altKey || event.metaKey || event.button > 2;

export class Places {
  constructor() {
    /** By the id of an entry. @type {Record<string, number>} */
    this.scrolled = {};
    /** A query and a fragment, by the path of a page. @type {Record<string, string>} */
    this.queries = {};
    /** Holds a page at its place while it fills, until the visitor acts. @type {ResizeObserver | null} */
    this.holder = null;
    this.topAtLastInput = 0;
    try {
      Object.assign(this, JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "{}"));
    } catch {} // a frame may be refused storage
    for (const type of INPUTS) {
      addEventListener(type, (event) => this.onInput(event), { capture: true, passive: true });
    }
  }

  /** @param {Event} event */
  onInput(event) {
    this.topAtLastInput = scrollTop();
    if (!goesThroughHistory(event)) this.release();
  }

  /** Note the place of the page on show. @param {string} entry @param {string} address */
  leave(entry, address, top = scrollTop()) {
    const { pathname, search, hash } = new URL(address, location.href);
    this.queries[pathname] =
      `?${new URLSearchParams(without(search, [...SCENE, ...EMBEDDING]))}${hash}`;
    if (this.holder === null) this.scrolled[entry] = top;
    this.release();
    const { scrolled, queries } = this;
    try {
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify({ scrolled, queries }));
    } catch {} // they then last until the next page load
  }

  /** Scroll to where this entry was left, if it has been. @param {string} entry */
  restore(entry) {
    this.release();
    const [main, top] = [scroller(), this.scrolled[entry]];
    if (main === null || top === undefined) return;
    this.holder = new ResizeObserver(() => main.scrollTo({ top, behavior: "instant" }));
    for (const content of main.children) this.holder.observe(content);
  }

  release() {
    this.holder?.disconnect();
    this.holder = null;
  }
}
