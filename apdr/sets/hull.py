"""The convex hull of finitely many points."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.inner.condg import InnerStep
from apdr.rounding import EPS, SLACK, norm
from apdr.sets.base import frozen
from apdr.sets.polygon import Polygon
from apdr.sets.polytope import Polytope


class ConvexHull(Polytope):
    """The smallest convex set that holds `points`: a polygon, in the plane.

    The oracle is one pass over the points. In the plane, projection and membership come from
    the edges; elsewhere, from the active-set method run to the end, as no facets are computed.

    Parameters
    ----------
    points : one point in each row. They may repeat, or lie in a line or a plane.
    """

    _parameters = ("points",)

    def __init__(self, points: ArrayLike) -> None:
        self.points = frozen(checks.array("points", points))
        if self.points.ndim < 2:
            raise ValueError(f"points must hold a point in each row, not shape {self.points.shape}")
        self._rows = self.points.reshape(len(self.points), -1)
        mean = self.points.mean(axis=0)
        spokes = self._rows - mean.ravel()
        super().__init__(mean, float(np.sqrt(np.einsum("ij,ij->i", spokes, spokes).max())))
        self._polygon = Polygon(self._rows) if self._point_shape == (2,) else None
        self._cheap_membership = self._polygon is not None

    def _lmo(self, direction: Array) -> Array:
        return self._rows[self._rows.dot(direction).argmin()]

    def _project(self, point: Array) -> Array:
        if self._polygon is not None:
            return self._polygon.project(point)
        for w, _, gap in self._approach(point):
            if norm(point - w) <= SLACK * self._reach:
                return point
            if gap <= 4 * EPS * self._reach * norm(point - w):
                break
        return w

    def _contains(self, point: Array) -> bool:
        slack = SLACK * self._reach
        if self._polygon is not None:
            return self._polygon.contains(point, slack)
        for w, _, gap in self._approach(point):
            distance = norm(point - w)
            if distance <= slack:
                return True
            if gap < distance * (distance - slack):  # the oracle's plane cuts the point off
                break
        return False

    def _approach(self, point: Array) -> Iterator[InnerStep]:
        """Wolfe's method ends by itself; the cap guards against a cycle made by rounding."""
        steps = self._corrective_method()(self._lmo, self._anchor, point)
        return islice(steps, 1000 + 100 * point.size)


def polygon_of(hull: ConvexHull) -> Polygon:
    """The corners and edges of a hull in the plane."""
    assert hull._polygon is not None
    return hull._polygon
