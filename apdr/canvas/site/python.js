// Starts Pyodide in a worker, from the files that archives.py made and the page has fetched.

const BLOCK = 512;
const EMPTY_ZIP = new Uint8Array([0x50, 0x4b, 5, 6, ...Array(18).fill(0)]);
const NO_PACKAGES = { info: { abi_version: "2026_0" }, packages: {} };
const MODULES = "/lib/modules";

/** @param {any} files Emscripten's file system @param {ArrayBuffer} tar in the ustar format */
function unpack(files, tar) {
  const [bytes, decoder, folders] = [new Uint8Array(tar), new TextDecoder(), new Set()];
  let at = 0;
  const field = (/** @type {number} */ start, /** @type {number} */ length) =>
    decoder.decode(bytes.subarray(at + start, at + start + length)).split("\0", 1)[0];
  while (bytes[at]) {
    const [path, size] = [
      `${MODULES}/${field(345, 155)}/${field(0, 100)}`,
      parseInt(field(124, 12), 8),
    ];
    const folder = path.slice(0, path.lastIndexOf("/"));
    if (!folders.has(folder)) files.mkdirTree(folder);
    folders.add(folder);
    files.writeFile(path, bytes.subarray(at + BLOCK, at + BLOCK + size), { canOwn: true });
    at += BLOCK * (1 + Math.ceil(size / BLOCK));
  }
}

/** @param {ArrayBuffer} source */
async function importModule(source) {
  const address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return import(address).finally(() => URL.revokeObjectURL(address));
}

/**
 * The interpreter starts while the packages are still on their way.
 * @param {(name: string) => Promise<ArrayBuffer>} file its contents, once they have come
 * @returns {Promise<any>} Pyodide
 */
export async function startPython(file) {
  const [{ loadPyodide }, emscripten, module, library] = await Promise.all([
    file("loader").then(importModule),
    file("emscripten").then(importModule),
    file("interpreter").then((bytes) => WebAssembly.compile(bytes)),
    file("library"),
  ]);
  // Pyodide would fetch the interpreter and the library, and wait for ever if either failed.
  globalThis.fetch = async () => new Response(EMPTY_ZIP);
  const pyodide = await new Promise((resolve, reject) => {
    WebAssembly.instantiateStreaming = async (_, imports) => {
      const instance = WebAssembly.instantiate(module, imports);
      instance.catch(reject);
      return { module, instance: await instance };
    };
    loadPyodide({
      indexURL: `${location.origin}/`,
      lockFileContents: NO_PACKAGES,
      createPyodideModule: emscripten.default,
      env: { PYTHONPATH: MODULES, PYDANTIC_DISABLE_PLUGINS: "1", PYTHONDONTWRITEBYTECODE: "1" },
      fsInit: async (/** @type {any} */ files) => unpack(files, library),
    }).then(resolve, reject);
  });
  for (const name of ["packages", "apdr"]) unpack(pyodide.FS, await file(name));
  pyodide.runPython("import importlib; importlib.invalidate_caches()");
  return pyodide;
}
