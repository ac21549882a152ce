// The browser's full screen, for presenting.

/**
 * A browser allows it only at a click or a key, so a link that asks for it waits for one. A frame
 * may never allow it.
 * @param {AbortSignal} signal ends it
 * @param {() => void} onLeave is called if the visitor ends it
 */
export function fullScreen(signal, onLeave) {
  let asked = false;
  const enter = () => {
    if (asked || navigator.userActivation?.isActive === false) return;
    asked = true;
    document.documentElement.requestFullscreen?.().catch(() => {});
  };
  for (const type of ["click", "keyup"]) addEventListener(type, enter, { signal, capture: true });
  const changed = () => asked && !document.fullscreenElement && onLeave();
  document.addEventListener("fullscreenchange", changed, { signal });
  signal.addEventListener("abort", () => {
    if (asked && document.fullscreenElement) document.exitFullscreen();
  });
  enter();
}
