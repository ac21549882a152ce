"""An oracle for a set that has only a projection: project from far away."""

import math
from dataclasses import replace

import numpy as np

from apdr.checks import Array
from apdr.rounding import EPS, norm
from apdr.sets.geometry import Geometry
from apdr.solver.proofs import PARALLEL

_FAR = 256  # times the size of the scene
_FARTHEST = 1e6  # times that too: an unbounded set has no farthest point
_PROBES = 20


def is_projection_only(s: Geometry) -> bool:
    """Whether the set has no oracle, and no structure that a method could use."""
    return not s.has_lmo and s.structure() is None


def with_oracle(s: Geometry, length: float) -> Geometry:
    """A set that has only a projection, given an oracle and a support; any other as it is.

    The oracle is approximate, but its answers lie in the set. The support is a guaranteed bound.
    `length` is the size of the scene.
    """
    if not is_projection_only(s):
        return s

    def far(projected: Array) -> float:
        reach = norm(projected - s.anchor)
        return _FAR * max(length, min(reach, _FARTHEST * length))

    def lmo(direction: Array) -> Array:
        projected, unit = s.anchor, direction / (norm(direction) or 1)
        for _ in range(_PROBES):
            last, projected = projected, s.project(projected - far(projected) * unit)
            if norm(projected - last) <= EPS * far(projected):
                break
        return projected

    def support(direction: Array, roundoff: Array, support_point: Array) -> float:
        """Infinite, unless a projection finds a supporting plane with this same normal."""
        away = max(far(support_point), 2 * (norm(support_point) + norm(s.anchor)))
        plane = s.supporting_plane(support_point + away * direction)
        if plane is None:
            return math.inf
        if (np.abs(plane.normal - direction) > plane.roundoff + PARALLEL * np.abs(direction)).any():
            return math.inf
        return plane.level + (roundoff + plane.roundoff).dot(np.abs(support_point))

    return replace(s, has_lmo=True, has_support=True, lmo=lmo, support=support)
