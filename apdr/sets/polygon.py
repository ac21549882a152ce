"""The edges of a convex hull in the plane, which make projection and membership cheap."""

import numpy as np

from apdr.checks import Array
from apdr.rounding import EPS, SLACK, power_of_two

_FEW_POINTS = 200  # as many as a scene may have; for more, SciPy's Qhull is quicker
_FLAT = 8 * EPS  # of the points' range: a corner that stands out by less is only rounding


def hull_corners(points: Array) -> Array:
    """The hull's corners, anticlockwise: one for a single point, two for a segment."""
    units = power_of_two(np.ptp(points, axis=0))  # so that one precision suits both columns
    if len(points) > _FEW_POINTS:
        from scipy.spatial import ConvexHull, QhullError

        centred = (points - points.mean(axis=0)) / units
        try:
            return points[ConvexHull(centred).vertices]
        except QhullError:  # Qhull refuses points that lie in a line
            along = centred[:, np.ptp(centred, axis=0).argmax()]
            return np.unique(points[[along.argmin(), along.argmax()]], axis=0)
    ordered = [complex(x, y) for x, y in sorted(set(map(tuple, (points / units).tolist())))]
    corners = _lower_chain(ordered) + _lower_chain(ordered[::-1])[1:-1]
    for i in reversed(range(len(corners))):
        if len(corners) > 2 and _is_flat(
            corners[i - 1], corners[i], corners[(i + 1) % len(corners)]
        ):
            del corners[i]
    return np.array([(corner.real, corner.imag) for corner in corners]) * units


def _lower_chain(ordered: list[complex]) -> list[complex]:
    """Andrew's monotone chain: the path from the first point to the last that only turns left."""
    chain: list[complex] = []
    for point in ordered:
        while len(chain) > 1 and ((point - chain[-1]) / (chain[-1] - chain[-2])).imag <= 0:
            chain.pop()
        chain.append(point)
    return chain


def _is_flat(before: complex, corner: complex, after: complex) -> bool:
    """Whether the corner lies on the segment between its neighbours, to rounding."""
    chord, offset = after - before, corner - before
    share = min(max((offset / chord).real, 0), 1) if chord else 0
    return abs(offset - share * chord) <= _FLAT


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


def _dots(left: Array, right: Array) -> Array:
    return np.einsum("ij,ij->i", left, right)
