// Collects a file that Python sends in pieces, and saves it once. Python's side is saving.py.

/** @typedef {{serial: string, pieces: BlobPart[], received: number, failed: boolean}} Download */

const KEEP_URL_MS = 60_000;

/** @param {BlobPart[]} pieces @param {string} name @param {string} type */
function save(pieces, name, type) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(pieces, { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_URL_MS);
}

/** @param {{data: Uint8Array, setStateValue: (name: string, value: unknown) => void}} component */
export default function receive({ data, setStateValue }) {
  const end = data.indexOf(10); // a line of JSON comes first
  const heading = JSON.parse(new TextDecoder().decode(data.subarray(0, end)));
  const { serial, name, type, size, offset } = heading;

  // Kept outside the component, so that a download goes on across a change of page.
  const shared = /** @type {{apdrDownload?: Download, apdrNavigation?: any}} */ (globalThis);
  const isNew = shared.apdrDownload?.serial !== serial;
  if (isNew) shared.apdrDownload = { serial, pieces: [], received: 0, failed: false };
  const download = /** @type {Download} */ (shared.apdrDownload);

  if (offset === download.received && (isNew || offset < size)) {
    try {
      const piece = data.slice(end + 1);
      download.pieces.push(piece);
      download.received += piece.length;
      if (download.received === size) save(download.pieces.splice(0), name, type);
    } catch {
      download.failed = true;
      download.pieces = [];
    }
  }

  let mounted = true;
  const acknowledge = () => {
    const { received, failed } = download;
    if (mounted) setStateValue("receipt", { serial, received, failed });
  };
  if (shared.apdrNavigation) shared.apdrNavigation.whenIdle(acknowledge);
  else acknowledge();
  return () => {
    mounted = false;
  };
}
