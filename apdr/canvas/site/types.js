// The shapes of data that a site's modules share.

/** @import {Message} from "../types.js" */

/**
 * @typedef {object} Manifest Every page's HTML holds it. Its paths are from the site's root.
 * @property {string} build
 * @property {Record<string, {path: string, bytes: number}>} python The files that Python needs.
 * @property {string} katex The path of its folder.
 * @property {PageEntry[]} pages
 */

/** @typedef {{name: string, path: string, title: string, data: string}} PageEntry */

/**
 * @typedef {object} Visit What a page is given, each time that it is shown.
 * @property {string} name The page's.
 * @property {HTMLElement} place It is empty, and is removed when the visitor leaves.
 * @property {any} data What pages.py has stored for this page.
 * @property {AbortSignal} signal Aborted when the visitor leaves.
 * @property {string} css The style sheets of the canvas's folders.
 * @property {import("./engine.js").Engine} engine
 * @property {import("../hosts/navigation.js").Navigation} navigation
 */

/**
 * What a page asks of its session: to handle a message; to open the parameters of an address, or
 * to describe its scene, each of which gives a `RunReply`; or to stop its jobs. See engine.py.
 * @typedef {{message: Message} | {address: Record<string, string>} | {current: true} | {stop: true}} Order
 */

export {};
