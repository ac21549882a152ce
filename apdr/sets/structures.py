"""What a set may tell the solver beyond its oracle and its projection."""

from typing import NamedTuple

import numpy as np

from apdr.checks import Array
from apdr.rounding import EPS, SLACK, norm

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

    def scaled_to_oppose(self, other: "SupportingPlane") -> "SupportingPlane":
        """The same plane, with its most accurate entry made the opposite of the other's.

        Where rows nearly cancel, one entry can be so rough that it spoils the normal's length, and
        with that every other entry.
        """
        opposed = np.flatnonzero(self.normal * other.normal < 0)
        if np.sum(self.roundoff) <= SLACK or not opposed.size:
            return self
        errors = sum(
            np.broadcast_to(plane.roundoff, plane.normal.shape)[opposed]
            / np.abs(plane.normal[opposed])
            for plane in (self, other)
        )
        best = opposed[np.argmin(errors)]
        factor = -other.normal[best] / self.normal[best]
        roundoff = self.roundoff + (np.min(errors) + EPS) * np.abs(self.normal)
        level = self.level + EPS * abs(self.level)
        return SupportingPlane(factor * self.normal, factor * level, factor * roundoff)

    def rounded_at(self, point: Array) -> "SupportingPlane":
        """Moved outwards by what the normal's rounding amounts to at a point of the set."""
        return self._replace(level=self.level + float(np.sum(self.roundoff * np.abs(point))))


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
