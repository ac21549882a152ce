"""Outlines, support functions and viewing windows of sets in the plane."""

import numpy as np

from apdr.checks import Array
from apdr.sets.base import ConvexSet
from apdr.sets.ellipse import Ellipse, unit_axes
from apdr.sets.geometry import is_bounded
from apdr.sets.half_space import HalfSpace, unit_form
from apdr.sets.hull import ConvexHull, polygon_of
from apdr.sets.line import is_line, line_sides
from apdr.solver.methods.catalogue import path_kind
from apdr.solver.result import Result, Verdict

_AXES = np.array([[-1.0, 0], [0, -1], [1, 0], [0, 1]])


def _stretch(ellipse: Ellipse) -> Array:
    return ellipse.semi_axes[:, None] * unit_axes(ellipse.angle_deg)


def support(convex_set: ConvexSet, directions: Array) -> Array:
    """max <d, z> over a bounded set, for each row d."""
    values: Array
    if isinstance(convex_set, Ellipse):
        stretched = directions.dot(_stretch(convex_set).T)
        values = directions.dot(convex_set.center) + np.hypot(*stretched.T)
    elif isinstance(convex_set, ConvexHull):
        values = directions.dot(convex_set.points.T).max(axis=1)
    else:
        values = np.array([d.dot(convex_set.lmo(-d)) for d in directions])
    return values


def edge(convex_set: ConvexSet, turns: Array) -> Array:
    """Points of a bounded set's edge, anticlockwise as `turns` goes from 0 to 1."""
    circle = np.column_stack((np.cos(2 * np.pi * turns), np.sin(2 * np.pi * turns)))
    if isinstance(convex_set, Ellipse):
        return convex_set.center + circle.dot(_stretch(convex_set))
    if isinstance(convex_set, ConvexHull):
        polygon = polygon_of(convex_set)
        side, along = np.divmod(turns * len(polygon.corners), 1)
        sides = side.astype(int) % len(polygon.corners)
        return polygon.corners[sides] + along[:, None] * polygon.edges[sides]
    return np.array([convex_set.lmo(-d) for d in circle])


def edge_turns(convex_set: ConvexSet, about: int) -> Array:
    """About so many values for `edge`, from 0 to 1 inclusive, that hit every corner."""
    if isinstance(convex_set, ConvexHull):
        about += -about % len(polygon_of(convex_set).corners)
    return np.linspace(0, 1, about + 1)


def outline(convex_set: ConvexSet, window: Array) -> Array:
    """A closed polygon that draws the set, or the two ends of a line.

    An unbounded set is cut far outside the window. A half-plane's first side is its edge.
    """
    if sides := line_sides(convex_set):
        return outline(sides[0], window)[:2]
    if is_bounded(convex_set):
        if isinstance(convex_set, ConvexHull):
            corners = polygon_of(convex_set).corners
            return np.vstack((corners, corners[:1]))
        return edge(convex_set, edge_turns(convex_set, 180))
    middle, far = window.mean(axis=0), 4 * float(np.hypot(*np.ptp(window, axis=0)))
    if isinstance(convex_set, HalfSpace):
        normal, level = unit_form(convex_set)
        height = level - normal.dot(middle)
        foot = middle + np.clip(height, -far, far) * normal
        along, depth = far * np.array([-normal[1], normal[0]]), 2 * far * normal
        return foot + np.array([-along, along, along - depth, -along - depth, -along])
    turns = np.linspace(0, 2 * np.pi, 181)
    ring = middle + far * np.column_stack((np.cos(turns), np.sin(turns)))
    return np.array([convex_set.project(point) for point in ring])


def visible_extent(points: Array) -> float:
    """How widely points spread; if only by rounding, a size at which they look like one point."""
    spread, magnitude = float(np.ptp(points, axis=0).max()), float(np.abs(points).max())
    if spread > 1e-13 * magnitude:
        return spread
    return magnitude or 1.0


def window(result: Result, *others: Result) -> Array:
    """Lower and upper corners of a view of the sets and runs, with a margin.

    On disjoint sets x^k runs off for ever, so only its start is kept in view.
    """
    parts = []
    for convex_set in (result.a, result.b):
        if is_bounded(convex_set):
            parts.append(support(convex_set, _AXES).reshape(2, 2) * [[-1], [1]])
    for run in (result, *others):
        settles = run.verdict is not Verdict.DISJOINT
        parts += [run.x if settles else run.x[:1], np.array(run.nearest)]
        if path_kind(run.method) == "zigzag":
            parts += [run.y_a, run.y_b]
        elif is_line(run.a):  # it has no extent of its own that would hold the shadows
            parts.append(run.y_a)
    points = np.vstack(parts)
    low, high = points.min(axis=0), points.max(axis=0)
    extent = visible_extent(points)
    half = np.maximum(high - low, extent / 2) / 2 + 0.08 * extent
    return np.array([(low + high) / 2 - half, (low + high) / 2 + half])
