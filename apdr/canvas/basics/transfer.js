// Files to and from the visitor's computer.

import { el } from "./dom.js";

const KEEP_URL_MS = 60_000;

/** @param {string} name @param {BlobPart} contents @param {string} type its media type */
export function download(name, contents, type) {
  const href = URL.createObjectURL(new Blob([contents], { type }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}

/** Words as part of a file's name, which any file system takes. Empty if there are none. @param {string} text */
export function fileStem(text) {
  const words = text
    .normalize()
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  return [...(words ?? []).join("-")].slice(0, 50).join("").replace(/-$/, "");
}

/**
 * An unseen input. Its `click` opens the browser's dialog.
 * @param {{accept: string, multiple?: boolean}} attributes @param {(files: File[]) => void} take
 */
export function filePicker(attributes, take) {
  const input = el("input", { type: "file", hidden: true, ...attributes });
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    input.value = ""; // so that the same file can be opened again
    if (files.length > 0) take(files);
  });
  return input;
}

/** @param {HTMLElement} node @param {(files: File[]) => void} take */
export function acceptDrops(node, take) {
  node.addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  node.addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    event.stopPropagation();
    take(files);
  });
}
