"""A ball of the l1 norm."""

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.rounding import SLACK
from apdr.sets.base import frozen
from apdr.sets.polytope import Polytope
from apdr.sets.simplex import project_on_simplex


class L1Ball(Polytope):
    """The set of x with sum |x_i - center_i| <= radius."""

    _parameters = ("center", "radius")

    def __init__(self, center: ArrayLike, radius: float = 1.0) -> None:
        self.center = frozen(checks.point("center", center))
        self.radius = checks.non_negative("radius", radius)
        super().__init__(self.center, self.radius, self.radius)

    def _scaled(self, factor: float) -> "L1Ball":
        return L1Ball(factor * self.center, abs(factor) * self.radius)

    def _lmo(self, direction: Array) -> Array:
        steepest = np.abs(direction).argmax()
        vertex = self._anchor.copy()
        vertex[steepest] -= self.radius * np.sign(direction[steepest])
        return vertex

    def _project(self, point: Array) -> Array:
        if self._contains(point, SLACK):
            return point
        offset = point - self._anchor
        return self._anchor + np.copysign(project_on_simplex(np.abs(offset), self.radius), offset)

    def _contains(self, point: Array, slack: float) -> bool:
        offset = np.maximum(np.abs(point - self._anchor) - slack * np.abs(self._anchor), 0)
        return bool(offset.sum() <= self.radius * (1 + slack))
