"""Recognise a line in the plane among the affine sets, and describe it by its two sides."""

import numpy as np

from apdr.checks import Array
from apdr.rounding import EPS, power_of_two
from apdr.sets.affine import AffineSet
from apdr.sets.base import ConvexSet
from apdr.sets.geometry import geometry
from apdr.sets.half_space import HalfSpace, unit_form

_LEAST_SINE = 1e-3


def line_sides(s: ConvexSet) -> tuple[HalfSpace, HalfSpace] | None:
    """The two half-planes whose common edge is the set, or None if it is no line in the plane.

    The first has the normal and the offset of one of the set's equations, as they were given.
    """
    if not isinstance(s, AffineSet) or geometry(s).shape != (2,):
        return None
    rows = s.matrix if isinstance(s.matrix, np.ndarray) else s.matrix.toarray()
    if not rows.any():
        return None  # the whole plane
    first = np.flatnonzero(rows.any(axis=1))[0]
    scaled = rows / power_of_two(np.abs(rows).max(axis=1))[:, None]
    left, right = scaled[:, 0] * scaled[first, 1], scaled[:, 1] * scaled[first, 0]
    if (np.abs(left - right) > 8 * EPS * np.abs(left)).any():
        return None  # two of the equations are independent, so it is one point
    normal, offset = rows[first], s.values[first]
    return HalfSpace(normal, offset), HalfSpace(-normal, -offset)


def crossing(a: ConvexSet, b: ConvexSet) -> Array | None:
    """Where a line crosses another or a half-plane's edge; None if they are nearly parallel."""
    if not is_line(a) and not is_line(b):
        return None
    equations = []
    for s in (a, b):
        if sides := line_sides(s):
            equations.append(unit_form(sides[0]))
        elif isinstance(s, HalfSpace):
            equations.append(unit_form(s))
        else:
            return None
    normals, levels = zip(*equations, strict=True)
    if abs(np.linalg.det(normals)) < _LEAST_SINE:
        return None
    return np.linalg.solve(normals, levels)


def is_line(s: ConvexSet) -> bool:
    """Whether the set is a line in the plane."""
    return line_sides(s) is not None
