"""A site in Chromium, from a plain file server, beside stock Pyodide and the app's server.

Name any of download, start, drag, curve and interrupt to measure those alone.
"""

import gzip
import statistics
import sys
import tarfile
import tempfile
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path

from playwright.sync_api import Browser, Page, expect, sync_playwright

from apdr.content.examples import OPENING
from apdr.site import runtime
from apdr.site.build import build_site
from benchmarks.canvas import delays, visit
from benchmarks.measure import report
from benchmarks.studies import curve_delays
from harness import chromium
from harness.extremes import HEAVIEST
from harness.server import Server
from harness.site import FileServer, helper_is_ready
from harness.visitor import Visitor

_STOCK_WORKER = """import { loadPyodide } from "./pyodide.mjs";
(await loadPyodide()).runPython("1");
postMessage(1);"""
_STOCK_PAGE = """<script>
new Worker("worker.js", { type: "module" }).onmessage = () => (window.readyAt = performance.now());
</script>"""
_NOTE_READY = """new MutationObserver(() => {
  if (document.querySelector("[data-state=ready]")) window.readyAt ??= performance.now();
}).observe(document, { subtree: true, attributeFilter: ["data-state"] });"""
# The milliseconds of a whole heavy run, and then of an edit a third of the way into another.
_INTERRUPT = """async ([heavy, light]) => {
  const timed = async (session, scene) => {
    const began = performance.now();
    await apdrEngine.ask(session, { message: { request: { seq: "", revision: 0, scene } } });
    return performance.now() - began;
  };
  const whole = await timed("whole", heavy);
  timed("edited", heavy);
  await new Promise((done) => setTimeout(done, whole / 3));
  return [whole, await timed("edited", light)];
}"""
_EDIT_WAIT_MS = 150  # SETTLED_MS in channel.js: during a slow run, a canvas waits for a pause


def _compressed(files: FileServer, paths: Iterable[str]) -> int:
    """Bytes, from a server that compresses."""
    local = (files.folder / path.split("/", 3)[3] for path in paths)
    contents = ((path / "index.html" if path.is_dir() else path).read_bytes() for path in local)
    return sum(min(len(each), len(gzip.compress(each, 6))) for each in contents)


def download(browser: Browser, files: FileServer) -> None:
    """What the server has sent by the first picture, by the curve, and for a second visit."""
    page = browser.new_page()
    files.sent.clear()
    files.before = lambda path: 503 if path.endswith(".bin") else None
    page.goto(files.url + "Playground/")
    Visitor(page).ready()
    first = _compressed(files, {path for path, _ in files.sent})
    report("the first picture, compressed", first / 1e3, most=400, unit=" kB")
    page.close()
    files.before = lambda _: None
    page, sizes = browser.new_page(), []
    for _ in range(2):
        page.goto("about:blank")
        files.sent.clear()
        page.goto(files.url + "Playground/")
        helper_is_ready(page)
        sizes.append((_compressed(files, dict(files.sent)), sum(size for _, size in files.sent)))
    report("the whole download, compressed", sizes[0][0] / 1e6, most=11, unit=" MB")
    report("  from a server that compresses nothing", sizes[0][1] / 1e6, unit=" MB")
    report("a second visit, from that server", sizes[1][1] / 1e3, most=100, unit=" kB")
    page.close()


def _seconds_to_ready(browser: Browser, url: str, *, is_still: bool) -> float:
    with browser.new_page(reduced_motion="reduce" if is_still else "no-preference") as page:
        page.add_init_script(_NOTE_READY)
        page.goto(url)
        return (
            page.wait_for_function("window.readyAt", polling=200, timeout=120_000).json_value()
            / 1e3
        )


def start(browser: Browser, files: FileServer) -> None:
    """Each from an empty cache, in a worker. The site also plays its first picture meanwhile."""
    stock = files.folder / "stock"
    stock.mkdir()
    with tarfile.open(runtime.fetch(None, print).pyodide) as archive:
        for entry in archive:
            if contents := archive.extractfile(entry):
                (stock / Path(entry.name).name).write_bytes(contents.read())
    (stock / "worker.js").write_text(_STOCK_WORKER)
    (stock / "index.html").write_text(_STOCK_PAGE)
    cases = (("Playground/", False), ("Playground/", True), ("stock/", True))
    rounds = [
        [_seconds_to_ready(browser, files.url + path, is_still=still) for path, still in cases]
        for _ in range(5)
    ]
    ours, still, theirs = (statistics.median(column) for column in zip(*rounds, strict=True))
    report(f"Python ready, {ours:.2f} s over stock Pyodide's {theirs:.2f}", ours / theirs, most=1)
    report("  if the first picture is still", still / theirs)


def _pair(browser: Browser, files: FileServer, app: Server, *, with_map: bool) -> list[Visitor]:
    """The site and the app, once each has nothing left to do."""
    both = [visit(browser, url) for url in (files.url + "Playground/", app.url)]
    helper_is_ready(both[0].page)
    for visitor in both:
        if with_map:
            visitor["start-map-toggle"].click()
        _rest(visitor)
    return both


def _rest(visitor: Visitor) -> None:
    visitor.painted()
    for study in ("cost-curve", "start-map"):
        expect(visitor[study]).to_have_attribute("data-status", "current")


def drag(browser: Browser, files: FileServer, app: Server) -> None:
    """B is dragged on the opening scene, in each in turn."""
    both = _pair(browser, files, app, with_map=True)
    found: list[list[float]] = [[], []]
    for _ in range(2):
        for visitor, own in zip(both, found, strict=True):
            own += delays(visitor, "handle-b-move")
            _rest(visitor)
    ours, theirs = map(statistics.median, found)
    what = f"move to new run with curve and map, {ours:.1f} ms over the socket's {theirs:.1f}"
    report(what, ours / theirs, most=2)
    for visitor in both:
        visitor.page.close()


def curve(browser: Browser, files: FileServer, app: Server) -> None:
    """From the end of a drag to the curve's last part."""
    both = _pair(browser, files, app, with_map=False)
    rounds = [[curve_delays(visitor)[1] for visitor in both] for _ in range(2)]
    ours, theirs = (statistics.mean(column) for column in zip(*rounds, strict=True))
    report(f"the whole curve, {ours:.2f} s over the server's {theirs:.2f}", ours / theirs, most=1.5)
    for visitor in both:
        visitor.page.close()


def interrupt(page: Page, files: FileServer) -> None:
    """The edit's time includes the wait of a canvas."""
    page.goto(files.url + "Playground/")
    helper_is_ready(page)
    whole, edit = page.evaluate(_INTERRUPT, [HEAVIEST.brief(), OPENING.brief()])
    edit += _EDIT_WAIT_MS
    what = f"an edit during the heaviest run, {edit:.0f} ms over its {whole / 1e3:.1f} s"
    report(what, edit / whole, most=0.1)


def main(names: list[str]) -> None:
    """The site is built afresh."""
    expect.set_options(timeout=120_000)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        build_site(folder, tell=print)
        files = stack.enter_context(FileServer(folder))
        browser = chromium.launch(stack.enter_context(sync_playwright()))
        for alone in (download, start):
            if alone.__name__ in names:
                alone(browser, files)
        for beside_app in (drag, curve):
            if beside_app.__name__ in names:
                with Server() as app:
                    beside_app(browser, files, app)
        if "interrupt" in names:
            interrupt(browser.new_page(), files)


if __name__ == "__main__":
    main(sys.argv[1:] or ["download", "start", "drag", "curve", "interrupt"])
