"""The start and the tolerance of a run that was given none."""

import numpy as np

from apdr.checks import Array
from apdr.rounding import SLACK, norm
from apdr.sets.geometry import Geometry
from apdr.sets.linear.equations import Equations
from apdr.sets.linear.inequalities import Inequalities
from apdr.sets.structures import Bounds, Inequality

RELATIVE_TOLERANCE = 1e-6
NEAR_SHARE = 1e-3


def default_start(a: Geometry, b: Geometry) -> Array:
    """The centre of the smaller set, or an unbounded set's point nearest to the other."""
    if not b.has_lmo:
        return b.project(a.anchor)
    if not a.has_lmo:
        return a.project(b.anchor)
    return a.anchor if 0 < a.size < b.size else b.anchor


def default_tolerance(a: Geometry, b: Geometry, start: Array) -> float:
    """A share of the larger set's size; if neither has one, of their distance from the start."""
    size = max(a.size, b.size) or max(norm(start - a.anchor), norm(start - b.anchor))
    return RELATIVE_TOLERANCE * size


def least_half_width(s: Geometry) -> float:
    """The set's least half-width along a coordinate in which it has any; infinite if unknown."""
    return float(s.widths.min(where=s.widths > 0, initial=np.inf))


def _least_constant(s: Geometry) -> float:
    """The least bound or right-hand side that is not 0, nor rounding error; infinite if none."""
    match s.structure():
        case Bounds(lower, upper):
            sizes, noise = np.abs([lower, upper]), 0.0
        case Inequality(_, level):
            sizes, noise = np.abs([level]), 0.0
        case Equations(values=values) | Inequalities(rows=Equations(values=values)):
            sizes, noise = np.abs(values), SLACK * np.abs(values).max()
        case _:
            return np.inf
    return float(sizes.min(where=sizes > noise, initial=np.inf))


def near_tolerance(a: Geometry, b: Geometry, start: Array) -> float:
    """The gap at which to give up on a proof, if it is below the default tolerance.

    A gap that is tiny beside a huge set may be as large as the other set, or as the huge set's
    own narrow side. For a set with no size, its distance from the start is used. Against a box,
    every bound and right-hand side of the other set matters too; and so against a sum, a zonotope
    or a hull outside the plane, unless it is lost in their rounding.
    """
    lengths = [least_half_width(a), least_half_width(b)]
    beside_a_box = [s for s, other in ((a, b), (b, a)) if isinstance(other.structure(), Bounds)]
    lengths += map(_least_constant, beside_a_box)
    for s, other in ((a, b), (b, a)):
        is_spanned = other.projects_by_oracle and not other.cheap_membership
        if is_spanned and _least_constant(s) > SLACK * other.size:
            lengths.append(_least_constant(s))
    if a.size or b.size or beside_a_box:
        for s in (a, b):
            if not s.has_lmo and not s.contains(start, SLACK):
                lengths.append(norm(start - s.project(start)) or np.inf)
            elif not s.size:
                lengths.append(norm(start - s.anchor) or np.inf)
    return NEAR_SHARE * min(lengths)
