"""Pairs that need no search: two boxes, or a half-space and a box or a bounded set."""

import numpy as np

from apdr.sets.structures import Bounds, Inequality
from apdr.solver.decision.state import DecisionState


def two_boxes(state: DecisionState) -> None:
    """Boxes meet if their intervals overlap in every coordinate."""
    a, b = state.a, state.b
    y_a = a.project(b.project(a.anchor))
    y_b = b.project(y_a)
    state.record_pair(a, y_a, y_b)
    state.try_direction(a, y_b - y_a, (y_a, y_b))
    state.try_common_point(y_a)


def against_half_space(state: DecisionState) -> None:
    """The other set's lowest point along the normal is a common point, or else there is none."""
    half_space, (normal, level) = state.having(Inequality)
    s = state.other(half_space)
    if isinstance(s.structure(), Bounds):
        # Start at the point nearest to 0, which rounds least, and go no farther than is needed.
        base = s.project(np.zeros_like(normal))
        excess = normal.dot(base) - level
        deepest = s.project(base - 2 * max(excess, 0) / np.where(normal == 0, np.inf, normal))
    else:
        base, deepest = s.anchor, s.lmo(normal)
        excess = normal.dot(base) - level
    state.record_pair(s, deepest, half_space.project(deepest))
    state.try_planes(half_space, half_space.supporting_plane(deepest))
    state.try_common_point(base, s)
    depth = level - normal.dot(deepest)
    if depth > 0 and excess > 0:  # a point well inside both is the more useful
        state.try_common_point(deepest + depth / (depth + excess) / 2 * (base - deepest), s)
    state.try_common_point(deepest, s)
