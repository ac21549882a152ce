"""How the browser's Python runs a session's jobs. It has one thread, so they wait in a queue."""

import itertools
import pickle
import signal
from collections.abc import Callable
from concurrent.futures import Future
from types import FrameType

from apdr.server.interruption import Interrupted, is_importing
from apdr.session.jobs import Query
from apdr.session.report import Json, RunQuery

Outcome = Json | Exception


def attempt(query: Query) -> Outcome | None:
    """Its answer or its error, or None if canvas/site/interrupt.js sent SIGINT first."""
    is_active = True

    def interrupt(_: int, frame: FrameType | None) -> None:
        nonlocal is_active
        if is_active and not is_importing(frame):
            is_active = False
            raise Interrupted

    try:
        try:
            signal.signal(signal.SIGINT, interrupt)
            return query.answer()
        finally:
            is_active = False
    except Interrupted:
        return None
    except Exception as error:
        return error


def attempt_pickled(query: bytes) -> bytes | None:
    """`attempt`, in the second worker."""
    outcome = attempt(pickle.loads(query))
    if outcome is None:
        return None
    return pickle.dumps(outcome)


class BrowserRunner:
    """Every session's `Runner`. Runs are done here, before any other job.

    The other jobs go to a second worker, once there is one. `hand_over` is called with a job's
    number and its pickled query, and `take_back` with its number if it is no longer wanted.
    """

    def __init__(
        self, hand_over: Callable[[int, bytes], object], take_back: Callable[[int], object]
    ) -> None:
        self._hand_over, self._take_back = hand_over, take_back
        self._has_helper = False
        self._numbers = itertools.count()
        self._waiting: dict[Future[Json], Query] = {}
        self._handed_over: dict[int, Future[Json]] = {}

    def start(self, query: Query) -> Future[Json]:
        job = Future[Json]()
        self._waiting[job] = query
        self._share_out()
        return job

    def stop(self, job: Future[Json]) -> None:
        self._waiting.pop(job, None)
        for number in [number for number, each in self._handed_over.items() if each is job]:
            del self._handed_over[number]
            self._take_back(number)
        job.cancel()

    def is_busy(self) -> bool:
        return False

    def use_helper(self) -> None:
        """The second worker is ready."""
        self._has_helper = True
        self._share_out()

    def _share_out(self) -> None:
        for job, query in list(self._waiting.items()):
            if self._has_helper and not isinstance(query, RunQuery):
                number = next(self._numbers)
                self._handed_over[number] = job
                del self._waiting[job]
                self._hand_over(number, pickle.dumps(query))

    def finish(self, number: int, outcome: bytes) -> None:
        """Take what `attempt_pickled` gave in the second worker."""
        if job := self._handed_over.pop(number, None):
            _settle(job, pickle.loads(outcome))

    def has_work(self) -> bool:
        """Whether a job is waiting to be done here."""
        return bool(self._waiting)

    def work(self) -> None:
        """Do one job. If it is interrupted, it stays in the queue."""
        job = min(self._waiting, key=lambda each: not isinstance(self._waiting[each], RunQuery))
        outcome = attempt(self._waiting[job])
        if outcome is not None:
            del self._waiting[job]
            _settle(job, outcome)


def _settle(job: Future[Json], outcome: Outcome) -> None:
    if isinstance(outcome, Exception):
        job.set_exception(outcome)
    else:
        job.set_result(outcome)
