"""Worker processes whose jobs can be stopped at any time.

Long work in the server's own process would hold the interpreter lock against every visitor.
"""

import itertools
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, MutableSequence
from concurrent.futures import BrokenExecutor, CancelledError, Future
from multiprocessing.reduction import ForkingPickler
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from apdr.interruption import Interrupted, interrupted_when

T = TypeVar("T")

_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_SLOTS = 4096

# In a worker: shared memory, in which the server writes the number of each job that is to stop.
_unwanted: MutableSequence[int]


class _Inherited:
    """Shared memory on its way to a new worker, which only multiprocessing's pickler can send."""

    def __init__(self, memory: object) -> None:
        self._memory = memory

    def __reduce__(self) -> tuple[Any, ...]:
        return ForkingPickler.loads, (bytes(ForkingPickler.dumps(self._memory)),)


def _start(unwanted: MutableSequence[int], server: int) -> None:
    global _unwanted
    _unwanted = unwanted
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is the server's to act on
    if hasattr(os, "nice"):
        os.nice(15)
        threading.Thread(target=_outlive_no_one, args=(server,), daemon=True).start()


def _outlive_no_one(server: int) -> None:
    while os.getppid() == server:
        time.sleep(0.5)
    os._exit(1)


def _run(job: Callable[[], T], number: int) -> T:
    try:
        with interrupted_when(lambda: _unwanted[number % _SLOTS] == number):
            return job()
    except Interrupted:
        raise CancelledError from None


class Pool:
    """Low-priority workers, which start when they are needed and leave when they are idle.

    Unlike multiprocessing's, loky's do not run the page again. Its own reusable executor would
    give each thread, and so each visitor, a pool of their own.
    """

    def __init__(self, workers: int, idle_seconds: float | None = 300) -> None:
        self.workers, self._idle_seconds = workers, idle_seconds
        self._executor: Any = None
        self._lock, self._closed = threading.Lock(), False
        self._count = itertools.count(1)
        self._numbers: WeakKeyDictionary[Future[Any], int] = WeakKeyDictionary()

    def send(self, job: Callable[[], T]) -> Future[T]:
        """Queue a job, replacing the workers if one has died."""
        with self._lock:
            if self._closed:
                raise BrokenExecutor("the server is stopping")
            number = next(self._count)
            try:
                future = self._submit(job, number)
            except BrokenExecutor:
                self._executor = None
                future = self._submit(job, number)
            self._numbers[future] = number
            return future

    def _submit(self, job: Callable[[], T], number: int) -> Future[T]:
        if self._executor is not None:
            return self._executor.submit(_run, job, number)
        from loky import ProcessPoolExecutor

        self._unwanted = multiprocessing.RawArray("q", _SLOTS)
        self._executor = ProcessPoolExecutor(
            self.workers,
            timeout=self._idle_seconds,
            initializer=_start,
            initargs=(_Inherited(self._unwanted), os.getpid()),
            env=_ONE_THREAD,
        )
        future = self._executor.submit(_run, job, number)
        # loky has just registered a hook here that waits for every job; atexit would come later.
        threading._register_atexit(self.close)  # type: ignore[attr-defined]  # noqa: SLF001
        return future

    def stop(self, future: Future[Any]) -> None:
        """Take a job back, whether it is waiting or running."""
        with self._lock:
            if not future.done():
                self._unwanted[self._numbers[future] % _SLOTS] = self._numbers[future]
        future.cancel()

    def close(self) -> None:
        """End the workers now, and start no more."""
        with self._lock:
            executor, self._executor, self._closed = self._executor, None, True
        if executor is not None:
            executor.shutdown(kill_workers=True)


STUDIES = Pool(2)
RUNS = Pool(2, idle_seconds=None)  # the canvas's slow runs, which must not wait behind a study
