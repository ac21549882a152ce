"""A closed half-space in any dimension."""

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.rounding import EPS, norm
from apdr.sets.base import ConvexSet, frozen
from apdr.sets.structures import Inequality, SupportingPlane


class HalfSpace(ConvexSet):
    """The set of x with <normal, x> <= offset.

    It is unbounded, so it has no oracle and is always projected exactly.

    Parameters
    ----------
    normal : points out of the set; any length but 0.
    offset : a number.
    """

    _parameters = ("normal", "offset")
    _has_lmo = False

    def __init__(self, normal: ArrayLike, offset: float) -> None:
        self.normal = frozen(checks.point("normal", normal))
        self.offset = checks.number("offset", offset)
        largest = float(np.abs(self.normal).max())
        if largest == 0:
            raise ValueError("normal must not be zero: it gives the half-space its direction")
        scaled = self.normal.ravel() / largest
        self._unit = scaled / norm(scaled)
        self._level = checks.number("offset / |normal|", self.offset / largest / norm(scaled))
        super().__init__((self._level * self._unit).reshape(self.normal.shape), 0.0, np.inf)

    def _structure(self) -> Inequality:
        return Inequality(self._unit, self._level)

    def _shifted(self, vector: Array) -> "HalfSpace":
        return HalfSpace(self.normal, self.offset + np.vdot(self.normal, vector))

    def _scaled(self, factor: float) -> "HalfSpace":
        return HalfSpace(np.sign(factor) * self.normal + 0.0, abs(factor) * self.offset)

    def _project(self, point: Array) -> Array:
        excess = self._unit.dot(point) - self._level
        if excess <= 0:
            return point
        projected = point - excess * self._unit
        # A far point leaves an error of its own size, which a second step removes.
        excess = self._unit.dot(projected) - self._level
        return projected - (1 + 8 * EPS) * excess * self._unit if excess > 0 else projected

    def _contains(self, point: Array, slack: float) -> bool:
        excess = self._unit.dot(point) - self._level
        return bool(excess <= 0 or excess <= slack * np.abs(self._unit).dot(np.abs(point)))

    def _supporting_plane(self, outside: Array) -> SupportingPlane:
        return SupportingPlane(self._unit, self._level + 4 * EPS * abs(self._level), 0.0)


def unit_form(half_space: HalfSpace) -> tuple[Array, float]:
    """The normal, flat and of length 1, and the offset that goes with it."""
    return half_space._unit, half_space._level
