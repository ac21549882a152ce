"""Run pieces of work here or on an executor, a bounded number at a time."""

from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, Future
from itertools import islice
from typing import TypeVar

T = TypeVar("T")

# Enough to keep a cluster busy, and few enough that a huge study is never all in memory.
_IN_FLIGHT = 256


def run_chunks(
    jobs: Iterable[Callable[[], T]], executor: Executor | None
) -> Generator[T, None, None]:
    """The jobs' results, in order. Closing the generator cancels those not yet started."""
    if executor is None:
        yield from (job() for job in jobs)
        return
    remaining = iter(jobs)
    pending: deque[Future[T]] = deque()
    try:
        while True:
            pending.extend(map(executor.submit, islice(remaining, _IN_FLIGHT - len(pending))))
            if not pending:
                return
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
