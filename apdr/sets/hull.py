"""The convex hull of finitely many points."""

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.inner.corral import Atom
from apdr.sets.base import frozen
from apdr.sets.polygon import Polygon
from apdr.sets.polytope import SpannedPolytope


class ConvexHull(SpannedPolytope):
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
        mean = self._rows.mean(axis=0)
        # A constant column stays exact, as it must to be in the hull.
        for column in np.flatnonzero(self._rows[0] == self._rows[-1]):
            if (self._rows[:, column] == self._rows[0, column]).all():
                mean[column] = self._rows[0, column]
        offsets = self._rows - mean
        size = float(np.sqrt(np.einsum("ij,ij->i", offsets, offsets).max()))
        widths = np.abs(offsets, out=offsets).max(axis=0)
        super().__init__(mean.reshape(self.points.shape[1:]), size, widths)
        self._polygon = Polygon(self._rows) if self._point_shape == (2,) else None
        self._cheap_membership = self._polygon is not None

    def weights(self, point: ArrayLike) -> Array:
        """A weight for each of `points`, so that their weighted sum is `point`.

        The weights are at least 0 and add up to 1. In n dimensions, at most n + 1 are not 0.

        Raises
        ------
        ValueError : if the point is not in the hull.
        """
        mixture = self._checked_mixture(point)
        rows = [atom.sources[0] for atom in mixture.atoms]
        return np.bincount(rows, mixture.weights, len(self._rows)).astype(float)

    def _shifted(self, vector: Array) -> "ConvexHull":
        return ConvexHull(self.points + vector)

    def _scaled(self, factor: float) -> "ConvexHull":
        return ConvexHull(factor * self.points)

    def _lmo(self, direction: Array) -> Array:
        return self._rows[self._rows.dot(direction).argmin()]

    def _atom(self, direction: Array, point: Array) -> Atom:
        index = self._rows.dot(direction).argmin()
        row = self._rows[index]
        return Atom(row - point, np.abs(row), (np.array(index),))

    def _support(self, direction: Array, roundoff: Array, support_point: Array) -> float:
        """Rounding is bounded row by row, so an outlier on the far side does not add to it."""
        heights = self._rows.dot(direction)
        close = heights >= heights.max() - 2 * roundoff.dot(np.abs(self._anchor) + self._widths)
        return float((heights[close] + np.abs(self._rows[close]).dot(roundoff)).max())

    def _project(self, point: Array) -> Array:
        return super()._project(point) if self._polygon is None else self._polygon.project(point)

    def _contains(self, point: Array, slack: float) -> bool:
        clear_answer = None if self._polygon is None else self._polygon.clearly_contains(point)
        return super()._contains(point, slack) if clear_answer is None else clear_answer


def polygon_of(hull: ConvexHull) -> Polygon:
    """The corners and edges of a hull in the plane."""
    assert hull._polygon is not None
    return hull._polygon
