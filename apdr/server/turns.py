"""The order in which the workers compute the canvases' curves, maps and files."""

import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, InvalidStateError
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import count

from apdr.server.pool import Pool
from apdr.session.jobs import succeeded
from apdr.session.report import Json


@dataclass(eq=False)
class Visitor:
    """`last_turn` is higher for a visitor who was served more recently."""

    last_turn: int = 0


@dataclass(eq=False)
class _Job:
    visitor: Visitor
    work: Callable[[], Json]
    can_wait: bool
    has_lost_a_worker: bool = False
    result: Future[Json] = field(default_factory=Future)


class Turns:
    """Jobs that cannot wait go first, and among equals that of the visitor served longest ago.

    So asking again, or asking for more, takes no one else's turn. A job whose worker dies is
    tried once more.
    """

    def __init__(self, pool: Pool) -> None:
        self._pool = pool
        self._waiting: list[_Job] = []
        self._running: dict[_Job, Future[Json]] = {}
        self._turns = count(1)
        self._lock = threading.RLock()

    def add(self, visitor: Visitor, work: Callable[[], Json], *, can_wait: bool) -> Future[Json]:
        """Cancelling the future stops the job, even once it is running."""
        job = _Job(visitor, work, can_wait)
        job.result.add_done_callback(lambda _: self._withdraw(job))
        with self._lock:
            self._waiting.append(job)
            if not can_wait:
                self._make_room()
            self._start_next()
        return job.result

    def _make_room(self) -> None:
        """If every worker has a job that can wait, the last to have begun waits again."""
        if len(self._running) == self._pool.workers and all(job.can_wait for job in self._running):
            job, sent = self._running.popitem()
            self._waiting.append(job)
            self._pool.stop(sent)

    def _start_next(self) -> None:
        while self._waiting and len(self._running) < self._pool.workers:
            job = min(self._waiting, key=lambda job: (job.can_wait, job.visitor.last_turn))
            self._waiting.remove(job)
            job.visitor.last_turn = next(self._turns)
            try:
                sent = self._running[job] = self._pool.send(job.work)
            except BrokenExecutor as error:  # the server is stopping
                with suppress(InvalidStateError):
                    job.result.set_exception(error)
            else:
                sent.add_done_callback(partial(self._end, job))

    def _end(self, job: _Job, sent: Future[Json]) -> None:
        with self._lock:
            if self._running.get(job) is not sent:  # it has been withdrawn, or made to wait
                return
            del self._running[job]
            worker_died = not sent.cancelled() and isinstance(sent.exception(), BrokenExecutor)
            tries_again = worker_died and not job.has_lost_a_worker
            if tries_again:
                job.has_lost_a_worker = True
                self._waiting.append(job)
            self._start_next()
        if tries_again:
            return
        with suppress(InvalidStateError):
            if succeeded(sent):
                job.result.set_result(sent.result())
            elif sent.cancelled():
                job.result.cancel()
            else:
                job.result.set_exception(sent.exception())

    def _withdraw(self, job: _Job) -> None:
        with self._lock:
            if job in self._waiting:
                self._waiting.remove(job)
            if job in self._running:
                self._pool.stop(self._running.pop(job))
                self._start_next()
