// The script of a site's workers. The first holds the sessions and does their runs; the second, the
// helper, does their other jobs. The page's side is site/engine.js, and Python's is site/engine.py.

import { Interrupts } from "../site/interrupt.js";
import { startPython } from "../site/python.js";

/** Imports make much that lasts and little rubbish, so collecting it would only slow them. */
const IMPORTS = `
import gc
gc.disable()
from apdr.site.engine import Engine
from apdr.site.runner import BrowserRunner, attempt_pickled
gc.freeze()
gc.enable()`;

/** A job is interrupted within twice this. Each check takes time, and no drag waits for the helper. */
const CHECK_MS = { sessions: 40, helper: 120 };

/** @param {object} message */
const tell = (message) => postMessage(message);

/** @param {any} error @param {string} [damaged] the file that is to blame */
const fail = (error, damaged) => tell({ failure: `${error?.message ?? error}`, damaged });

/** @type {Map<string, {contents: Promise<ArrayBuffer>, arrive: (bytes: BufferSource) => void}>} */
const files = new Map();

/** A file that the page sends, before or after it is asked for here. @param {string} name */
function expected(name) {
  let file = files.get(name);
  if (!file) {
    let arrive = (/** @type {BufferSource} */ _) => {};
    const contents = new Promise((resolve) => {
      arrive = (bytes) => {
        const stream = new Response(bytes).body?.pipeThrough(new DecompressionStream("gzip"));
        new Response(stream).arrayBuffer().then(resolve, (error) => fail(error, name));
      };
    });
    file = { contents, arrive };
    files.set(name, file);
  }
  return file;
}

/** @param {any} pyodide @param {Interrupts} interrupts @returns {(message: any) => void} */
function keepSessions(pyodide, interrupts) {
  const runner = pyodide.globals.get("BrowserRunner")(
    (/** @type {number} */ job, /** @type {any} */ query) => tell({ job, query: query.toJs() }),
    (/** @type {number} */ takeBack) => tell({ takeBack }),
  );
  const engine = pyodide.globals.get("Engine")(
    runner,
    (/** @type {number} */ number, /** @type {string} */ status, /** @type {string} */ text) =>
      tell({ number, status, text }),
  );
  // Each job is a task of its own, so that messages that have come meanwhile are seen first.
  const tasks = new MessageChannel();
  const workSoon = () => runner.has_work() && tasks.port2.postMessage(null);
  tasks.port1.onmessage = () => {
    if (!runner.has_work()) return;
    interrupts.during(() => runner.work());
    workSoon();
  };
  return (message) => {
    if ("order" in message) engine.receive(message.number, message.session, message.order);
    if ("helper" in message) runner.use_helper();
    if ("outcome" in message) withBytes(pyodide, message.outcome, runner.finish, message.job);
    workSoon();
  };
}

/** @param {any} pyodide @param {Interrupts} interrupts @returns {(message: any) => void} */
function help(pyodide, interrupts) {
  const attempt = pyodide.globals.get("attempt_pickled");
  return ({ job, query }) => {
    const outcome = interrupts.during(() => withBytes(pyodide, query, attempt));
    tell({ job, outcome: outcome?.toJs() });
    outcome?.destroy();
  };
}

/** Call Python, with bytes as the last argument. @param {any} pyodide @param {Uint8Array} bytes @param {Function} call @param {unknown[]} others */
function withBytes(pyodide, bytes, call, ...others) {
  const view = pyodide.toPy(bytes);
  try {
    return call(...others, view);
  } finally {
    view.destroy();
  }
}

export function serve() {
  let receive = (/** @type {any} */ _) => {};

  /** @param {{role: "sessions" | "helper"}} settings */
  const start = async ({ role }) => {
    const pyodide = await startPython((name) => expected(name).contents);
    files.clear();
    pyodide.runPython(IMPORTS);
    let lastOrder = 0;
    const sendPermit = (/** @type {string} */ permit) => tell({ busySince: lastOrder, permit });
    const interrupts = new Interrupts(sendPermit, CHECK_MS[role]);
    pyodide.setInterruptBuffer(interrupts);
    const act = (role === "sessions" ? keepSessions : help)(pyodide, interrupts);
    receive = (message) => {
      if ("order" in message) lastOrder = message.number;
      act(message);
    };
    Object.assign(globalThis, { pyodide }); // for a developer's console, and the tests
    tell({ ready: true });
  };

  addEventListener("unhandledrejection", ({ reason }) => fail(reason));
  addEventListener("message", ({ data }) => {
    if ("ping" in data) tell({ alive: true });
    else if ("file" in data) expected(data.file).arrive(data.bytes);
    else if ("role" in data) start(data).catch(fail);
    else receive(data);
  });
}
