"""An oracle for a bounded polyhedron, and a support that is sound whatever the oracle answers.

For any multipliers y >= 0, each solution x = inside + z has <y @ matrix, z> <= <y, rooms>, where
the rooms are those of the rows at `inside`. So <d, z> <= <y, rooms> + <|d - y @ matrix|, |z|>.
The last term needs a bound on |z|, which the same inequality proves: see `_proved_widths`.
"""

from typing import NamedTuple

import numpy as np

from apdr.checks import Array
from apdr.rounding import EPS, SLACK, TINY
from apdr.sets.linear import maximum
from apdr.sets.linear.axis_bounds import axis_multipliers
from apdr.sets.linear.inequalities import Inequalities
from apdr.sets.linear.maximum import Maximum, Unbounded

_WIDENINGS = 100
_MARGIN = 1 + 2**-20  # by which the widths exceed what they must: far more than their rounding
_NO_WIDTH = 1e-200


class _DualBound(NamedTuple):
    """<direction, z> <= room + <unmatched, |z|>, rounding included."""

    room: float
    unmatched: Array


class BoundedInequalities:
    """The solutions of some inequalities, one of which is `inside`. It raises `Unbounded`.

    Attributes
    ----------
    widths : how far each coordinate can stray from that of `inside`; 0 if only by its rounding.
    """

    def __init__(self, system: Inequalities, inside: Array) -> None:
        self._system, self._inside = system, inside
        self._widths = self._proved_widths()
        is_flat = self._widths <= SLACK * np.abs(inside) + _NO_WIDTH
        self.widths = np.where(is_flat, 0, self._widths)

    def farthest(self, direction: Array) -> Maximum:
        """The point of the set that lies farthest along the direction."""
        return maximum.maximum(self._system, direction, self._inside)

    def lmo(self, direction: Array) -> Array:
        """As `ConvexSet._lmo`."""
        return self.farthest(-direction).point

    def support(self, direction: Array, roundoff: Array, support_point: Array) -> float:
        """As `ConvexSet._support`."""
        room, unmatched = self._dual_bound(direction, self.farthest(direction).multipliers)
        spread = (room + unmatched.dot(self._widths)) * (1 + (direction.size + 4) * EPS)
        rounding = roundoff.dot(np.abs(self._inside) + self._widths)
        return direction.dot(self._inside) + spread + rounding

    def _dual_bound(self, direction: Array, multipliers: Array) -> _DualBound:
        """It holds too for rows that are broken by no more than their rounding."""
        rows, multipliers = self._system.rows, np.maximum(multipliers, 0)
        allowance = (np.count_nonzero(multipliers) + direction.size + 8) * EPS * multipliers
        room = multipliers.dot(rows.value_errors - rows.residual(self._inside))
        room += allowance.dot(rows.magnitude(self._inside))
        unmatched = np.abs(direction - multipliers @ rows.matrix) + allowance @ rows.abs_matrix
        return _DualBound(max(room, 0), unmatched)

    def _proved_widths(self) -> Array:
        """Widths w > 0 such that room + <unmatched, w> < w[j] on both sides of each axis j.

        Then |z| <= w. For if t is the largest |z[j]| / w[j], that j has
        t w[j] <= room + t <unmatched, w>, which no t >= 1 satisfies.
        """
        from scipy import sparse

        rooms, unmatched = [], []
        for axis, multipliers in axis_multipliers(self._system, self._inside):
            bound = self._dual_bound(axis, multipliers)
            rooms.append(bound.room + TINY)
            unmatched.append(sparse.csr_array(bound.unmatched[None]))
        coupling, widths = sparse.vstack(unmatched), np.zeros_like(self._inside)
        for _ in range(_WIDENINGS):
            needed = (rooms + coupling @ widths).reshape(-1, 2).max(axis=1)
            if (needed * _MARGIN <= widths).all():
                return widths
            if not needed.max() < 1 / _NO_WIDTH:
                break
            widths = needed * _MARGIN**2
        raise Unbounded
