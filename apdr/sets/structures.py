"""What a set may tell the solver beyond its oracle and its projection."""

from typing import NamedTuple

import numpy as np

from apdr.checks import Array
from apdr.rounding import EPS, norm

_COUNTS_AS_INFINITE = 1e15  # a bound this large is commonly written for none


class SupportingPlane(NamedTuple):
    """A plane with the whole set on one side: <normal, z> <= level for every z of the set.

    The normal has length 1. Rounding may have moved each of its entries by that of `roundoff`.
    """

    normal: Array
    level: float
    roundoff: Array | float

    def stretched(self, units: Array) -> "SupportingPlane":
        """The plane for x * units, which are powers of two."""
        normal = self.normal / units
        length = norm(normal)
        roundoff = self.roundoff / units + EPS * np.abs(normal)
        level = self.level + 2 * EPS * abs(self.level)
        return SupportingPlane(normal / length, level / length, roundoff / length)


class Bounds(NamedTuple):
    """lower <= x <= upper, where a bound may be infinite."""

    lower: Array
    upper: Array

    @property
    def only_fixes_entries(self) -> bool:
        """Whether each coordinate has one value, or no bound at all."""
        free = np.isinf(self.lower) & np.isinf(self.upper)
        return bool((free | (self.lower == self.upper)).all())

    def support(self, direction: Array, roundoff: Array) -> float:
        """As `ConvexSet._support`. A huge bound does no harm unless the direction reaches it."""
        ends = np.array(self)
        # A zero entry of the direction is taken as exact where the bound is infinite. Otherwise
        # its rounding error would make the support infinite.
        level = (np.abs(ends) >= _COUNTS_AS_INFINITE) & (direction == 0)
        ends = np.where(level, np.clip(0, *self), ends)
        return float(((direction + np.sign(ends) * roundoff) * ends).max(axis=0).sum())


class Inequality(NamedTuple):
    """<normal, x> <= level, with a normal of length 1."""

    normal: Array
    level: float


class Quadric(NamedTuple):
    """An ellipsoid around the anchor. Its matrix is root @ root.T.

    A number for either is that multiple of the identity.
    """

    matrix: Array | float
    root: Array | float


class Corners(NamedTuple):
    """A polytope, whose oracle returns its corners."""
