"""What a batch of runs returns."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class BatchResult:
    """The outcome of `solve_many`: arrays with one entry a run, named as in `Result`.

    Attributes
    ----------
    first_common_iteration : 0 where no common point was found.
    finished : false where a budget ended the run.
    """

    verdict: NDArray[np.object_]
    converged: NDArray[np.bool_]
    finished: NDArray[np.bool_]
    iterations: NDArray[np.int64]
    oracle_calls: NDArray[np.int64]
    exact_projections: NDArray[np.int64]
    first_common_iteration: NDArray[np.int64]
    inner_cut_short: NDArray[np.int64]


def empty_batch(shape: int | tuple[int, ...]) -> BatchResult:
    """Arrays for so many runs to fill in."""
    kinds = {"verdict": object, "converged": bool, "finished": bool}
    names = [field.name for field in fields(BatchResult)]
    return BatchResult(**{name: np.zeros(shape, kinds.get(name, np.int64)) for name in names})
