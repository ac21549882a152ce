"""A linear system, solved until every equation holds to its own rounding."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.rounding import EPS, SLACK, TINY, dot_roundoff, norm, power_of_two, without_noise
from apdr.sets.linear.dense import DenseInverse
from apdr.sets.linear.scaling import equilibration_scales
from apdr.sets.linear.sparse import FactoredInverse, IterativeInverse, sparse_inverse
from apdr.sets.structures import SupportingPlane

_REFINEMENTS = 12
DENSE_ENTRIES = 250_000  # a sparse matrix up to this size is solved as a dense one


def dense(matrix: Any) -> Array:
    """A NumPy matrix as it is, and a sparse one as a NumPy matrix."""
    return matrix if isinstance(matrix, np.ndarray) else matrix.toarray()


def flat_rows(matrix: Any, values: Array) -> tuple[Any, Array]:
    """A user's rows as vectors, and their values. No rows at all become one row of zeros."""
    count, *shape = matrix.shape
    if count == 0:
        return np.zeros((1, math.prod(shape))), np.zeros(1)
    return matrix.reshape(count, -1), values


class Equations:
    """matrix @ x = values, for a NumPy matrix or a SciPy CSR array. There may be no solution.

    Each row is scaled exactly to a length near 1, so that none is lost to another's units.

    Attributes
    ----------
    value_errors : by how much each equation may fail beyond its own rounding. Rows that repeat
        others can disagree with them by the rounding of the user's numbers.
    """

    def __init__(self, matrix: Any, values: Array) -> None:
        self.scales = 1 / power_of_two(dense(abs(matrix).max(axis=1)).ravel())
        self.scales /= power_of_two(np.sqrt(((matrix * self.scales[:, None]) ** 2).sum(axis=1)))
        scaled = matrix * self.scales[:, None]
        self.matrix = scaled if isinstance(scaled, np.ndarray) else scaled.tocsr()
        self.values, self.abs_matrix = values * self.scales, abs(self.matrix)
        self.value_errors = np.full_like(self.values, TINY)

    def __getstate__(self) -> dict[str, Any]:
        """A sparse factorisation cannot be pickled, and is made again at its first use."""
        return {name: value for name, value in vars(self).items() if name != "inverse"}

    @cached_property
    def inverse(self) -> DenseInverse | FactoredInverse | IterativeInverse:
        """What solves the system, to some digits."""
        if self._is_dense:
            return DenseInverse(dense(self.matrix), self.values)
        return sparse_inverse(self.matrix)

    @property
    def _is_dense(self) -> bool:
        return isinstance(self.matrix, np.ndarray) or math.prod(self.matrix.shape) <= DENSE_ENTRIES

    def residual(self, point: Array) -> Array:
        """By how much each equation fails."""
        return self.matrix @ point - self.values

    def magnitude(self, point: Array) -> Array:
        """The size of each equation's terms."""
        return self.abs_matrix @ np.abs(point) + np.abs(self.values)

    def violated(self, point: Array, slack: float) -> NDArray[np.bool_]:
        """Which equations fail by more than that share of their terms."""
        return np.abs(self.residual(point)) > slack * self.magnitude(point) + self.value_errors

    def nearest(self, point: Array) -> Array:
        """The nearest solution; if there is none, a point that breaks some equations.

        A large sparse system whose columns have very unequal units is too ill-conditioned for
        that. The last part of the way is then taken in even units, to a solution that is close.
        """
        projected = self._least_change(point)
        if self._is_dense or not self.violated(projected, SLACK).any():
            return projected
        balanced, units = self._in_even_units
        finished = balanced._least_change(projected * units) / units
        return min(projected, finished, key=lambda x: self.violated(x, SLACK).sum())

    @cached_property
    def _in_even_units(self) -> tuple["Equations", Array]:
        units = equilibration_scales(self.matrix)[1]
        return Equations(self.matrix * (1 / units), self.values), units

    def _least_change(self, point: Array) -> Array:
        projected, last = point, np.inf
        for _ in range(_REFINEMENTS):
            if not self.violated(projected, 4 * EPS).any():
                return projected
            step = self.inverse.step(self.residual(projected))
            projected = projected - step
            if norm(step) > last / 2:
                break
            last = norm(step)
        # An unknown that should be 0 is left as noise, which refining shrinks but never ends.
        noise = np.abs(projected) <= SLACK * max(np.abs(point).max(), np.abs(projected).max())
        cleaned = projected
        for _ in range(_REFINEMENTS):
            suspects = (
                noise & (cleaned != 0) & (self.violated(cleaned, SLACK) @ self.abs_matrix > 0)
            )
            if not suspects.any():
                break
            cleaned = np.where(suspects, 0, cleaned)
        return projected if self.violated(cleaned, SLACK).any() else cleaned

    def supporting_plane(self, multipliers: Array) -> SupportingPlane | None:
        """The plane of this linear combination of the equations; None if their normals cancel."""
        allowance = 2 * dot_roundoff(multipliers)
        normal, roundoff = multipliers @ self.matrix, allowance @ self.abs_matrix
        normal[np.abs(normal) <= roundoff / 2] = 0
        length = norm(normal)
        if length == 0:
            return None
        level = multipliers.dot(self.values) + allowance.dot(np.abs(self.values))
        level += np.abs(multipliers).dot(self.value_errors)
        return SupportingPlane(normal / length, level / length, roundoff / length)

    def cancelling_multipliers(self, multipliers: Array) -> Array:
        """Multipliers that make the left sides cancel, from a guess such as a `residual`."""
        for _ in range(4):
            multipliers = multipliers - self.inverse.multipliers(multipliers @ self.matrix)
        return without_noise(multipliers)
