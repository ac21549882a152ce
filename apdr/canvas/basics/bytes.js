// Binary data, which travels in JSON as base 64.

/** @param {string} packed */
export function bytes(packed) {
  const text = atob(packed);
  const all = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) all[i] = text.charCodeAt(i);
  return all;
}

/** @param {Blob} blob */
export async function base64(blob) {
  const all = new Uint8Array(await blob.arrayBuffer());
  return btoa(Array.from(all, (byte) => String.fromCharCode(byte)).join(""));
}
