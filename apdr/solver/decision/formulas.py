"""Pairs that need no search: two boxes, or a half-space and a box or a bounded set."""

import numpy as np

from apdr.sets.geometry import Geometry
from apdr.sets.structures import Bounds, Inequality
from apdr.solver.decision.state import DecisionState


def two_boxes(state: DecisionState) -> None:
    """Boxes meet if their intervals overlap in every coordinate."""
    a, b = state.a, state.b
    y_a = a.project(b.project(a.anchor))
    y_b = b.project(y_a)
    state.record_pair(a, y_a, y_b)
    if not state.try_direction(a, y_b - y_a, (y_a, y_b)):
        state.try_common_point(y_a)


def against_half_space(state: DecisionState, half_space: Geometry) -> None:
    """The other set's lowest point along the normal is a common point, or else there is none."""
    inequality, s = half_space.structure(), state.other(half_space)
    assert isinstance(inequality, Inequality)
    normal, level = inequality
    bounds = s.structure()
    # In a box, start at the point nearest to 0, which rounds least,
    # and go no farther than is needed.
    base = s.project(np.zeros_like(normal)) if isinstance(bounds, Bounds) else s.anchor
    excess = normal.dot(base) - level
    if isinstance(bounds, Bounds):
        enough = 2 * max(excess, 0) / np.where(normal == 0, np.inf, normal)
        deepest = s.project(base - enough)
    else:
        deepest = s.lmo(normal)
    state.record_pair(s, deepest, half_space.project(deepest))
    depth = level - normal.dot(deepest)
    if state.try_planes(half_space, half_space.supporting_plane(deepest)) or state.try_common_point(
        base, s
    ):
        return
    if depth > 0 and excess > 0:  # a point well inside both is the more useful
        state.try_common_point(deepest + depth / (depth + excess) / 2 * (base - deepest), s)
    state.try_common_point(deepest, s)
