"""An oracle for a set that has only a projection: project from far away."""

import math
from dataclasses import replace

import numpy as np

from apdr.checks import Array
from apdr.rounding import EPS, norm
from apdr.sets.geometry import Geometry
from apdr.solver.proofs import PARALLEL

_FAR = 256  # times the size of the scene
_PROBES = 20


def with_oracle(s: Geometry, length: float) -> Geometry:
    """The set with an oracle, whose answers lie in it but may fall short, and a sure support.

    Parameters
    ----------
    length : the size of the scene.
    """

    def far(foot: Array) -> float:
        reach = min(norm(foot - s.anchor), 1e6 * length)  # an unbounded set has no farthest point
        return _FAR * max(length, reach)

    def lmo(direction: Array) -> Array:
        foot, unit = s.anchor, direction / (norm(direction) or 1)
        for _ in range(_PROBES):
            last, foot = foot, s.project(foot - far(foot) * unit)
            if norm(foot - last) <= EPS * far(foot):
                break
        return foot

    def support(direction: Array, blur: Array, top: Array) -> float:
        """Only if the set is seen to end in a plane with this very normal."""
        face = s.face(top + max(far(top), 2 * (norm(top) + norm(s.anchor))) * direction)
        if (
            face is None
            or (np.abs(face.normal - direction) > face.blur + PARALLEL * np.abs(direction)).any()
        ):
            return math.inf
        return face.level + (blur + face.blur).dot(np.abs(top))

    return replace(s, has_lmo=True, has_support=True, lmo=lmo, support=support)
