"""What a set may tell the solver beyond its oracle and its projection."""

from typing import NamedTuple

import numpy as np

from apdr.checks import Array

_ENDLESS = 1e15  # a bound this large is commonly written for none


class Face(NamedTuple):
    """A plane with a set behind it: <normal, z> <= level for every z of the set.

    The normal has length 1. Rounding may have moved each of its entries by that of `blur`.
    """

    normal: Array
    level: float
    blur: Array | float


class Bounds(NamedTuple):
    """lower <= x <= upper, where a bound may be infinite."""

    lower: Array
    upper: Array

    def support(self, direction: Array, blur: Array) -> float:
        """As `ConvexSet._support`. A huge bound does no harm unless the direction reaches it."""
        ends = np.array(self)
        # Along an endless side, a slope of 0 is level despite its blur, as parallel planes are.
        level = (np.abs(ends) >= _ENDLESS) & (direction == 0)
        ends = np.where(level, np.clip(0, *self), ends)
        return float(((direction + np.sign(ends) * blur) * ends).max(axis=0).sum())


class Inequality(NamedTuple):
    """<normal, x> <= level, with a normal of length 1."""

    normal: Array
    level: float


class Quadric(NamedTuple):
    """An ellipsoid around the anchor. A number for its matrix is that multiple of the identity."""

    matrix: Array | float


class Corners(NamedTuple):
    """A polytope, whose oracle returns its corners."""
