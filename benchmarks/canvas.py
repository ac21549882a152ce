"""The canvas in Chromium: the delay from a drag to its run, and the frame rate."""

import statistics
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from apdr.content.examples import FIRST
from benchmarks.measure import report
from harness import chromium
from harness.server import ROUTES, Server
from harness.visitor import Visitor, address_of

_SOURCE = Path(__file__).with_name("probe.js").read_text("utf-8")
PROBE = "function" + _SOURCE.split("export default function")[1]


def visit(browser: Browser, url: str) -> Visitor:
    """A page with the probe in it."""
    page = browser.new_page(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
    visitor = Visitor(page)
    page.goto(url)
    visitor.ready()["scene"].evaluate(PROBE)
    return visitor


def recorded(visitor: Visitor, name: str, action: Callable[[], object]) -> list[float]:
    """What the probe notes during an action."""
    visitor.page.evaluate(f"record.{name}.length = 0")
    action()
    return visitor.page.evaluate(f"record.{name}")


def delays(visitor: Visitor, grip: str) -> list[float]:
    """Thirty single moves, each left to finish."""

    def moves() -> None:
        for i in range(30):
            visitor.mouse.move(x + 8 + i, y)
            visitor.page.wait_for_timeout(180)

    x, y = visitor.place(grip)
    visitor.drag((x, y), (5, 0), release=False)
    visitor.page.wait_for_timeout(500)
    found = recorded(visitor, "delays", moves)
    visitor.mouse.move(x, y)
    visitor.mouse.up()
    visitor.page.wait_for_timeout(1000)
    return found


def frame_rate(visitor: Visitor, action: Callable[[], object]) -> float:
    """Frames a second during an action."""
    return 1000 / statistics.mean(recorded(visitor, "frames", action)[1:])


def frame_rates(browser: Browser, url: str, name: str) -> None:
    """A drag with a move in every frame, and playback, each over the page at rest."""
    visitor = visit(browser, url)
    screen = frame_rate(visitor, lambda: visitor.page.wait_for_timeout(1500))
    x, y = visitor.place("handle-b-move")
    visitor.drag((x, y), (4, 0), release=False)
    dragging = frame_rate(visitor, lambda: visitor.mouse.move(x - 30, y + 10, steps=240))
    visitor.mouse.up()
    visitor.page.wait_for_timeout(1000)
    visitor["play"].click()
    playing = frame_rate(visitor, lambda: visitor.page.wait_for_timeout(7000))
    print(
        f"{name}: {screen:.0f} frames a second at rest; ends at {visitor['counter'].inner_text()}"
    )
    report("  while dragging", dragging / screen)
    report("  while playing", playing / screen)
    visitor.page.close()


def main() -> None:
    """The two routes' delays are taken in turn."""
    with Server() as app, Server(ROUTES["reruns"]) as plain, sync_playwright() as playwright:
        browser = chromium.launch(playwright)
        both = [visit(browser, server.url + address_of(FIRST)) for server in (app, plain)]
        rounds = [[delays(visitor, "handle-start") for visitor in both] for _ in range(4)]
        socket, reruns = (statistics.median(d for r in rounds for d in r[i]) for i in (0, 1))
        report(
            f"move to new run, {socket:.1f} ms over {reruns:.1f} by reruns",
            socket / reruns,
            most=0.45,
        )
        frame_rates(browser, app.url, "the opening scene")
        frame_rates(browser, app.url + address_of(FIRST), "the first experiment")
        endless = FIRST.but(epsilon=20, max_iterations=1000)
        frame_rates(browser, app.url + address_of(endless), "1,000 iterations")


if __name__ == "__main__":
    main()
