// The canvas component's whole script: it hands each update to the modules that loader.js links.

/** @param {object} component */
export default async function mount(component) {
  const shared = /** @type {any} */ (globalThis);
  if (!shared.apdrCanvas) {
    await new Promise((resolve) => addEventListener("apdr-canvas", resolve, { once: true }));
  }
  const { update } = await shared.apdrCanvas.main;
  return update(component, shared.apdrCanvas.css);
}
