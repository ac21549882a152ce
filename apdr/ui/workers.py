"""Long work for a page: on the workers, with progress, stoppable, and cached within a bound."""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from concurrent.futures import Executor, Future, wait
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from apdr.pool import STUDIES
from apdr.scene import limits

T = TypeVar("T")

_CACHED = 32  # results; the largest is under 2 MB
_POLL_SECONDS = 0.1

_cache: OrderedDict[Hashable, Any] = OrderedDict()
_cache_lock = threading.Lock()


class _TooLong(BaseException):
    """Like Streamlit's own interruptions, it must pass through `except Exception`."""


class Task(Executor):
    """One visitor's turn on the workers.

    It keeps only as many jobs there as there are workers, so visitors' jobs interleave. While it
    waits it updates a progress bar, which is where Streamlit stops a page whose inputs changed.
    """

    def __init__(self, label: str) -> None:
        self._label, self._bar = label, st.empty()
        self._deadline = time.monotonic() + limits.STUDY_SECONDS
        self._futures: list[Future[Any]] = []
        self.expected_jobs = 1

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        """Wait for a free place, then send the job."""
        self._wait_until_running(STUDIES.workers - 1)
        self._futures.append(future := STUDIES.send(partial(fn, *args, **kwargs)))
        return future

    def each(self, jobs: list[Callable[[], T]], *, one_at_a_time: bool = False) -> list[T]:
        """The results of the jobs. Timings should be taken one at a time."""
        self.expected_jobs, futures = len(jobs), []
        for job in jobs:
            futures.append(self.submit(job))
            if one_at_a_time:
                self._wait_until_running(0)
        self._wait_until_running(0)
        return [future.result() for future in futures]

    def _wait_until_running(self, most: int) -> None:
        while len(running := [f for f in self._futures if not f.done()]) > most:
            if time.monotonic() > self._deadline:
                raise _TooLong
            done = len(self._futures) - len(running)
            self._bar.progress(min(done / self.expected_jobs, 1.0), self._label)
            wait(running, _POLL_SECONDS, return_when="FIRST_COMPLETED")

    def run(self, work: Callable[["Task"], T]) -> T:
        """Do the work; if it fails or overruns, say so and end the page."""
        try:
            result = work(self)
        except _TooLong:
            self._bar.warning(
                f"This study was stopped after {limits.STUDY_SECONDS} seconds. Try fewer starts, "
                "a looser tolerance or a smaller budget, or run `apdr sweep` on the scene file."
            )
            st.stop()
        except RuntimeError as error:  # a chunk failed, or a worker died
            cause = type(error.__cause__ or error).__name__
            self._bar.error(f"This study failed ({cause}). Reload the page to try again.")
            st.stop()
        finally:
            for future in self._futures:
                STUDIES.stop(future)
        self._bar.empty()
        return result


def cached(key: Hashable, label: str, work: Callable[[Task], T]) -> T:
    """The result of `work`, which must depend on nothing but `key`."""
    task = Task(label)  # its place on the page exists either way, so nothing below it moves
    with _cache_lock:
        if key in _cache:
            _cache.move_to_end(key)
            return _cache[key]
    result = task.run(work)
    with _cache_lock:
        _cache[key] = result
        while len(_cache) > _CACHED:
            _cache.popitem(last=False)
    return result
