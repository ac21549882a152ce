"""Worker processes whose jobs can be stopped at any time.

Long work in the server's own process would hold the interpreter lock against every visitor.
"""

import ctypes
import faulthandler
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.reduction import ForkingPickler
from pathlib import Path
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import psutil

from apdr.server.interruption import Interrupted, interrupted_when

T = TypeVar("T")

_ONE_THREAD = {
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "BLIS_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",  # Accelerate, the BLAS of macOS
}
# Without this, a new process imports from the current folder, which may hold anyone's random.py.
_SAFE_PATH = "PYTHONSAFEPATH"
_NICENESS = 15
_SERVER_POLL_SECONDS = 0.5

_environment_lock = threading.Lock()


class _Status(ctypes.Structure):
    """Memory that a worker shares with the server."""

    _fields_ = (("stop", ctypes.c_bool), ("killed_at", ctypes.c_double))


_own_status: _Status | None = None  # set in a worker alone


class _Inherited:
    """Shared memory on its way to a new worker, which only multiprocessing's pickler can send."""

    def __init__(self, memory: object) -> None:
        self._memory = memory

    def __reduce__(self) -> tuple[Any, ...]:
        return ForkingPickler.loads, (bytes(ForkingPickler.dumps(self._memory)),)


def _set_up_worker(status: _Status, server_pid: int) -> None:
    global _own_status
    _own_status = status
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is the server's to act on
    threading.Thread(target=_exit_with_server, args=(server_pid,), daemon=True).start()
    if hasattr(os, "nice"):
        with suppress(OSError):  # a sandbox may forbid it
            os.nice(_NICENESS)


def _exit_with_server(server_pid: int) -> None:
    with suppress(psutil.NoSuchProcess):
        server = psutil.Process(server_pid)
        while server.is_running() and server.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_SERVER_POLL_SECONDS)
    os._exit(1)


def _run_in_worker(job: Callable[[], T]) -> T:
    status = _own_status
    assert status is not None
    try:
        with interrupted_when(lambda: status.stop):
            return job()
    except Interrupted:
        raise CancelledError from None


@contextmanager
def killed_after(seconds: float) -> Iterator[None]:
    """For compiled code, which nothing else interrupts. Outside a worker it does nothing.

    If the block takes longer, the worker is ended and its job fails with TimeoutError.
    """
    if _own_status is None:
        yield
        return
    with Path(os.devnull).open("w") as nowhere:
        _own_status.killed_at = time.time() + seconds
        # Its timer is a thread in C, which needs no interpreter lock.
        faulthandler.dump_traceback_later(seconds, exit=True, file=nowhere)
        try:
            yield
        finally:
            faulthandler.cancel_dump_traceback_later()
            _own_status.killed_at = 0


@contextmanager
def _safe_path() -> Iterator[None]:
    """For the helper processes that loky starts, which take no environment as an argument."""
    with _environment_lock:
        before = os.environ.get(_SAFE_PATH)
        os.environ[_SAFE_PATH] = "1"
        try:
            yield
        finally:
            if before is None:
                del os.environ[_SAFE_PATH]
            else:
                os.environ[_SAFE_PATH] = before


class _Worker:
    """One process, with an executor to itself, so that its death fails no other job.

    Unlike multiprocessing's, loky's processes do not run the page again.
    """

    def __init__(self, idle_seconds: float | None) -> None:
        self._idle_seconds = idle_seconds
        self._executor: Any = None
        self.status: Any = multiprocessing.RawValue(_Status)

    def submit(self, job: Callable[[], T]) -> Future[T]:
        """Start the process if there is none, or the last has died."""
        self.status.stop, self.status.killed_at = False, 0
        if self._executor is not None:
            with suppress(BrokenExecutor):
                return self._executor.submit(_run_in_worker, job)
        from loky import ProcessPoolExecutor

        with _safe_path():
            self._executor = ProcessPoolExecutor(
                max_workers=1,
                timeout=self._idle_seconds,
                initializer=_set_up_worker,
                initargs=(_Inherited(self.status), os.getpid()),
                env=_ONE_THREAD | {_SAFE_PATH: "1"},
            )
            return self._executor.submit(_run_in_worker, job)

    def kill(self) -> None:
        if self._executor is not None:
            self._executor.shutdown(kill_workers=True)
            self._executor = None


class Pool:
    """Low-priority workers, which start when they are needed and leave when they are idle.

    Jobs wait in a thread pool, with one thread for each worker.
    """

    def __init__(self, workers: int, idle_seconds: float | None = 300) -> None:
        self.workers, self._idle_seconds = workers, idle_seconds
        self._threads = ThreadPoolExecutor(workers, thread_name_prefix="apdr-pool")
        self._started: list[_Worker] = []
        self._idle: list[_Worker] = []
        self._running: dict[threading.Event, _Worker] = {}
        self._stopped = WeakKeyDictionary[Future[Any], threading.Event]()
        self._lock = threading.Lock()
        self._closed = self._hooked = False

    def send(self, job: Callable[[], T]) -> Future[T]:
        """Queue a job. Its future fails with BrokenExecutor if the worker dies."""
        if self._closed:
            raise BrokenExecutor("the server is stopping")
        stopped = threading.Event()
        future = self._threads.submit(self._run, job, stopped)
        self._stopped[future] = stopped
        return future

    def _take_worker(self) -> _Worker:
        if self._idle:
            return self._idle.pop()  # the last to have worked, whose process is running
        self._started.append(_Worker(self._idle_seconds))
        return self._started[-1]

    def _run(self, job: Callable[[], T], stopped: threading.Event) -> T:
        with self._lock:
            if self._closed or stopped.is_set():
                raise CancelledError
            worker = self._take_worker()
            running = worker.submit(job)
            self._running[stopped] = worker
            self._close_at_exit()
        try:
            return running.result()
        except BrokenExecutor:
            if 0 < worker.status.killed_at <= time.time():
                raise TimeoutError from None
            raise
        finally:
            with self._lock:
                self._idle.append(self._running.pop(stopped))

    def _close_at_exit(self) -> None:
        """loky's first job registers a hook that waits for every job. Later hooks run first."""
        if not self._hooked:
            self._hooked = True
            threading._register_atexit(self.close)  # type: ignore[attr-defined]  # noqa: SLF001

    def stop(self, future: Future[Any]) -> None:
        """Take a job back, whether it is waiting or running."""
        if future.done() or future.cancel():
            return
        stopped = self._stopped[future]
        with self._lock:
            stopped.set()
            if stopped in self._running:
                self._running[stopped].status.stop = True

    def close(self) -> None:
        """End the workers now, and start no more."""
        with self._lock:
            self._closed = True
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._started:
            worker.kill()


STUDIES = Pool(2)
RUNS = Pool(2, idle_seconds=None)  # the canvas's slow runs, which must not wait behind a study
