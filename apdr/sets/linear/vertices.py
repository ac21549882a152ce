"""An oracle and a sound support for a bounded polyhedron, by projecting from far away.

An LP solver's answer can miss by 1e-7. A projection from far enough is a vertex, to rounding.
"""

import numpy as np

from apdr.checks import Array
from apdr.inner.extent import measured_extent
from apdr.rounding import EPS, SLACK, norm
from apdr.sets.linear.inequalities import Inequalities

_GROWTH = 32  # of the distance, from one projection to the next
_PROJECTIONS = 14
_DISTANT = 1e9  # times the nearest row's distance: such a row says nothing of the set's size


class Unbounded(Exception):
    """The polyhedron has no end in some direction."""


class Vertices:
    """The solutions of some inequalities, one of which is `inside`. It raises `Unbounded`.

    Attributes
    ----------
    widths : how far each coordinate can stray from that of `inside`.
    """

    def __init__(self, inequalities: Inequalities, inside: Array) -> None:
        self._system, self._units = inequalities.in_even_units
        self._inside = inside * self._units
        rooms = -self._system.rows.residual(self._inside)
        rooms = rooms[rooms > SLACK * self._system.rows.magnitude(self._inside)]
        rooms = rooms[rooms < _DISTANT * rooms.min(initial=np.inf)]
        self._length = np.median(rooms) if rooms.size else norm(self._inside) or 1.0
        extent = measured_extent(self._bounded_lmo, inside)
        self.widths = np.abs(extent - inside).max(axis=0)

    def lmo(self, direction: Array) -> Array:
        """As `ConvexSet._lmo`."""
        return self._farthest(-direction)[0] / self._units

    def support(self, direction: Array, roundoff: Array, support_point: Array) -> float:
        """By duality. What the multipliers leave of the direction is charged to the widths."""
        rows, multipliers = self._system.rows, self._farthest(direction)[1]
        allowance = (np.count_nonzero(multipliers) + direction.size + 8) * EPS * multipliers
        left = np.abs(direction - multipliers @ rows.matrix * self._units)
        left += allowance @ rows.abs_matrix * self._units
        room = -multipliers.dot(rows.residual(self._inside))
        room += allowance.dot(rows.magnitude(self._inside))
        inside = self._inside / self._units
        rounding = roundoff.dot(np.abs(inside) + self.widths)
        return direction.dot(inside) + room + 2 * left.dot(self.widths) + rounding

    def _bounded_lmo(self, direction: Array) -> Array:
        point, _, settled = self._farthest(-direction)
        if not settled:
            raise Unbounded
        return point / self._units

    def _farthest(self, direction: Array) -> tuple[Array, Array, bool]:
        """A point in even units, its multipliers, and whether projections stopped moving it."""
        point, multipliers = self._inside, np.zeros_like(self._system.rows.values)
        direction = direction / self._units
        if not direction.any():
            return point, multipliers, True
        step = self._length / norm(direction)
        for _ in range(_PROJECTIONS):
            step *= _GROWTH
            found = self._system.nearest(point + step * direction)
            if self._system.violated(found.point, SLACK).any():
                break
            last, point, multipliers = point, found.point, found.multipliers / step
            if norm(point - last) <= SLACK * (step * norm(direction) + norm(point)):
                return point, multipliers, True
        return point, multipliers, False
