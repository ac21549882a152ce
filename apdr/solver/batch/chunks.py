"""Run batches in chunks, here or on an executor, and gather the answers."""

import math
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import closing
from itertools import islice
from typing import NamedTuple, TypeVar

from apdr.solver.batch.result import BatchResult, empty_batch

T = TypeVar("T")

# Enough to keep a cluster busy, and few enough that a huge study is never all in memory.
_IN_FLIGHT = 256


class Batch(NamedTuple):
    """Runs that are ready to be done.

    Attributes
    ----------
    job : given the bounds of a range of the flattened runs, the work that does them.
    whose : follows the numbers of the runs in an error.
    """

    shape: tuple[int, ...]
    chunk_size: int
    job: Callable[[int, int], Callable[[], BatchResult]]
    whose: str = ""

    @property
    def size(self) -> int:
        """How many runs there are."""
        return math.prod(self.shape)

    def chunks(self) -> Iterator[tuple[int, int]]:
        """The bounds of each chunk."""
        for first in range(0, self.size, self.chunk_size):
            yield first, min(first + self.chunk_size, self.size)


def run_batches(
    batches: Sequence[Batch],
    executor: Executor | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> list[BatchResult]:
    """Their chunks share one queue, so that many small batches keep an executor busy too."""
    jobs = (batch.job(*chunk) for batch in batches for chunk in batch.chunks())
    results = [empty_batch(batch.shape) for batch in batches]
    done, total = 0, sum(batch.size for batch in batches)
    with closing(run_chunks(jobs, executor)) as answers:
        for batch, result in zip(batches, results, strict=True):
            for first, stop in batch.chunks():
                try:
                    answer = next(answers)
                except Exception as error:
                    why = " ".join([repr(error), *getattr(error, "__notes__", ())])
                    raise RuntimeError(
                        f"runs {first} to {stop - 1} of {batch.size}{batch.whose} failed: {why}"
                    ) from error
                for name, values in vars(answer).items():
                    getattr(result, name).reshape(-1)[first:stop] = values
                done += stop - first
                if progress is not None:
                    progress(done, total)
    return results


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
