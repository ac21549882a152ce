"""Jobs that a server does once, whoever asks for them and however many ask at a time."""

import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from functools import partial

from apdr.session.jobs import succeeded
from apdr.session.report import Json


class Once:
    """It keeps every result, so the keys must be few. A job that has failed is begun again."""

    def __init__(self) -> None:
        self._jobs: dict[Hashable, Future[Json]] = {}
        self._lock = threading.Lock()

    def result(self, key: Hashable, start: Callable[[], Future[Json]]) -> Future[Json]:
        """The caller's own future. Cancelling it leaves the job running for the others."""
        with self._lock:
            job = self._jobs.get(key)
            if job is None or (job.done() and not succeeded(job)):
                job = self._jobs[key] = start()
        own = Future[Json]()
        job.add_done_callback(partial(_copy_outcome, own))
        return own


def _copy_outcome(own: Future[Json], job: Future[Json]) -> None:
    with suppress(InvalidStateError):  # the caller has cancelled it
        if job.cancelled():
            own.cancel()
        elif succeeded(job):
            own.set_result(job.result())
        else:
            own.set_exception(job.exception())
