// The whole script of the component that brings a Streamlit page its modules, compressed. They are
// run once in a browser's tab, unless a new server has others.

/** @param {{data: Uint8Array<ArrayBuffer>}} component its data is a module, in gzip */
export default async function load({ data }) {
  const shared = /** @type {any} */ (globalThis);
  const version = data.slice(-8).join(); // gzip ends with a checksum and a length
  if (shared.apdrVersion === version) return;
  shared.apdrVersion = version;
  const stream = new Blob([data]).stream().pipeThrough(new DecompressionStream("gzip"));
  const source = await new Response(stream).text();
  const address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  shared.apdrCanvas = await import(address);
  URL.revokeObjectURL(address);
  dispatchEvent(new Event("apdr-loaded"));
}
