"""A class on one server, on loopback: 30 visitors, then a largest study, then 10,000 updates.

The visitors speak Streamlit's own protocol, as a browser does, but draw nothing.
"""

import asyncio
import json
import random
import time
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from typing import Any

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from apdr.presets import FIRST, PRESETS
from apdr.scene import limits, link
from benchmarks.measure import report
from tests.browser.server import Server

VISITORS, SECONDS, PERIOD, UPDATES = 30, 120, 2.0, 10_000


class Tab:
    """One open page."""

    def __init__(self, socket: ClientConnection, name: str) -> None:
        self._socket, self._name, self._count = socket, name, 0
        self._random = random.Random(name)
        self._page = self._canvas = self._fragment = ""

    async def rerun(self, **state: Any) -> list[Any]:
        """Ask for a run, and gather its elements until it ends."""
        request = BackMsg(rerun_script=ClientState(page_script_hash=self._page, **state))
        await self._socket.send(request.SerializeToString())
        elements: list[Any] = []
        while True:
            data = await asyncio.wait_for(self._socket.recv(decode=False), 2 * limits.STUDY_SECONDS)
            message = ForwardMsg.FromString(data)
            if message.HasField("script_finished"):
                return elements
            if message.HasField("navigation"):
                self._page = message.navigation.page_script_hash
            element = message.delta.new_element
            assert not element.HasField("exception"), element.exception.message
            if element.bidi_component.component_name == "apdr_canvas":
                self._canvas, self._fragment = element.bidi_component.id, message.delta.fragment_id
            elements.append(element)

    async def change(self) -> float:
        """Move the start, and check that the reply is to that scene. Returns the seconds taken."""
        self._count += 1
        start = [self._random.uniform(-3, 3) for _ in range(2)]
        scene = FIRST.but(title=self._name, start=start).model_dump(mode="json")
        request = {"seq": str(self._count), "revision": 0, "scene": scene}
        widget = {"id": self._canvas, "json_value": json.dumps({"request": request})}
        began = time.perf_counter()
        elements = await self.rerun(widget_states={"widgets": [widget]}, fragment_id=self._fragment)
        seconds = time.perf_counter() - began
        (reply,) = (json.loads(e.bidi_component.bytes) for e in elements if e.bidi_component.bytes)
        assert (reply["seq"], reply["scene"], reply["error"]) == (request["seq"], scene, None)
        return seconds

    async def keep_changing(self, seconds: float, period: float = PERIOD) -> list[float]:
        """A change in each period, at a random moment of it."""
        began, taken = time.monotonic(), []
        for i in range(int(seconds / period)):
            await asyncio.sleep(began + (i + self._random.random()) * period - time.monotonic())
            taken.append(await self.change())
        return taken


@asynccontextmanager
async def tab(server: Server, name: str, **state: Any) -> AsyncIterator[tuple[Tab, list[Any]]]:
    """A connected visitor, and the elements of their first page."""
    address = f"ws://127.0.0.1:{server.port}/_stcore/stream"
    async with connect(address, max_size=None, proxy=None, compression=None) as socket:
        opened = Tab(socket, name)
        yield opened, await opened.rerun(**state)


def megabytes(server: Server) -> float:
    """Resident memory of the server and its workers."""
    parent, total = psutil.Process(server.process.pid), 0
    for process in (parent, *parent.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total / 1e6


async def p95(tabs: list[Tab], seconds: float, period: float = PERIOD) -> float:
    """The 95th percentile reply, in milliseconds."""
    taken = await asyncio.gather(*(one.keep_changing(seconds, period) for one in tabs))
    return 1000 * float(np.quantile(np.concatenate(taken), 0.95))


async def largest_study(server: Server) -> str:
    """The most starts that Tune offers for a polygon, with every run spending its whole budget."""
    endless = PRESETS["zigzag"].but(tolerance=0, max_iterations=limits.ITERATIONS)
    quick = f"s={link.encode(endless.but(max_iterations=1))}"
    async with tab(server, "tuner", page_name="Tune", query_string=quick) as (tuner, page):
        (starts,) = (e.button_group for e in page if e.button_group.label == "Starts")
        most = {"id": starts.id, "string_array_value": {"data": [starts.options[-1].content]}}
        began = time.monotonic()
        page = await tuner.rerun(
            query_string=f"s={link.encode(endless)}", widget_states={"widgets": [most]}
        )
    runs = next(element.progress.text for element in page if element.progress.text)
    ending = [element.alert.body for element in page if element.alert.body][-1]
    return f"{runs}; {time.monotonic() - began:.0f} s: {ending[:40]}"


async def main(server: Server) -> None:
    """Any wrong reply or error ends the benchmark."""
    async with AsyncExitStack() as stack:
        tabs = [(await stack.enter_async_context(tab(server, f"v{i}")))[0] for i in range(VISITORS)]
        await tabs[0].change()
        lone = await p95(tabs[:1], SECONDS)
        crowd = await p95(tabs, SECONDS)
        report(f"95th percentile, {crowd:.0f} ms over a lone {lone:.0f}", crowd / lone, most=3)

        study, during, peak = asyncio.create_task(largest_study(server)), [], 0.0
        while not study.done():
            during += await asyncio.gather(*(one.keep_changing(PERIOD) for one in tabs))
            peak = max(peak, megabytes(server))
        busy = 1000 * float(np.quantile(during, 0.95))
        report(f"beside the largest study ({await study}), {busy:.0f} ms", busy / lone)
        report("peak memory, with the workers", peak, most=1000, unit=" MB")

        levels = [megabytes(server)]
        for _ in range(5):
            for _ in range(UPDATES // 5 // 10):
                await asyncio.gather(*(one.change() for one in tabs[:10]))
            levels.append(megabytes(server))
        print(f"MB over {UPDATES:,} more updates:", *(f"{level:.0f}" for level in levels))


if __name__ == "__main__":
    with Server() as running:
        asyncio.run(main(running))
