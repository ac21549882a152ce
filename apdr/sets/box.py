"""An axis-aligned box."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.rounding import norm
from apdr.sets.base import frozen
from apdr.sets.polytope import Polytope
from apdr.sets.structures import Bounds
from apdr.sets.sums.term_sum import BATCHED_DIMENSIONS, TermSum


def _bound(name: str, value: ArrayLike | None, infinity: float) -> Array:
    """An array that is finite, except where there is no bound: there it is `infinity`."""
    given: Any = value
    bound = checks.numbers(name, given)
    if np.isnan(bound).any():
        bound[np.vectorize(lambda entry: entry is None)(np.array(given, dtype=object))] = infinity
    bound[bound * np.sign(infinity) > checks.LARGEST] = infinity
    if (bound == -infinity).any():
        raise ValueError(f"{name} must not be {-infinity:+}: that leaves no point in the box")
    checks.array(name, np.where(bound == infinity, 0, bound))
    return bound


class Box(Polytope):
    """The set of x with lower <= x <= upper in every entry.

    The bounds broadcast, so one of them may be a number. None, and a number beyond 1e75 such as
    the largest float, mean no bound. An unbounded box has no oracle and is projected exactly.
    """

    _parameters = ("lower", "upper")
    _has_support = True

    def __init__(self, lower: ArrayLike | None, upper: ArrayLike | None) -> None:
        low, high = _bound("lower", lower, -np.inf), _bound("upper", upper, np.inf)
        try:
            self.lower, self.upper = (frozen(b.copy()) for b in np.broadcast_arrays(low, high))
        except ValueError:
            raise ValueError(f"upper must have shape {low.shape}, not {high.shape}") from None
        if self.lower.ndim == 0:
            raise ValueError("lower or upper must be a vector or a matrix, to give the dimension")
        crossed = np.argwhere(self.lower > self.upper)
        if len(crossed):
            raise ValueError(f"lower must not exceed upper, but does at {crossed[0].tolist()}")
        self._lower, self._upper = self.lower.ravel(), self.upper.ravel()
        finite = np.isfinite(self.lower) & np.isfinite(self.upper)
        self._has_lmo = bool(finite.all())
        anchor = np.clip(0.0, self.lower, self.upper)
        anchor[finite] = (self.lower[finite] + self.upper[finite]) / 2
        widths = (self._upper - self._lower) / 2
        super().__init__(anchor, norm(widths) if self._has_lmo else 0.0, widths)

    def _structure(self) -> Bounds:
        return Bounds(self._lower, self._upper)

    def _as_sum(self) -> TermSum:
        if not self._has_lmo or self._anchor.size > BATCHED_DIMENSIONS:
            return super()._as_sum()
        return TermSum.of_segments(self._anchor, np.diag(self._widths))

    def _shifted(self, vector: Array) -> "Box":
        return Box(self.lower + vector, self.upper + vector)

    def _scaled(self, factor: float) -> "Box":
        ends = factor * self.lower, factor * self.upper
        return Box(np.minimum(*ends), np.maximum(*ends))

    def _lmo(self, direction: Array) -> Array:
        return np.where(direction > 0, self._lower, self._upper)

    def _project(self, point: Array) -> Array:
        return np.clip(point, self._lower, self._upper)

    def _contains(self, point: Array, slack: float) -> bool:
        projected = self._project(point)
        return bool((np.abs(point - projected) <= slack * np.abs(projected)).all())

    def _support(self, direction: Array, roundoff: Array, support_point: Array) -> float:
        return self._structure().support(direction, roundoff)
