"""Where a server finds one visitor's runs: at once if they are quick, and else in a worker.

A run in the server's own process holds the interpreter lock against every other visitor.
"""

import threading
import time
from concurrent.futures import Future
from functools import cache, partial
from typing import NamedTuple

from apdr.canvas.report import Json, RunQuery, run_report
from apdr.pool import RUNS
from apdr.presets import OPENING
from apdr.solver.options import MAX_INNER_ITERATIONS

# Seconds of the processor. After a run that is not quick, the next goes to a worker.
_QUICK = 0.012
_LONGEST = 0.05
_LONGEST_UNAIDED = 0.4  # while the workers are starting
# Runs that shared the interpreter would all end late, so they take turns.
_interpreter_lock = threading.Lock()


class TimedReport(NamedTuple):
    """A report, and what it took."""

    report: Json
    seconds: float


class _TooSlowError(Exception):
    pass


def _timed(query: RunQuery, *, limited: bool = False) -> TimedReport:
    began = time.thread_time()

    def watch(_: object) -> None:
        spent = time.thread_time() - began
        if spent > _LONGEST and (_warm_up_workers().done() or spent > _LONGEST_UNAIDED):
            raise _TooSlowError

    found = run_report(query, watch if limited else None)
    return TimedReport(found, time.thread_time() - began)


@cache
def _warm_up_workers() -> Future[TimedReport]:
    """The workers take a second to start, which a drag should not have to wait for."""
    return RUNS.send(partial(_timed, RunQuery(OPENING)))


def succeeded(future: Future[TimedReport]) -> bool:
    """Whether it has its report."""
    return future.done() and not future.cancelled() and future.exception() is None


class RunScheduler:
    """Solves one query at a time: a new query stops the last, and a repeated one is not solved."""

    def __init__(self) -> None:
        self._lock, self._slow = threading.Lock(), False
        self._last: tuple[RunQuery, Future[TimedReport]] | None = None

    def ask(self, query: RunQuery) -> Future[TimedReport]:
        """The future fails if a later query stops it."""
        with self._lock:
            if self._last is not None:
                asked, future = self._last
                if asked == query and (succeeded(future) or not future.done()):
                    return future
                self._slow = not succeeded(future) or future.result().seconds > _QUICK
                RUNS.stop(future)
            self._last = query, self._begin(query)
            return self._last[1]

    def _begin(self, query: RunQuery) -> Future[TimedReport]:
        # The clock is read between iterations, so one of those must be short.
        watchable = query.scene.max_inner_iterations <= MAX_INNER_ITERATIONS
        if watchable and not (self._slow and _warm_up_workers().done()):
            try:
                with _interpreter_lock:
                    (future := Future[TimedReport]()).set_result(_timed(query, limited=True))
            except _TooSlowError:
                pass
            else:
                return future
        return RUNS.send(partial(_timed, query))
