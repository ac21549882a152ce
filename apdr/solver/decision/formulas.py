"""Pairs that need no search: two boxes, or a half-space and a box or a bounded set."""

import numpy as np

from apdr.sets.geometry import Geometry
from apdr.sets.structures import Bounds, Inequality
from apdr.solver.decision.state import Case


def two_boxes(case: Case) -> None:
    """Each coordinate is a question of its own."""
    a, b = case.a, case.b
    y_a = a.project(b.project(a.anchor))
    y_b = b.project(y_a)
    case.take_pair(a, y_a, y_b)
    if not case.try_direction(a, y_b - y_a, (y_a, y_b)):
        case.offer(y_a)


def against_half_space(case: Case, half_space: Geometry) -> None:
    """The other set's deepest point along the normal is inside, or shows the room."""
    inequality, s = half_space.structure(), case.other(half_space)
    assert isinstance(inequality, Inequality)
    normal, level = inequality
    bounds = s.structure()
    # In a box, start where the numbers are least, and go no farther than is needed.
    base = s.project(np.zeros_like(normal)) if isinstance(bounds, Bounds) else s.anchor
    excess = normal.dot(base) - level
    if isinstance(bounds, Bounds):
        enough = 2 * max(excess, 0) / np.where(normal == 0, np.inf, normal)
        deepest = s.project(base - enough)
    else:
        deepest = s.lmo(normal)
    case.take_pair(s, deepest, half_space.project(deepest))
    depth = level - normal.dot(deepest)
    if case.try_planes(half_space, half_space.supporting_plane(deepest)) or case.offer(base, s):
        return
    if depth > 0 and excess > 0:  # a point well inside both is the more useful
        case.offer(deepest + depth / (depth + excess) / 2 * (base - deepest), s)
    case.offer(deepest, s)
