"""Where a server finds one visitor's runs: at once if they are quick, and else in a worker.

A run in the server's own process holds the interpreter lock against every other visitor.
"""

import threading
import time
from concurrent.futures import Future
from functools import cache, partial
from typing import NamedTuple

from apdr.canvas.report import Json, Question, answer
from apdr.pool import RUNS
from apdr.presets import OPENING
from apdr.solver.options import MAX_INNER_ITERATIONS

# Seconds of the processor. After a run that is not quick, the next goes to a worker.
_QUICK = 0.012
_LONGEST = 0.05
_LONGEST_UNAIDED = 0.4  # while the workers are starting
# Runs that shared the interpreter would all end late, so they take turns.
_turn = threading.Lock()


class Answered(NamedTuple):
    """An answer, and what it took."""

    answer: Json
    seconds: float


class _TooSlowError(Exception):
    pass


def _timed(question: Question, *, limited: bool = False) -> Answered:
    began = time.thread_time()

    def watch(_: object) -> None:
        spent = time.thread_time() - began
        if spent > _LONGEST and (_waking().done() or spent > _LONGEST_UNAIDED):
            raise _TooSlowError

    found = answer(question, watch if limited else None)
    return Answered(found, time.thread_time() - began)


@cache
def _waking() -> Future[Answered]:
    """The workers take a second to start, which a drag should not have to wait for."""
    return RUNS.send(partial(_timed, Question(OPENING)))


def succeeded(future: Future[Answered]) -> bool:
    """Whether it has its answer."""
    return future.done() and not future.cancelled() and future.exception() is None


class Desk:
    """It has one run in hand: a new question stops the last, and none is solved twice running."""

    def __init__(self) -> None:
        self._lock, self._slow = threading.Lock(), False
        self._last: tuple[Question, Future[Answered]] | None = None

    def ask(self, question: Question) -> Future[Answered]:
        """The future fails if a later question stops it."""
        with self._lock:
            if self._last is not None:
                asked, future = self._last
                if asked == question and (succeeded(future) or not future.done()):
                    return future
                self._slow = not succeeded(future) or future.result().seconds > _QUICK
                RUNS.stop(future)
            self._last = question, self._begin(question)
            return self._last[1]

    def _begin(self, question: Question) -> Future[Answered]:
        # The clock is read between iterations, so one of those must be short.
        watchable = question.scene.max_inner_iterations <= MAX_INNER_ITERATIONS
        if watchable and not (self._slow and _waking().done()):
            try:
                with _turn:
                    (future := Future[Answered]()).set_result(_timed(question, limited=True))
            except _TooSlowError:
                pass
            else:
                return future
        return RUNS.send(partial(_timed, question))
