// Plotly claims every touch on a chart as a drag, which would trap a finger that is scrolling.
// A tap still reaches it, as the mouse events that the browser makes of one.

export default function letFingersScroll() {
  /** @param {TouchEvent} event */
  const keep = (event) => {
    if (/** @type {Element} */ (event.target).closest(".js-plotly-plot")) event.stopPropagation();
  };
  document.addEventListener("touchstart", keep, { capture: true });
  return () => document.removeEventListener("touchstart", keep, { capture: true });
}
