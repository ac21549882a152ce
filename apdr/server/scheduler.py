"""Where a server finds one visitor's runs: at once if they are quick, and else in a worker.

A run in the server's own process holds the interpreter lock against every other visitor.
"""

import threading
import time
from collections.abc import Sequence
from concurrent.futures import Future
from functools import cache, partial
from typing import Any, NamedTuple

from apdr.content.examples import OPENING
from apdr.server.pool import RUNS
from apdr.session.report import Json, RunQuery, run_report
from apdr.solver.options import MAX_INNER_ITERATIONS
from apdr.solver.result import Progress

# Work is counted in oracle calls, not timed. By the clock, every run on a slow or busy machine
# would seem heavy, and would queue for the low-priority workers behind those that really are.
_CALLS_PER_ITERATION = 3
_CALLS_PER_PROJECTION = 10
_LIGHT_WORK = 1500  # after a run with more, the visitor's next goes straight to a worker
_MOST_WORK = 6000  # at this much, a run in the server's process moves to a worker
_MOST_SECONDS = 0.4  # of the processor; the only limit while the workers are starting
# Runs that shared the interpreter would all end late, so they take turns.
_interpreter_lock = threading.Lock()


class CountedReport(NamedTuple):
    """A report, and the work of its runs."""

    report: Json
    work: int


class _TooHeavyError(Exception):
    pass


def _counted(
    query: RunQuery, earlier: Sequence[Json] = (), *, limited: bool = False
) -> CountedReport:
    began = time.thread_time()
    work_of_each_run: list[int] = []

    def count(now: Progress) -> None:
        if now.iteration == 1:
            work_of_each_run.append(0)
        work_of_each_run[-1] = (
            now.oracle_calls
            + _CALLS_PER_ITERATION * now.iteration
            + _CALLS_PER_PROJECTION * now.exact_projections
        )
        if not limited or sum(work_of_each_run) <= _LIGHT_WORK:
            return
        too_much = _workers_are_ready() and sum(work_of_each_run) > _MOST_WORK
        if too_much or time.thread_time() - began > _MOST_SECONDS:
            raise _TooHeavyError

    return CountedReport(run_report(query, count, earlier), sum(work_of_each_run))


@cache
def _warm_up_workers() -> list[Future[CountedReport]]:
    return [RUNS.send(partial(_counted, RunQuery(OPENING))) for _ in range(RUNS.workers)]


def _workers_are_ready() -> bool:
    """The first call starts them. That takes a second, which a drag should not have to wait for."""
    return any(future.done() for future in _warm_up_workers())


def succeeded(future: Future[Any]) -> bool:
    """Whether it has its result."""
    return future.done() and not future.cancelled() and future.exception() is None


class RunScheduler:
    """Solves one query at a time: a new query stops the last, and a repeated one is not solved."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._last: tuple[RunQuery, Future[CountedReport]] | None = None
        self._pinned: Sequence[Json] = ()  # of the last report that was finished

    def ask(self, query: RunQuery, *, crowded: bool = False) -> Future[CountedReport]:
        """The future fails if a later query stops it.

        A worker is slower to answer. So unless the server is crowded, each pinned run may add as
        much work as the scene's own before they all go to one.
        """
        runs = 1 + sum(pin is not None for pin in query.pins)
        light_work = _LIGHT_WORK if crowded else runs * _LIGHT_WORK
        with self._lock:
            expect_heavy = False
            if self._last is not None:
                asked, future = self._last
                if asked == query and (succeeded(future) or not future.done()):
                    return future
                expect_heavy = not succeeded(future) or future.result().work > light_work
                if succeeded(future):
                    self._pinned = future.result().report["pinned"]
                RUNS.stop(future)
            self._last = query, _begin(query, self._pinned, expect_heavy=expect_heavy)
            return self._last[1]


def _begin(
    query: RunQuery, earlier: Sequence[Json], *, expect_heavy: bool
) -> Future[CountedReport]:
    # Work is counted between iterations, so one of those must be short.
    long_iterations = query.scene.max_inner_iterations > MAX_INNER_ITERATIONS
    if long_iterations or (expect_heavy and _workers_are_ready()):
        return RUNS.send(partial(_counted, query, earlier))
    try:
        with _interpreter_lock:
            report = _counted(query, earlier, limited=True)
    except _TooHeavyError:
        return RUNS.send(partial(_counted, query, earlier))
    future = Future[CountedReport]()
    future.set_result(report)
    return future
