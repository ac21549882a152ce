"""The start of a lecture: 100 visitors with empty caches open the page within ten seconds."""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack, closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import numpy as np
from playwright.sync_api import sync_playwright

from benchmarks.measure import report
from harness import chromium
from harness.protocol import tab
from harness.server import Server
from harness.visitor import Visitor

VISITORS, SECONDS = 100, 10


def files_of_the_page() -> list[str]:
    """What Chromium fetches for the Playground, from a server that is not the one to be timed."""
    paths: list[str] = []
    with Server() as server, sync_playwright() as playwright:
        visitor = Visitor(chromium.launch(playwright).new_page())
        visitor.page.on("request", lambda request: paths.append(request.url))
        visitor.page.goto(server.url)
        visitor.ready()
    return [urlsplit(url).path for url in paths if url.startswith("http")]


def fetch(server: Server, paths: list[str]) -> int:
    """The bytes of their bodies, over one connection."""
    total = 0
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=120)) as connection:
        for path in paths:
            connection.request("GET", path, headers={"Accept-Encoding": "gzip, deflate"})
            response = connection.getresponse()
            assert response.status == 200, path
            total += len(response.read())
    return total


async def arrive(server: Server, paths: list[str]) -> None:
    """The lecturer comes first, to a new server. A visit lasts until the first run has come."""
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(VISITORS))
    async with AsyncExitStack() as stack:

        async def visit(name: str, delay: float = 0) -> tuple[float, int]:
            await asyncio.sleep(delay)
            began = time.perf_counter()
            size = await asyncio.to_thread(fetch, server, paths)
            await stack.enter_async_context(tab(server, name))
            return time.perf_counter() - began, size

        await visit("lecturer")
        lone, size = await visit("alone")
        delays = np.random.default_rng(0).uniform(0, SECONDS, VISITORS)
        visits = await asyncio.gather(*(visit(f"v{i}", delay) for i, delay in enumerate(delays)))
    seconds = np.array([taken for taken, _ in visits])
    report(f"{len(paths)} files for each visitor", size / 1e6, unit=" MB")
    crowd = np.quantile(seconds, 0.95)
    report(f"95th percentile wait, {crowd:.2f} s, over a lone visitor's {lone:.2f} s", crowd / lone)
    report("the last has its run after", (delays + seconds).max(), unit=" s")
