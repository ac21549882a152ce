"""The solutions of a linear system."""

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.rounding import EPS, SLACK, norm
from apdr.sets.base import ConvexSet, frozen


class AffineSet(ConvexSet):
    """The set of x with <matrix[i], x> = values[i] for every i.

    It is unbounded, so it has no oracle and is always projected exactly. When the equations
    only fix some entries, `KnownEntries` is far cheaper.

    Parameters
    ----------
    matrix : one equation in each row, shaped like x. Rows may depend on each other.
    values : one number for each row.
    """

    _parameters = ("matrix", "values")
    _has_lmo = False

    def __init__(self, matrix: ArrayLike, values: ArrayLike) -> None:
        self.matrix = frozen(checks.array("matrix", matrix))
        if self.matrix.ndim < 2:
            raise ValueError(f"matrix must hold an equation in each row, not {self.matrix.shape}")
        self.values = frozen(checks.array("values", values, self.matrix.shape[:1]))
        rows = self.matrix.reshape(len(self.matrix), -1)
        largest = np.abs(rows).max(axis=1)
        largest[largest == 0] = 1  # scaled alike, so that no equation is lost to another's units
        rows, targets = rows / largest[:, None], self.values / largest
        left, strengths, right = np.linalg.svd(rows, full_matrices=False)
        kept = strengths > EPS * max(rows.shape) * strengths[0]
        self._normals = right[kept]
        self._levels = targets.dot(left[:, kept]) / strengths[kept]
        anchor = self._levels.dot(self._normals)
        scale = norm(targets) + strengths[0] * norm(anchor)
        if norm(rows.dot(anchor) - targets) > SLACK * max(rows.shape) * scale:
            raise ValueError("values contradict each other: matrix @ x = values has no solution")
        super().__init__(anchor.reshape(self.matrix.shape[1:]), 0.0)

    def _miss(self, point: Array) -> Array:
        return self._normals.dot(point) - self._levels

    def _project(self, point: Array) -> Array:
        if len(self._normals) == point.size:
            return self._anchor
        foot: Array = point - self._miss(point).dot(self._normals)
        # A far point leaves an error of its own size, which a second step removes.
        foot -= self._miss(foot).dot(self._normals)
        return foot if self._contains(foot) else self._anchor  # only noise was left

    def _contains(self, point: Array) -> bool:
        return norm(self._miss(point)) <= SLACK * max(self._reach, norm(point))

    def _face(self, outside: Array) -> tuple[Array, Array, float] | None:
        miss = self._miss(outside)
        distance = norm(miss)
        return ((miss / distance).dot(self._normals), self._anchor, 0.0) if distance else None
