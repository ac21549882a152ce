"""A class whose pages ask for their cost curves, against one whose pages have none.

Given the folder of another checkout, its server is the yardstick. Otherwise ours is.
"""

import asyncio
import random
import sys
import time
from collections import Counter
from contextlib import AsyncExitStack
from pathlib import Path

import numpy as np

from apdr.content.examples import OPENING
from benchmarks.load import VISITORS
from benchmarks.measure import report
from harness.protocol import PERIOD, Tab, tab
from harness.server import APDR, STREAMLIT, Server

ROUNDS, CHANGES_IN_A_ROUND = 3, 8
POLL_SECONDS, BUSY_SECONDS = 0.1, 4  # as in canvas/state/studies.js
COMMANDS = {"socket": APDR, "reruns": (*STREAMLIT, "app.py")}


class Page:
    """A visitor who moves B. If it has a curve, it asks for it by the rules of studies.js."""

    def __init__(self, opened: Tab, seed: int, *, has_curve: bool) -> None:
        self._tab, self._random, self._has_curve = opened, random.Random(seed), has_curve
        self._offset: int | None = None  # of the next part; None if no part is wanted
        self._has_asked = self._had_run_in_pause = False
        self._paused_until: float | None = None
        self.outcomes = Counter[str]()

    async def keep_moving(self, changes: int) -> list[float]:
        """A move in each period, at a random moment of it. Returns the seconds that each took."""
        began, taken = time.monotonic(), []
        for i in range(changes):
            due = began + (i + self._random.random()) * PERIOD
            centre = [0.8 + self._random.uniform(-0.2, 0.1), 0.9 + self._random.uniform(-0.2, 0)]
            await self._follow_curve(due)
            await asyncio.sleep(due - time.monotonic())
            taken.append(
                await self._tab.change(OPENING.but(b=dict(OPENING.b) | {"center": centre}))
            )
            self._offset = 0 if self._has_curve else None
            self._had_run_in_pause = True
        return taken

    async def _follow_curve(self, until: float) -> None:
        while self._offset is not None and time.monotonic() < until:
            if self._paused_until is not None:
                if self._paused_until > until:
                    return
                await asyncio.sleep(self._paused_until - time.monotonic())
                self._paused_until = None
                self._has_asked = self._had_run_in_pause
            if self._has_asked and self._tab.reply["crowded"]:
                self._pause("held back")
            else:
                await self._ask(self._offset)

    async def _ask(self, offset: int) -> None:
        self._has_asked = True
        reply = await self._tab.ask_for_curve(offset)
        if reply["status"] == "busy":
            self._pause("declined")
        elif reply["status"] == "pending":
            self.outcomes["polled"] += 1
            await asyncio.sleep(POLL_SECONDS)
        else:
            self.outcomes["answered"] += 1
            self._offset = None if reply["part"]["done"] else offset + len(reply["part"]["points"])

    def _pause(self, outcome: str) -> None:
        self.outcomes[outcome] += 1
        self._paused_until = time.monotonic() + BUSY_SECONDS * (1 + random.random())
        self._had_run_in_pause = False


async def compare(route: str, server: Server, other: Server) -> None:
    """The two classes make the same moves, and take their rounds in turn."""
    async with AsyncExitStack() as stack:

        async def open_class(at: Server, *, has_curve: bool) -> list[Page]:
            tabs = [await stack.enter_async_context(tab(at, f"v{i}")) for i in range(VISITORS)]
            return [Page(opened, i, has_curve=has_curve) for i, (opened, _) in enumerate(tabs)]

        plain = await open_class(other, has_curve=False)
        curved = await open_class(server, has_curve=True)
        seconds: tuple[list[float], list[float]] = [], []
        for _ in range(ROUNDS):
            for pages, taken in zip((plain, curved), seconds, strict=True):
                moving = (page.keep_moving(CHANGES_IN_A_ROUND) for page in pages)
                taken.extend(np.concatenate(await asyncio.gather(*moving)))
    for name, share in (("median", 0.5), ("95th percentile", 0.95)):
        base, ours = (1000 * float(np.quantile(taken, share)) for taken in seconds)
        report(f"{route}: {name} reply, {ours:.1f} ms over {base:.1f}", ours / base, most=1.2)
    print("  parts of curves:", dict(sum((page.outcomes for page in curved), Counter[str]())))


def main(other_checkout: Path | None) -> None:
    """By each route."""
    for route, command in COMMANDS.items():
        with Server(command) as server, Server(command, cwd=other_checkout) as other:
            asyncio.run(compare(route, server, other))


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else None)
