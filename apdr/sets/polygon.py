"""The edges of a convex hull in the plane, which make projection and membership cheap."""

import numpy as np

from apdr.checks import Array
from apdr.rounding import SLACK, power_of_two


def hull_corners(points: Array) -> Array:
    """The hull's corners, anticlockwise: one for a single point, two for a segment."""
    from scipy.spatial import ConvexHull, QhullError

    centred = points - points.mean(axis=0)
    centred /= power_of_two(np.ptp(centred, axis=0))  # Qhull has one precision for both columns
    try:
        corners: Array = points[ConvexHull(centred).vertices]
    except QhullError:  # Qhull refuses points that lie in a line
        along = centred[:, np.ptp(centred, axis=0).argmax()]
        corners = np.unique(points[[along.argmin(), along.argmax()]], axis=0)
    return corners


class Polygon:
    """The convex hull of `points`, edge by edge."""

    def __init__(self, points: Array) -> None:
        self.corners = hull_corners(points)
        self._ends = np.roll(self.corners, -1, axis=0)
        self._before = np.arange(len(self.corners)) - 1
        self.edges = self._ends - self.corners
        lengths = np.hypot(*self.edges.T)
        self._along = self.edges / np.where(lengths > 0, lengths, 1.0)[:, None]
        self._normals = self._along[:, ::-1] * [1, -1]
        self._levels = _dots(self._normals, self.corners)
        self._allowance = 4 * SLACK * np.abs(self._normals).dot(np.abs(self.corners).max(axis=0))

    def clearly_contains(self, point: Array) -> bool | None:
        """Whether the point is inside; None if rounding could tip the answer."""
        excess = self._normals.dot(point) - self._levels
        if (excess > self._allowance).any():
            return False
        if (excess < -self._allowance).all():
            return True
        return None

    def project(self, point: Array) -> Array:
        """The nearest point of the polygon."""
        from_start, from_end = point - self.corners, point - self._ends
        past_start, before_end = _dots(from_start, self._along), -_dots(from_end, self._along)
        # Each edge is measured from its nearer end, where rounding is least.
        nearer_start = (past_start <= before_end)[:, None]
        excess = _dots(np.where(nearer_start, from_start, from_end), self._normals)
        if len(self.corners) > 2 and excess.max() <= 0:
            return point
        on_edges = np.where(
            nearer_start,
            self.corners + past_start[:, None] * self._along,
            self._ends - before_end[:, None] * self._along,
        )
        # Distances barely differ near their minimum. So choose by how deep the point
        # lies in the strip outside each edge, or in the wedge outside each corner.
        strips = np.minimum(excess, np.minimum(past_start, before_end))
        wedges = -np.maximum(past_start, before_end[self._before])
        return np.concatenate((self.corners, on_edges))[np.concatenate((wedges, strips)).argmax()]


def _dots(before_end: Array, right: Array) -> Array:
    return np.einsum("ij,ij->i", before_end, right)
