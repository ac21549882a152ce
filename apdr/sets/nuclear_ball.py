"""A ball of the nuclear norm."""

from contextlib import suppress

import numpy as np

from apdr import checks
from apdr.checks import Array
from apdr.inner.low_rank import LowRank
from apdr.rounding import norm
from apdr.sets.base import ConvexSet
from apdr.sets.simplex import project_on_simplex

_DENSE_UP_TO = 40  # below this many rows or columns, a full SVD beats Lanczos


def _leading_right_vector(matrix: Array, length: float) -> Array:
    """The right singular vector of the largest singular value; `length` is the Frobenius norm."""
    from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

    if min(matrix.shape) > _DENSE_UP_TO:
        n = matrix.shape[1]
        gram = LinearOperator(
            (n, n), lambda v: matrix.dot(v / length).dot(matrix) / length, dtype=float
        )
        first = np.random.default_rng(0).standard_normal(n)
        # The singular value's error is the square of this tolerance. With a basis this short,
        # SciPy's BLAS starts no threads of its own, which would compete with NumPy's for cores.
        with suppress(ArpackError):
            return eigsh(gram, k=1, v0=first, ncv=12, tol=1e-8, maxiter=100)[1][:, 0]
    return np.linalg.svd(matrix, full_matrices=False)[2][0]


class NuclearBall(ConvexSet):
    """The matrices whose singular values add up to at most `radius`.

    The oracle is one leading singular pair. The exact projection, the membership test and the
    check of a separator each take a full SVD.

    Parameters
    ----------
    shape : (rows, columns).
    radius : a number, at least 0.
    """

    _parameters = ("shape", "radius")
    _cheap_membership = False

    def __init__(self, shape: tuple[int, int], radius: float = 1.0) -> None:
        self.shape = checks.dimensions("shape", shape)
        if len(self.shape) != 2:
            raise ValueError(f"shape must be (rows, columns), not {shape!r}")
        self.radius = checks.non_negative("radius", radius)
        super().__init__(np.zeros(self.shape), self.radius, self.radius)

    def _scaled(self, factor: float) -> "NuclearBall":
        rows, columns = self.shape
        return NuclearBall((rows, columns), abs(factor) * self.radius)

    def _lmo(self, direction: Array) -> Array:
        length = norm(direction)
        if length == 0:
            return self._anchor
        matrix = direction.reshape(self.shape)
        right = _leading_right_vector(matrix, length)
        left = matrix.dot(right)
        return np.outer(-self.radius / norm(left) * left, right).ravel()

    def _shrink(self, values: Array) -> Array:
        return values if values.sum() <= self.radius else project_on_simplex(values, self.radius)

    def _corrective_method(self) -> LowRank:
        return LowRank(self.shape, self._shrink)

    def _project(self, point: Array) -> Array:
        left, values, right = np.linalg.svd(point.reshape(self.shape), full_matrices=False)
        if values.sum() <= self.radius:
            return point
        values = self._shrink(values)
        rank = np.count_nonzero(values)
        nearest: Array = (left[:, :rank] * values[:rank]).dot(right[:rank])
        return nearest.ravel()

    def _contains(self, point: Array, slack: float) -> bool:
        bound = self.radius * (1 + slack * min(self.shape))
        if norm(point) > bound:
            return False
        return bool(np.linalg.svd(point.reshape(self.shape), compute_uv=False).sum() <= bound)

    def _support(self, direction: Array, roundoff: Array, support_point: Array) -> float:
        # `support_point` is not used: among close singular values, Lanczos can pick the wrong one.
        largest = float(np.linalg.norm(direction.reshape(self.shape), 2))
        return self.radius * (largest + norm(roundoff))
