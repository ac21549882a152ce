"""A class whose pages ask for their cost curves: how many get them, and how quick its replies are.

Given the folder of another checkout, the same class also visits its server, as a yardstick.
"""

import asyncio
import random
import sys
import time
from contextlib import AsyncExitStack, ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from apdr.content.examples import OPENING
from benchmarks.measure import report
from harness.protocol import Tab, tab
from harness.server import APDR, STREAMLIT, Server

COMMANDS = {"socket": APDR, "reruns": (*STREAMLIT, "app.py")}
ROUNDS, ROUND_SECONDS, CURVE_SECONDS = 2, 20, 5
MOVE_SECONDS = 1 / 30
# As in canvas/state/awaited.js and studies.js.
FIRST_POLL_SECONDS, POLL_GROWTH, LONGEST_POLL_SECONDS, BUSY_SECONDS = 0.1, 1.3, 1, 2


class Class(NamedTuple):
    """Each visitor drags B, with so many requests for a run, and then rests."""

    visitors: int
    moves: int
    rest_seconds: tuple[float, float]


CLASSES = Class(30, 10, (5, 20)), Class(100, 10, (5, 20)), Class(100, 1, (1, 3))


class Page:
    """A visitor who asks for the curve by the canvas's rules.

    Attributes
    ----------
    replies : the seconds that each run took.
    curves : for each drag, the seconds until the curve reached epsilon = 1, and until it was whole.
    """

    def __init__(self, opened: Tab, seed: int, habits: Class) -> None:
        self._tab, self._random, self._habits = opened, random.Random(seed), habits
        self.replies: list[float] = []
        self.curves: list[list[float]] = []

    async def work(self, seconds: float) -> None:
        """The last drag is given its time for a curve."""
        end = time.monotonic() + seconds
        due = time.monotonic() + self._random.uniform(0, sum(self._habits.rest_seconds) / 2)
        while due < end:
            await asyncio.sleep(due - time.monotonic())
            await self._drag()
            due = time.monotonic() + self._random.uniform(*self._habits.rest_seconds)
            await self._follow_curve(min(due, end + CURVE_SECONDS))

    async def _drag(self) -> None:
        for move in range(self._habits.moves):
            if move > 0:
                await asyncio.sleep(MOVE_SECONDS - self.replies[-1])
            centre = [0.8 + self._random.uniform(-0.2, 0.1), 0.9 + self._random.uniform(-0.2, 0)]
            scene = OPENING.but(b=dict(OPENING.b) | {"center": centre})
            self.replies.append(await self._tab.change(scene))

    async def _follow_curve(self, until: float) -> None:
        began, offset, poll = time.monotonic(), 0, FIRST_POLL_SECONDS
        self.curves.append(seconds := [np.inf, np.inf])
        wait = self._pause() if self._tab.reply["crowded"] else 0
        while time.monotonic() + wait < until:
            await asyncio.sleep(wait)
            reply = {"status": "pending"}
            # A socket's reply comes when it is ready, and the next drag does not wait for it.
            patience = until - time.monotonic() if self._tab.direct_socket else None
            with suppress(TimeoutError):
                async with asyncio.timeout(patience):
                    reply = await self._tab.ask_for_curve(offset)
            match reply:
                case {"part": {"points": list(points), "done": done}}:
                    offset, wait, poll = offset + len(points), 0, FIRST_POLL_SECONDS
                    if points[-1]["epsilon"] >= 1:
                        seconds[0] = min(seconds[0], time.monotonic() - began)
                    if done:
                        seconds[1] = time.monotonic() - began
                        return
                case {"status": "busy"}:
                    wait = self._pause()
                case _:
                    wait, poll = poll, min(POLL_GROWTH * poll, LONGEST_POLL_SECONDS)

    def _pause(self) -> float:
        return BUSY_SECONDS * (1 + self._random.random())


async def visit(habits: Class, servers: list[Server]) -> list[list[Page]]:
    """The classes of all the servers make the same moves, and take their rounds in turn."""
    async with AsyncExitStack() as stack:
        classes = []
        for server in servers:
            names = (f"v{i}" for i in range(habits.visitors))
            tabs = [(await stack.enter_async_context(tab(server, name)))[0] for name in names]
            classes.append([Page(opened, i, habits) for i, opened in enumerate(tabs)])
        for _ in range(ROUNDS):
            for pages in classes:
                await asyncio.gather(*(page.work(ROUND_SECONDS) for page in pages))
    return classes


def describe(classes: list[list[Page]]) -> None:
    """Ours is the first."""
    replies = [np.concatenate([page.replies for page in pages]) for pages in classes]
    for whose, pages in zip(("ours", "the yardstick"), classes, strict=False):
        curves = np.array([seconds for page in pages for seconds in page.curves])
        to_one, whole = 100 * (curves <= CURVE_SECONDS).mean(axis=0)
        print(
            f"  {whose}: of {len(curves)} edits, {to_one:.0f}% have the curve up to ε = 1 "
            f"within {CURVE_SECONDS} s, and {whole:.0f}% all of it"
        )
    for name, share in (("median", 0.5), ("95th percentile", 0.95)):
        ours, *other = (1000 * float(np.quantile(seconds, share)) for seconds in replies)
        print(f"  {name} reply: {ours:.1f} ms")
        if other:
            report(f"    over the yardstick's {other[0]:.1f} ms", ours / other[0], most=1.5)


def main(other_checkout: Path | None) -> None:
    """By each route."""
    for route, command in COMMANDS.items():
        with ExitStack() as stack:
            folders = [None] if other_checkout is None else [None, other_checkout]
            servers = [stack.enter_context(Server(command, cwd=folder)) for folder in folders]
            for habits in CLASSES:
                print(f"{route}, {habits}", flush=True)
                describe(asyncio.run(visit(habits, servers)))


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else None)
