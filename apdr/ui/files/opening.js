// A place to choose or drop a file, which is then sent in pieces. Python's side is opening.py.

/**
 * @typedef {object} Component
 * @property {Uint8Array} data `Settings`, as JSON.
 * @property {ShadowRoot} parentElement
 * @property {(name: string, value: unknown) => void} setStateValue
 */
/** @typedef {{label: string, accept: string, limit: number, pieceBytes: number, receipt: Receipt | null}} Settings */
/** @typedef {{serial: string, received: number, ended: boolean}} Receipt */
/** @typedef {{serial: string, file: File, offset: number, length: number, sentAt: number}} Upload With its last piece. */
/** @typedef {HTMLInputElement & {upload?: Upload | null}} Input */

/** Pieces start small, and double while they arrive this soon, so progress moves on any network. */
const FIRST_PIECE_BYTES = 2 ** 18;
const QUICK_PIECE_MS = 1000;

/** @param {Blob} blob @returns {Promise<string | null>} null if it cannot be read */
function toBase64(blob) {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onerror = () => resolve(null);
    reader.onload = () => resolve(String(reader.result).split(";base64,")[1] ?? "");
    reader.readAsDataURL(blob);
  });
}

/** @param {Component} component */
export default function offer({ data: json, parentElement, setStateValue }) {
  /** @type {Settings} */
  const data = JSON.parse(new TextDecoder().decode(json));
  const input = /** @type {Input} */ (parentElement.querySelector("input"));
  const words = /** @type {Element} */ (parentElement.querySelector("span"));
  const bar = /** @type {HTMLProgressElement} */ (parentElement.querySelector("progress"));

  /** @param {object | null} piece */
  const post = (piece) => {
    const deliver = () => input.isConnected && setStateValue("piece", piece);
    const navigation = /** @type {any} */ (globalThis).apdrNavigation;
    if (navigation) navigation.whenIdle(deliver);
    else deliver();
  };

  const showProgress = () => {
    bar.hidden = !input.upload;
    words.textContent = data.label;
    if (!input.upload) return;
    const { file, offset } = input.upload;
    bar.value = offset / Math.max(file.size, 1);
    words.textContent = `Sending ${file.name}: ${Math.floor(100 * bar.value)}%`;
  };

  /** @param {number} offset */
  const send = async (offset) => {
    const { upload } = input;
    if (!upload) return;
    const { serial, file } = upload;
    if (offset > 0 && performance.now() - upload.sentAt < QUICK_PIECE_MS) {
      upload.length = Math.min(2 * upload.length, data.pieceBytes);
    }
    upload.offset = offset;
    upload.sentAt = performance.now();
    const length = file.size > data.limit ? 0 : upload.length;
    const content = await toBase64(file.slice(offset, offset + length));
    if (input.upload === upload)
      post({ serial, name: file.name, size: file.size, offset, content });
  };

  input.accept = data.accept;
  input.onchange = () => {
    const file = input.files?.[0];
    if (!file) return;
    const serial = Math.random().toString(36).slice(2);
    input.upload = { serial, file, offset: 0, length: FIRST_PIECE_BYTES, sentAt: 0 };
    input.value = ""; // so that the same file can be opened again
    send(0);
    showProgress();
  };

  const { receipt } = data;
  if (input.upload && receipt?.serial === input.upload.serial) {
    if (receipt.ended) {
      input.upload = null;
      post(null); // or Streamlit would send the last piece again with every message
    } else if (receipt.received !== input.upload.offset) {
      send(receipt.received);
    }
  }
  showProgress();
}
