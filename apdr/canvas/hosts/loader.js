// Streamlit takes a component's script as one string, and sends it again with every update.
// This component is given the canvas's modules once a page, and links them in the browser.

/** @param {{data: {version: string, files: Record<string, string>}}} component */
export default function load({ data }) {
  const shared = /** @type {any} */ (globalThis);
  if (shared.apdrCanvas?.version === data.version) return;
  /** @type {Map<string, string>} */
  const addresses = new Map();
  /** @param {string} name @returns {string} */
  const address = (name) => {
    if (!addresses.has(name)) {
      const source = data.files[name].replace(
        /^(import .*|\}) from "(\.[\w./-]+\.js)";$/gm,
        (_, names, file) =>
          `${names} from "${address(new URL(file, `file:///${name}`).pathname.slice(1))}";`,
      );
      const blob = new Blob([source, `\n//# sourceURL=apdr/${name}`], { type: "text/javascript" });
      addresses.set(name, URL.createObjectURL(blob));
    }
    return /** @type {string} */ (addresses.get(name));
  };
  const styles = Object.keys(data.files).filter((name) => name.endsWith(".css"));
  const css = styles.map((name) => data.files[name]).join("\n");
  shared.apdrCanvas = { version: data.version, css, main: import(address("hosts/streamlit.js")) };
  dispatchEvent(new Event("apdr-canvas"));
}
