// Which lesson an address means. A link carries one in its fragment, which no server sees.

import { base64 } from "../basics/bytes.js";
import { LESSON_FRAGMENT } from "../hosts/query.js";

/** @import {Setting, Source} from "./types.js" */

/** In the address, for a file that the visitor opened. The file may hold the right answers, so it stays out of there. */
export const OPENED = "file";
const STORAGE_KEY = "apdr-lesson-file";
const LINKS_KEY = "apdr-lesson-links";
const LINKS_KEPT = 5;

/** This tab's, in base 64. @type {string | null} */
let openedFile = null;

/** @param {File} file @param {Setting} setting @returns {Promise<{file: string}>} */
export async function fileSource(file, setting) {
  return { file: await base64(file.slice(0, setting.limits.lesson + 1)) };
}

/** So that a reload shows it again. @param {{file: string}} source */
export function keepOpened({ file }) {
  openedFile = file;
  try {
    sessionStorage.setItem(STORAGE_KEY, file);
  } catch {} // it then lasts until the next page load
}

/** @returns {string | null} */
function lastOpened() {
  try {
    openedFile ??= sessionStorage.getItem(STORAGE_KEY);
  } catch {} // a frame may be refused storage
  return openedFile;
}

/** The last lessons that links have brought to this browser. @returns {{title: string, word: string}[]} */
export function linkedLessons() {
  try {
    return JSON.parse(localStorage.getItem(LINKS_KEY) ?? "[]");
  } catch {
    return [];
  }
}

/** So that a student finds their homework again without its link. @param {string} title @param {string} word */
export function keepLinked(title, word) {
  const others = linkedLessons().filter((each) => each.title !== title);
  try {
    localStorage.setItem(
      LINKS_KEY,
      JSON.stringify([{ title, word }, ...others].slice(0, LINKS_KEPT)),
    );
  } catch {} // the link itself still opens it
}

/** With a `problem`, the source is the default lesson. @param {Setting} setting @returns {{source: Source, problem?: string}} */
export function addressedSource({ shelf }) {
  const wanted = new URLSearchParams(location.search).get("lesson");
  const source = { name: shelf[0].name };
  if (location.hash.startsWith(LESSON_FRAGMENT)) {
    return { source: { word: location.hash.slice(LESSON_FRAGMENT.length) } };
  }
  if (wanted === null) return { source };
  if (shelf.some(({ name }) => name === wanted)) return { source: { name: wanted } };
  if (wanted !== OPENED) return { source, problem: `There is no lesson “${wanted}” here.` };
  const file = lastOpened();
  if (file !== null) return { source: { file } };
  return { source, problem: "That lesson was a file, open in another tab. Open the file again." };
}

/**
 * A query and a fragment.
 * @param {Source} source @param {Setting} setting @param {Record<string, string>} parameters
 */
export function addressOf(source, { shelf }, parameters) {
  const query = new URLSearchParams();
  if ("file" in source) query.set("lesson", OPENED);
  if ("name" in source && source.name !== shelf[0].name) query.set("lesson", source.name);
  for (const [name, value] of Object.entries(parameters)) query.set(name, value);
  const fragment = "word" in source ? LESSON_FRAGMENT + source.word : "";
  return (query.size > 0 ? `?${query}` : "") + fragment;
}
