"""A linear system, solved until every equation holds to its own rounding."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.rounding import EPS, SLACK, blur_of, norm, power_of_two
from apdr.sets.linear.dense import DenseInverse
from apdr.sets.linear.sparse import FactoredInverse, IterativeInverse, sparse_inverse
from apdr.sets.structures import Face

_REFINEMENTS = 12
DENSE_ENTRIES = 250_000  # a sparse matrix up to this size is solved as a dense one


class Equations:
    """matrix @ x = values, for a NumPy matrix or a SciPy CSR array. There may be no solution.

    Each row is scaled exactly to a length near 1, so that none is lost to another's units.
    """

    def __init__(self, matrix: Any, values: Array) -> None:
        largest = abs(matrix).max(axis=1)
        self.scales = 1 / power_of_two(
            largest if isinstance(matrix, np.ndarray) else largest.toarray().ravel()
        )
        self.scales /= power_of_two(np.sqrt(((matrix * self.scales[:, None]) ** 2).sum(axis=1)))
        scaled = matrix * self.scales[:, None]
        self.matrix = scaled if isinstance(scaled, np.ndarray) else scaled.tocsr()
        self.values, self.sizes = values * self.scales, abs(self.matrix)

    def __getstate__(self) -> dict[str, Any]:
        """A sparse factorisation cannot be pickled, and is made again at its first use."""
        return {name: value for name, value in vars(self).items() if name != "inverse"}

    @cached_property
    def inverse(self) -> DenseInverse | FactoredInverse | IterativeInverse:
        """What solves the system, to some digits."""
        if isinstance(self.matrix, np.ndarray):
            return DenseInverse(self.matrix, self.values)
        if math.prod(self.matrix.shape) <= DENSE_ENTRIES:
            return DenseInverse(self.matrix.toarray(), self.values)
        return sparse_inverse(self.matrix)

    def miss(self, point: Array) -> Array:
        """By how much each equation fails."""
        return self.matrix @ point - self.values

    def bulk(self, point: Array) -> Array:
        """The size of each equation's terms."""
        return self.sizes @ np.abs(point) + np.abs(self.values)

    def broken(self, point: Array, slack: float) -> NDArray[np.bool_]:
        """Which equations fail by more than that share of their terms."""
        return np.abs(self.miss(point)) > slack * self.bulk(point)

    def nearest(self, point: Array) -> Array:
        """The nearest solution; if there is none, a point that breaks some equations."""
        foot, last = point, np.inf
        for _ in range(_REFINEMENTS):
            if not self.broken(foot, 4 * EPS).any():
                return foot
            step = self.inverse.step(self.miss(foot))
            foot = foot - step
            if norm(step) > last / 2:
                break
            last = norm(step)
        # An unknown that should be 0 is left as noise, which refining shrinks but never ends.
        noise = np.abs(foot) <= SLACK * max(np.abs(point).max(), np.abs(foot).max())
        cleaned = foot
        for _ in range(_REFINEMENTS):
            suspects = noise & (cleaned != 0) & (self.broken(cleaned, SLACK) @ self.sizes > 0)
            if not suspects.any():
                break
            cleaned = np.where(suspects, 0, cleaned)
        return foot if self.broken(cleaned, SLACK).any() else cleaned

    def face(self, multipliers: Array) -> Face | None:
        """The plane that this mix of the equations gives; None if their normals cancel."""
        doubt = 2 * blur_of(multipliers)
        normal, blur = multipliers @ self.matrix, doubt @ self.sizes
        normal[np.abs(normal) <= blur / 2] = 0
        length = norm(normal)
        if length == 0:
            return None
        level = multipliers.dot(self.values) + doubt.dot(np.abs(self.values))
        return Face(normal / length, level / length, blur / length)

    def contradiction(self, mix: Array) -> Array:
        """A mix of the equations whose left sides cancel, from a rough one such as a `miss`."""
        for _ in range(4):
            mix = mix - self.inverse.multipliers(mix @ self.matrix)
        return np.where(np.abs(mix) > SLACK * np.abs(mix).max(), mix, 0)
