// Runs compile.py in Pyodide, under Node, on the archives that are named as arguments.
// archives.py puts it in a folder with those and with Pyodide's files.

/** @type {(name: string) => Promise<any>} */
const load = (name) => import(name);
const { argv, cwd } = await load("node:process");
const { readFileSync, writeFileSync } = await load("node:fs");
const { loadPyodide } = await load("./pyodide.mjs");

// The same sources give the same bytes. Without the columns of tracebacks, they are a sixth fewer.
const env = { PYTHONHASHSEED: "0", PYTHONNODEBUGRANGES: "1" };
const pyodide = await loadPyodide({ indexURL: cwd(), env });
pyodide.runPython(readFileSync("compile.py", "utf8"));
for (const name of argv.slice(2)) {
  pyodide.FS.writeFile(name, readFileSync(name));
  pyodide.globals.get("compile_archive")(name);
  writeFileSync(name, pyodide.FS.readFile(name));
}

export {};
