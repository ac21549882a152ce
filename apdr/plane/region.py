"""The points that the paper accepts as an inexact projection."""

import math

import numpy as np

from apdr.checks import Array
from apdr.plane.shapes import edge, edge_turns, support
from apdr.sets.base import ConvexSet

_HALVINGS = 24
_REFINEMENTS = 7
_SMOOTHNESS = 40  # no side of the outline is longer than the region's extent over this


def inner_gap(convex_set: ConvexSet, u: Array, points: Array) -> Array:
    """max over z in the set of <u - y, z - y>, for each row y."""
    away = u - points
    return support(convex_set, away) - np.einsum("ij,ij->i", away, points)


def accepted_region(convex_set: ConvexSet, u: Array, tolerance: float) -> Array:
    """The outline of {y in the set : inner gap <= tolerance}.

    The gap is convex in y, and 0 at the exact projection. So on the segment from there to any
    point of the set's edge, the region ends once, at a place that bisection finds. Every point
    returned is accepted.
    """
    exact = convex_set.project(u)

    def boundary_points(turns: Array) -> Array:
        offsets = edge(convex_set, turns) - exact
        # No accepted point is farther than the root of the tolerance.
        lengths = np.hypot(*offsets.T)
        offsets *= np.minimum(1, math.sqrt(tolerance) / np.where(lengths > 0, lengths, 1))[:, None]
        reached = (inner_gap(convex_set, u, exact + offsets) <= tolerance).astype(float)
        for step in 0.5 ** np.arange(1, _HALVINGS + 1):
            trial = np.minimum(reached + step, 1)
            accepted = inner_gap(convex_set, u, exact + trial[:, None] * offsets) <= tolerance
            reached = np.where(accepted, trial, reached)
        return exact + reached[:, None] * offsets

    turns = edge_turns(convex_set, 96)
    points = boundary_points(turns)
    for _ in range(_REFINEMENTS):
        longest = np.ptp(points, axis=0).max() / _SMOOTHNESS
        coarse = np.flatnonzero(np.hypot(*np.diff(points, axis=0).T) > longest)
        if coarse.size == 0 or len(turns) > 600:
            break
        extra = np.linspace(turns[coarse], turns[coarse + 1], 6)[1:-1].ravel()
        order = np.argsort(np.concatenate((turns, extra)))
        turns = np.concatenate((turns, extra))[order]
        points = np.vstack((points, boundary_points(extra)))[order]
    return points
