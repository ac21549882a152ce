"""What the cost curve, the map of starts and pinned runs add to a drag, and how soon they come.

Given the folder of another checkout, its canvas is the yardstick. Otherwise ours is, with its
requests for the curve dropped.
"""

import statistics
import sys
import time
from contextlib import ExitStack
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from benchmarks.canvas import delays, visit
from benchmarks.measure import report
from harness import chromium
from harness.server import Server
from harness.visitor import Visitor

_DROP_STUDIES = """() => {
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (data) {
    if (typeof data !== "string" || !data.includes('"study"')) send.call(this, data);
  };
}"""
_NOTE_DRAWINGS = """node => {
  window.drawings = [];
  addEventListener("pointermove", () => (window.lastMove = performance.now()), { capture: true });
  const note = () => drawings.push(performance.now() - lastMove);
  new MutationObserver(note).observe(node, { attributeFilter: ["data-run"] });
}"""


def curve_delays(visitor: Visitor) -> tuple[float, float]:
    """Median seconds from the end of a drag of B to the curve's first part, and to its last."""
    visitor["cost-curve"].evaluate(_NOTE_DRAWINGS)
    seen = []
    for _ in range(7):
        visitor.page.evaluate("drawings.length = 0")
        visitor.drag(visitor.place("handle-b-move"), (-4, 1))
        expect(visitor["cost-curve"]).to_have_attribute("data-status", "current")
        seen.append(visitor.page.evaluate("drawings"))
    first, last = (statistics.median(each[i] for each in seen) / 1000 for i in (0, -1))
    return first, last


def map_rate(visitor: Visitor) -> float:
    """Maps a second, while B is dragged without a pause."""
    visitor["start-map"].evaluate(_NOTE_DRAWINGS)
    start, began = visitor.place("handle-b-move"), time.perf_counter()
    visitor.drag(start, (4, 0), release=False)
    visitor.mouse.move(start[0] - 40, start[1] + 10, steps=240)
    rate = visitor.page.evaluate("drawings.length") / (time.perf_counter() - began)
    visitor.mouse.up()
    return rate


def main(other_checkout: Path | None) -> None:
    """On the opening scene. The three canvases' drags are taken in turn."""
    with ExitStack() as stack:
        server = stack.enter_context(Server())
        other = stack.enter_context(Server(cwd=other_checkout))
        browser = chromium.launch(stack.enter_context(sync_playwright()))
        plain = visit(browser, other.url)
        plain.page.evaluate(_DROP_STUDIES)
        mapped, pinned = (visit(browser, server.url + "?map=on") for _ in range(2))
        for epsilon in ("0.01", "0.12", "0.245"):
            pinned.type("ε", epsilon)
            pinned["pin"].click()
        pinned.type("ε", "0.05")
        visitors = (plain, mapped, pinned)
        rounds = [[delays(visitor, "handle-b-move") for visitor in visitors] for _ in range(3)]
        base, with_map, with_pins = (
            statistics.median(delay for each in rounds for delay in each[i]) for i in range(3)
        )
        report(f"move to new run, {base:.1f} ms; with curve and map", with_map / base, most=1.2)
        report("  with three pins as well", with_pins / base, most=1.6)
        report("maps a second in a drag", map_rate(mapped), least=5, unit="")
        first, last = curve_delays(visit(browser, server.url))
        report("rest to the curve, up to ε = 1", first, most=0.5, unit=" s")
        report("  and up to 5", last, most=0.5, unit=" s")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else None)
