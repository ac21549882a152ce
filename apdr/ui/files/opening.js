// A place to choose or drop a file. Python's side is opening.py.

/** @param {{data: {label: string, accept: string, limit: number}, parentElement: ShadowRoot, setTriggerValue: (name: string, value: unknown) => void}} component */
export default function offer({ data, parentElement, setTriggerValue }) {
  const input = /** @type {HTMLInputElement} */ (parentElement.querySelector("input"));
  /** @type {Element} */ (parentElement.querySelector("span")).textContent = data.label;
  input.accept = data.accept;
  input.onchange = () => {
    const file = input.files?.[0];
    if (!file) return;
    const reader = new FileReader();
    reader.onloadend = () => {
      const content = reader.error ? null : (String(reader.result).split(";base64,")[1] ?? "");
      setTriggerValue("file", { name: file.name, size: file.size, content });
      input.value = ""; // so that the same file can be opened again
    };
    reader.readAsDataURL(file.size > data.limit ? new Blob() : file);
  };
}
