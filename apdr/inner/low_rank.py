"""A corrective inner method for the nuclear-norm ball."""

from collections.abc import Callable, Iterator

import numpy as np

from apdr.checks import Array
from apdr.inner.condg import InnerStep, Oracle

_OVERSAMPLING = 4  # directions kept beyond the answer's rank, to show that it has no more
_MAX_RANK_SHARE = 1 / 8  # of the full rank, where a full SVD is the cheaper way


class LowRank:
    """Projects exactly within a small subspace, which it keeps from one projection to the next.

    CondG raises the rank by one with each oracle call, and can never adjust a singular vector that
    it has added. Here each step first rotates the whole subspace towards u's leading singular
    vectors, by one block power iteration. The oracle then measures the same gap as in CondG,
    and its answer joins the subspace.

    If the answer's rank outgrows the subspace's limit, the steps end, for this projection and
    all later ones, and `Projector` takes exact projections.

    Parameters
    ----------
    shrink : singular values -> those of the projection onto the ball.
    """

    def __init__(self, shape: tuple[int, ...], shrink: Callable[[Array], Array]) -> None:
        self._shape, self._shrink = shape, shrink
        self._random = np.random.default_rng(0)
        self._rows = np.empty((0, shape[1]))  # spans the subspace
        self._size = 1 + _OVERSAMPLING

    def __call__(self, lmo: Oracle, y: Array, u: Array) -> Iterator[InnerStep]:
        """Steps towards the projection of u. The kept subspace is the warm start, in place of y."""
        target = u.reshape(self._shape)
        while self._size <= max(_MAX_RANK_SHARE * min(self._shape), 2 * _OVERSAMPLING):
            w, rank = self._best_in_subspace(target)
            subspace_is_full = rank == self._size
            self._size = min(self._size, rank + _OVERSAMPLING)
            self._rows = self._rows[: self._size]
            gradient = w - u
            z = lmo(gradient)
            yield w, z, gradient.dot(w) - gradient.dot(z)
            # Not good enough. z has rank 1, so any mix of its rows is its right singular vector.
            found = self._random.standard_normal(self._shape[0]).dot(z.reshape(self._shape))
            self._rows = np.vstack((self._rows, found))
            self._size = 2 * self._size if subspace_is_full else self._size + 1

    def _best_in_subspace(self, target: Array) -> tuple[Array, int]:
        """The projection of the target's part in the updated subspace, and its rank."""
        missing = self._size - len(self._rows)
        self._rows = np.vstack(
            (self._rows, self._random.standard_normal((missing, self._shape[1])))
        )
        for _ in range(2 if missing else 1):  # random directions need a second iteration
            basis = np.linalg.qr(target.dot(self._rows.T))[0]
            left, values, self._rows = np.linalg.svd(basis.T.dot(target), full_matrices=False)
        kept = self._shrink(values)
        rank = int(np.count_nonzero(kept))
        return (basis.dot(left[:, :rank]) * kept[:rank]).dot(self._rows[:rank]).ravel(), rank
