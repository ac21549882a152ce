// The whole script of the components that use these modules. Streamlit sends it again with every
// update, so the modules come by a component of their own, and this hands them each update.

/** @param {object} component */
export default async function mount(component) {
  const shared = /** @type {any} */ (globalThis);
  if (!shared.apdr) {
    await new Promise((resolve) => addEventListener("apdr-loaded", resolve, { once: true }));
  }
  return shared.apdr.host.update(component, shared.apdr.css);
}
