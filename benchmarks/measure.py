"""Timing and reporting."""

import multiprocessing
import statistics
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, TypeVar

T = TypeVar("T")


def timed(work: Callable[[], T]) -> tuple[float, T]:
    """Seconds taken, and the answer."""
    began = time.perf_counter()
    answer = work()
    return time.perf_counter() - began, answer


def _warm(work: Callable[[], T]) -> tuple[float, T]:
    time.sleep(0.2)  # the last contender's BLAS threads spin for a while, and would slow this one
    seconds, answer = timed(work)
    return timed(work) if seconds < 0.5 else (seconds, answer)


def in_turn(rounds: int, *works: Callable[[], Any], apart: bool = False) -> list[tuple[float, Any]]:
    """Median seconds and last answer of each. They alternate, so drift affects all alike.

    With `apart`, each begins on idle cores, and a short one is timed on its second run.
    """
    timer = _warm if apart else timed
    table = [[timer(work) for work in works] for _ in range(rounds)]
    return [
        (statistics.median(row[i][0] for row in table), table[-1][i][1]) for i in range(len(works))
    ]


def _child(work: Callable[[], Any], pipe: Connection) -> None:
    pipe.send(None)  # its modules are loaded, so the clock can start
    pipe.send(timed(work))


def limited(seconds: float, work: Callable[[], T]) -> tuple[float, T] | None:
    """`timed`, in a process that is ended if it overruns; then None."""
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("spawn").Process(target=_child, args=(work, theirs))
    process.start()
    theirs.close()
    try:
        ours.recv()
        return ours.recv() if ours.poll(seconds) else None
    finally:
        process.kill()
        process.join()


def report(what: str, value: float, *, least: float = 0, most: float = 0, unit: str = "×") -> None:
    """A figure, beside its target if it has one."""
    target = ""
    if least or most:
        met = value >= least if least else value <= most
        bound = f"at least {least:g}" if least else f"at most {most:g}"
        target = f"  (target {bound}: {'met' if met else 'MISSED'})"
    print(f"{what}: {value:.3g}{unit}{target}", flush=True)
