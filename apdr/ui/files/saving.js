// Saves a file that Python has sent, once. Python's side is saving.py.

/** @param {{data: Uint8Array, setTriggerValue: (name: string, value: unknown) => void}} component */
export default function save({ data, setTriggerValue }) {
  const shared = /** @type {any} */ (globalThis);
  const end = data.indexOf(10); // a line of JSON comes first
  const { name, type, serial } = JSON.parse(new TextDecoder().decode(data.subarray(0, end)));
  if (shared.apdrSaved === serial) return;
  shared.apdrSaved = serial;
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([data.slice(end + 1)], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  setTriggerValue("saved", serial);
}
