"""The drag and the first load, against those of another checkout, whose folder is given."""

import statistics
import sys
import time
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from benchmarks.canvas import delays, visit
from benchmarks.load_with_curves import COMMANDS
from benchmarks.measure import report
from harness import chromium
from harness.server import Server


def first_load(browser: Browser, url: str) -> float:
    """Milliseconds until a browser with an empty cache shows the first run."""
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page = context.new_page()
        began = time.perf_counter()
        page.goto(url, wait_until="commit")
        page.locator("[data-testid=scene][data-run]").wait_for()
        return 1000 * (time.perf_counter() - began)


def compare(what: str, rounds: list[list[list[float]]]) -> None:
    """Each round holds our milliseconds, and then the other's."""
    ours, other = (statistics.median(ms for each in rounds for ms in each[i]) for i in (0, 1))
    report(f"{what}, {ours:.1f} ms over {other:.1f}", ours / other, most=1.1)


def main(other_checkout: Path) -> None:
    """On the opening scene, by each route. The two servers are taken in turn."""
    with sync_playwright() as playwright:
        browser = chromium.launch(playwright)
        for route, command in COMMANDS.items():
            with Server(command) as ours, Server(command, cwd=other_checkout) as other:
                urls = ours.url, other.url
                visitors = [visit(browser, url) for url in urls]
                drags = [[delays(each, "handle-b-move") for each in visitors] for _ in range(3)]
                compare(f"{route}: move to new run", drags)
                for visitor in visitors:
                    visitor.page.close()
                loads = [[[first_load(browser, url)] for url in urls] for _ in range(9)]
                compare(f"{route}: first load", loads)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
