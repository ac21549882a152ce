"""An axis-aligned box."""

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.rounding import norm
from apdr.sets.base import frozen
from apdr.sets.polytope import Polytope


class Box(Polytope):
    """The set of x with lower <= x <= upper in every entry. Both bounds are finite arrays."""

    _parameters = ("lower", "upper")

    def __init__(self, lower: ArrayLike, upper: ArrayLike) -> None:
        self.lower = frozen(checks.point("lower", lower))
        self.upper = frozen(checks.array("upper", upper, self.lower.shape))
        crossed = np.argwhere(self.lower > self.upper)
        if len(crossed):
            raise ValueError(f"lower must not exceed upper, but does at {crossed[0].tolist()}")
        self._lower, self._upper = self.lower.ravel(), self.upper.ravel()
        super().__init__((self.lower + self.upper) / 2, norm(self._upper - self._lower) / 2)

    def _lmo(self, direction: Array) -> Array:
        return np.where(direction > 0, self._lower, self._upper)

    def _project(self, point: Array) -> Array:
        return np.clip(point, self._lower, self._upper)
