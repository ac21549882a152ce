// The whole script of a canvas's or a film's component. Streamlit sends it again with every update,
// so the modules come once a page, by a component of their own, and this hands them each update.

/** @param {{parentElement: ShadowRoot}} component */
export default async function mount(component) {
  const shared = /** @type {any} */ (globalThis);
  while (!shared.apdrCanvas || !shared.apdrNavigation) {
    await new Promise((resolve) => addEventListener("apdr-loaded", resolve, { once: true }));
  }
  const dispose = shared.apdrCanvas.host.update(component, shared.apdrCanvas.css);
  // Streamlit also calls this for an update that the next has overtaken, and the component stays.
  return () => {
    if (!component.parentElement.host.isConnected) dispose();
  };
}
