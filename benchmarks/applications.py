"""The Applications page: time and bytes sent at the defaults, and memory at the extremes."""

import resource
import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from playwright.sync_api import Browser, sync_playwright

from apdr.problems.catalogue import PROBLEMS
from apdr.problems.data import Data
from apdr.problems.ellipsoids import Ellipsoids
from apdr.problems.shape import Shape
from apdr.problems.steer import Steer
from apdr.server.pool import Pool
from apdr.tables.classes import choose
from apdr.tables.question import Question
from apdr.tables.reader import read_table
from benchmarks.measure import limited, report, timed
from benchmarks.reading import table, workbook
from harness import chromium
from harness.server import Server


def visit(browser: Browser, address: str) -> tuple[float, int]:
    """Seconds from the page's connection to its answer, and the bytes that came over it."""
    page, opened, sizes = browser.new_page(), list[float](), list[int]()
    page.on("websocket", lambda _: opened.append(time.perf_counter()))
    page.on("websocket", lambda line: line.on("framereceived", lambda f: sizes.append(len(f))))
    page.goto(address)
    page.get_by_test_id("problem-result").wait_for()
    seconds = time.perf_counter() - opened[0]
    page.close()
    return seconds, sum(sizes)


def answer_table(data: bytes) -> object:
    """All that the workers do with a file."""
    read = read_table(data)
    return Data(classes=choose(read, Question("class")), table=read, data=data).answer()


def footprint(work: Callable[[], object]) -> tuple[float, float, float]:
    """Seconds, and the process's peak megabytes before and after."""

    def peak() -> float:
        if sys.platform == "darwin":
            return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
        # getrusage would count what the parent held when it started this process.
        with open("/proc/self/status") as status:  # noqa: PTH123
            return next(int(line.split()[1]) for line in status if "VmHWM" in line) / 1e3

    answer_table(table(50, 2))
    before = peak()
    return timed(work)[0], before, peak()


def footprint_in_new_process(work: Callable[[], object]) -> tuple[float, float, float]:
    """`footprint`, in a process of its own."""
    outcome = limited(300, partial(footprint, work))
    assert outcome is not None
    return outcome[1]


def time_to_stop(work: Callable[[], object], seconds: float) -> float:
    """The longest that a worker takes to be free, when stopped at a few moments of the work."""
    pool, waits = Pool(1), []
    pool.send(partial(answer_table, table(50, 2))).result()
    for share in (0.1, 0.4, 0.7):
        job = pool.send(work)
        time.sleep(share * seconds)
        pool.stop(job)
        waits.append(timed(lambda: pool.send(int).result())[0])
    pool.close()
    return max(waits)


if __name__ == "__main__":
    with sync_playwright() as playwright, Server() as server:
        browser = chromium.launch(playwright)
        for epsilon in (0.1, 0.35):  # warms both workers, and leaves the defaults uncached
            for name in PROBLEMS:
                visit(browser, f"{server.url}Applications?problem={name}&epsilon={epsilon}")
        for name in PROBLEMS:
            seconds, size = visit(browser, f"{server.url}Applications?problem={name}")
            report(f"{name}: wait", seconds, most=2, unit=" s")
            report(f"{name}: sent", size / 1e6, most=2, unit=" MB")
        browser.close()
    heaviest: dict[str, Callable[[], object]] = {
        "shape, 7% known, ε = 0.003": Shape(word="W" * 10, known=7, epsilon=0.003).answer,
        "steer, at its limit, ε = 1": Steer(distance=38.6, epsilon=1).answer,
        "ellipsoids, n = 1,000, thinnest, ε = 1": Ellipsoids(
            n=1000, overlap=0.01, epsilon=1
        ).answer,
        "data, 1,000,000 × 6": partial(answer_table, table(1_000_000, 5)),
        "data, 11,000 × 500": partial(answer_table, table(11_000, 499)),
        "data, 25,000 × 200, as xlsx": partial(answer_table, workbook(25_000, 199)),
    }
    for name, work in heaviest.items():
        seconds, _, peak = footprint_in_new_process(work)
        report(f"{name}, {seconds:.1f} s: peak", peak, most=500, unit=" MB")
        report("  stops in", time_to_stop(work, seconds), unit=" s")
    works = [partial(answer_table, table(rows, 20)) for rows in (25_000, 250_000)]
    few, many = np.median(
        [[footprint_in_new_process(work) for work in works] for _ in range(5)], axis=0
    )
    report("Ten times the rows: time", many[0] / few[0])
    report("Ten times the rows: added memory", (many[2] - many[1]) / (few[2] - few[1]))
