"""Where a server finds one visitor's runs: at once if they are quick, and else in a worker.

A run in the server's own process holds the interpreter lock against every other visitor.
"""

import threading
import time
from concurrent.futures import Future
from functools import cache, partial

from apdr.content.examples import OPENING
from apdr.server.pool import RUNS
from apdr.session.jobs import finished, succeeded
from apdr.session.report import Json, RunQuery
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


class _TooHeavyError(Exception):
    pass


def _counted(query: RunQuery, *, limited: bool = False) -> Json:
    """The report, with the `work` of its runs."""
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

    return query.answer(count) | {"work": sum(work_of_each_run)}


@cache
def _warm_up_workers() -> list[Future[Json]]:
    return [RUNS.send(partial(_counted, RunQuery(OPENING))) for _ in range(RUNS.workers)]


def _workers_are_ready() -> bool:
    """The first call starts them. That takes a second, which a drag should not have to wait for."""
    return any(future.done() for future in _warm_up_workers())


class RunScheduler:
    """One canvas's. Its last run is the guess at how heavy its next will be."""

    def __init__(self) -> None:
        self._last: Future[Json] | None = None

    def start(self, query: RunQuery, *, crowded: bool = False) -> Future[Json]:
        """Solve it here and now, or send it to `RUNS`.

        A worker is slower to answer. So unless the server is crowded, each pinned run may add as
        much work as the scene's own before they all go to one.
        """
        runs = 1 + sum(pin is not None for pin in query.pins)
        light_work = _LIGHT_WORK if crowded else runs * _LIGHT_WORK
        last = self._last
        expect_heavy = last is not None and (
            not succeeded(last) or last.result()["work"] > light_work
        )
        self._last = _begin(query, expect_heavy=expect_heavy)
        return self._last


def _begin(query: RunQuery, *, expect_heavy: bool) -> Future[Json]:
    # Work is counted between iterations, so one of those must be short.
    long_iterations = query.scene.max_inner_iterations > MAX_INNER_ITERATIONS
    if long_iterations or (expect_heavy and _workers_are_ready()):
        return RUNS.send(partial(_counted, query))
    try:
        with _interpreter_lock:
            return finished(_counted(query, limited=True))
    except _TooHeavyError:
        return RUNS.send(partial(_counted, query))
