"""Long work for a page: on the workers, with progress, stoppable, and cached within a bound."""

import time
from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from apdr.scene import limits
from apdr.server.cache import Cache
from apdr.server.pool import STUDIES

T = TypeVar("T")

_CACHED = 32  # results; the largest is under 2 MB
_POLL_SECONDS = 0.1

_cache = Cache[Any](_CACHED)


class WorkError(Exception):
    """Work that failed or overran. The message is for the visitor."""


class _TooLong(BaseException):
    """Like Streamlit's own interruptions, it must pass through `except Exception`."""


class Task(Executor):
    """One piece of a visitor's work, made of jobs for the workers.

    It keeps only as many jobs there as there are workers, so visitors' jobs interleave. While it
    waits it updates a progress bar, which is where Streamlit stops a page whose inputs changed.
    """

    def __init__(self, label: str) -> None:
        self._label, self._bar = label, st.empty()
        self._began = time.monotonic()
        self._futures: list[Future[Any]] = []
        self.expected_jobs = 1

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        """Wait for a free place, then send the job."""
        self._wait_until_running(STUDIES.workers - 1)
        self._futures.append(future := STUDIES.send(partial(fn, *args, **kwargs)))
        return future

    def result(self, job: Callable[[], T]) -> T:
        """Send one job and wait for it."""
        future = self.submit(job)
        self._wait_until_running(0)
        return future.result()

    def each(self, jobs: Sequence[Callable[[], T]]) -> list[T]:
        """The results of the jobs."""
        self.expected_jobs = len(jobs)
        futures = [self.submit(job) for job in jobs]
        self._wait_until_running(0)
        return [future.result() for future in futures]

    def _wait_until_running(self, most: int) -> None:
        while len(running := [f for f in self._futures if not f.done()]) > most:
            if (spent := time.monotonic() - self._began) > limits.STUDY_SECONDS:
                raise _TooLong
            done = len(self._futures) - len(running)
            label = f"{self._label} ({spent:.0f} s)" if spent > 1 else self._label
            self._bar.progress(min(done / self.expected_jobs, 1.0), label)
            wait(running, _POLL_SECONDS, return_when="FIRST_COMPLETED")

    def run(self, work: Callable[["Task"], T], *, retry: bool = True) -> T:
        """Do the work, once more if a worker dies. Raises WorkError if it fails or overruns."""
        try:
            return work(self)
        except _TooLong:
            raise WorkError(
                f"This was stopped after {limits.STUDY_SECONDS} seconds. Try smaller settings or "
                "a smaller budget, or use the `apdr` command, which has no time limit."
            ) from None
        except (RuntimeError, MemoryError) as error:  # a job failed, or a worker died
            cause = error.__cause__ or error
            if not (retry and isinstance(cause, BrokenExecutor)):
                name = type(cause).__name__
                raise WorkError(f"This failed ({name}). Reload the page to try again.") from error
        finally:
            for future in self._futures:
                STUDIES.stop(future)
            self._futures.clear()
            self._bar.empty()
        return self.run(work, retry=False)


def one(label: str, job: Callable[[], T]) -> T:
    """The result of a single job. Raises WorkError."""
    return Task(label).run(lambda task: task.result(job))


def cached(key: Hashable, label: str, work: Callable[[Task], T], *, private: bool = False) -> T:
    """The result of `work`, which must depend on nothing but `key`. A failure ends the page.

    A `private` result is kept in this visitor's session, and not for everyone.
    """
    task = Task(label)  # its place on the page exists either way, so nothing below it moves
    cache = st.session_state.setdefault("results", Cache(_CACHED)) if private else _cache
    if (result := cache.get(key)) is None:
        try:
            result = task.run(work)
        except WorkError as error:
            st.warning(str(error))
            st.stop()
        cache.put(key, result)
    return result
