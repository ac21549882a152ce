"""A Euclidean ball."""

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.rounding import SLACK, norm
from apdr.sets.base import ConvexSet, frozen
from apdr.sets.structures import Bounds, Quadric
from apdr.sets.sums.term_sum import BATCHED_DIMENSIONS, TermSum


class Ball(ConvexSet):
    """The set of x with |x - center| <= radius; for matrices, in the Frobenius norm."""

    _parameters = ("center", "radius")

    def __init__(self, center: ArrayLike, radius: float = 1.0) -> None:
        self.center = frozen(checks.point("center", center))
        self.radius = checks.non_negative("radius", radius)
        super().__init__(self.center, self.radius, self.radius)

    def _structure(self) -> Bounds | Quadric:
        if self.radius == 0:
            return Bounds(self._anchor, self._anchor)
        return Quadric(self.radius**2, self.radius)

    def _as_sum(self) -> TermSum:
        if self._anchor.size > BATCHED_DIMENSIONS:
            return super()._as_sum()
        return TermSum.of_ellipsoid(self._anchor, self.radius * np.eye(self._anchor.size))

    def _scaled(self, factor: float) -> "Ball":
        return Ball(factor * self.center, abs(factor) * self.radius)

    def _lmo(self, direction: Array) -> Array:
        length = norm(direction)
        return self._anchor - self.radius / length * direction if length else self._anchor

    def _project(self, point: Array) -> Array:
        return point if self._contains(point, SLACK) else self._lmo(self._anchor - point)

    def _contains(self, point: Array, slack: float) -> bool:
        offset = np.maximum(np.abs(point - self._anchor) - slack * np.abs(self._anchor), 0)
        return norm(offset) <= self.radius * (1 + slack)
