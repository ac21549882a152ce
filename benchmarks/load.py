"""A class on one server, on loopback, by each route: arriving, dragging, and beside heavy work."""

import asyncio
import time
from contextlib import AsyncExitStack, suppress

import numpy as np
import psutil

from apdr.content.examples import PRESETS
from apdr.scene import limits, link
from benchmarks.arrival import arrive, files_of_the_page
from benchmarks.measure import report
from harness.extremes import HEAVIEST
from harness.protocol import PERIOD, Tab, tab
from harness.server import ROUTES, Server

VISITORS, SECONDS = 100, 60
# Tracing every allocation makes Python several times slower, in the server and in its workers.
SLOW_MACHINE, VISITORS_WHEN_SLOW = {"PYTHONTRACEMALLOC": "1"}, 25
ENDLESS = PRESETS["zigzag"].but(tolerance=0, max_iterations=limits.ITERATIONS)


def megabytes(server: Server) -> float:
    """Resident memory of the server and its workers."""
    parent, total = psutil.Process(server.process.pid), 0
    for process in (parent, *parent.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total / 1e6


async def p95(tabs: list[Tab], seconds: float) -> float:
    """The 95th percentile reply, in milliseconds."""
    taken = await asyncio.gather(*(one.keep_changing(seconds) for one in tabs))
    return 1000 * float(np.quantile(np.concatenate(taken), 0.95))


async def drag_heavily(server: Server, taken: list[float]) -> None:
    """With a comparison and the last projection's close-up, and no rest between moves."""
    inside = {"k": limits.ITERATIONS, "side": "a"}
    async with tab(server, "heavy") as (dragger, _):
        while True:
            taken.append(
                await dragger.change(HEAVIEST, pins=[{"method": "ap_condg"}], closeup=inside)
            )


async def study(server: Server) -> None:
    """A sweep on a polygon, with every run spending its whole budget."""
    async with tab(server, "tuner", page_name="Tune", query_string=f"s={link.encode(ENDLESS)}"):
        pass


async def measure(server: Server, yardstick: float | None) -> float:
    """Any wrong reply or error ends it. Returns a lone visitor's 95th percentile."""
    async with AsyncExitStack() as stack:
        tabs = [(await stack.enter_async_context(tab(server, f"v{i}")))[0] for i in range(VISITORS)]
        await tabs[0].change()
        lone = await p95(tabs[:1], 2 * SECONDS)
        yardstick = yardstick or lone
        crowd = await p95(tabs, SECONDS)
        print(f"95th percentile: {lone:.1f} ms alone, {crowd:.1f} ms among {VISITORS}")
        report("  over a lone visitor's by reruns", crowd / yardstick, most=3)

        heavy = asyncio.create_task(drag_heavily(server, taken := list[float]()))
        beside = await p95(tabs, SECONDS)
        assert not heavy.done(), heavy.exception()
        what = f"beside the heaviest drag ({np.median(taken):.1f} s a move), {beside:.1f} ms"
        report(what, beside / crowd, most=2)

        studying = asyncio.create_task(study(server))
        busy = await p95(tabs, 10 * PERIOD)
        report(f"beside that and a study, {busy:.1f} ms", busy / crowd)
        report("memory then, with the workers", megabytes(server), most=1000, unit=" MB")
        assert not studying.done()
        began = time.perf_counter()
        await asyncio.to_thread(server.stop)
        report("SIGTERM to exit, in all that", time.perf_counter() - began, most=5, unit=" s")
        await asyncio.gather(heavy, studying, return_exceptions=True)
    return lone


async def measure_when_slow(server: Server) -> None:
    """A class that keeps a slow server as busy as the whole class keeps a quick one."""
    async with AsyncExitStack() as stack:
        names = (f"v{i}" for i in range(VISITORS_WHEN_SLOW))
        tabs = [(await stack.enter_async_context(tab(server, name)))[0] for name in names]
        crowd = await p95(tabs, SECONDS)
        heavy = asyncio.create_task(drag_heavily(server, []))
        beside = await p95(tabs, SECONDS)
        assert not heavy.done(), heavy.exception()
        heavy.cancel()
    report(f"beside the heaviest drag, {beside:.0f} ms over {crowd:.0f} ms", beside / crowd, most=2)


if __name__ == "__main__":
    lone_by_reruns, paths = None, files_of_the_page()
    for route in ("reruns", "socket"):
        print(f"\n{route}", flush=True)
        with Server(ROUTES[route]) as running:
            asyncio.run(arrive(running, paths))
        with Server(ROUTES[route]) as running:
            lone_by_reruns = asyncio.run(measure(running, lone_by_reruns))
    print("\nreruns, on a slow machine", flush=True)
    with Server(ROUTES["reruns"], env=SLOW_MACHINE) as running:
        asyncio.run(measure_when_slow(running))
