"""An oracle for a bounded polyhedron, and a support that is sound whatever the oracle answers.

For any multipliers y >= 0, each solution x = inside + z has <y @ matrix, z> <= <y, rooms>, where
the rooms are those of the rows at `inside`. So <d, z> <= <y, rooms> + <|d - y @ matrix|, |z|>.
The last term needs a bound on |z|, which the same inequality proves: see `_proved_widths`.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from apdr.checks import Array
from apdr.inner.extent import random_answers
from apdr.rounding import EPS, SLACK, TINY
from apdr.sets.linear import maximum
from apdr.sets.linear.exact import LARGEST_RANK
from apdr.sets.linear.inequalities import Inequalities
from apdr.sets.linear.maximum import Maximum, Unbounded

_WIDENINGS = 100
_MARGIN = 1 + 2**-20  # by which the widths exceed what they must: far more than their rounding
_LOOSEST = 1e3  # times the set's size: a bound that lies farther off says little about its width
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
        for bound in self._axis_bounds():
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

    def _axis_bounds(self) -> Iterator[_DualBound]:
        for j in range(self._inside.size):
            for side in (1, -1):
                axis = np.zeros_like(self._inside)
                axis[j] = side
                multipliers = np.zeros_like(self._system.rows.values)
                if (j, side) in self._stated_bounds:
                    row, multiplier = self._stated_bounds[j, side]
                    multipliers[row] = multiplier
                else:
                    multipliers = self.farthest(axis).multipliers
                yield self._dual_bound(axis, multipliers)

    @cached_property
    def _stated_bounds(self) -> dict[tuple[int, int], tuple[int, float]]:
        """By axis and side, a row that holds that unknown alone, and its multiplier.

        In many dimensions they save a linear program each.
        """
        from scipy import sparse

        if self._inside.size <= LARGEST_RANK:
            return {}
        rows, units = self._system.rows, self._system.in_even_units[1]
        size = np.ptp(random_answers(self.lmo, units.size) * units, axis=0).max()
        places, axes, entries = sparse.find(rows.matrix)
        distances = -rows.residual(self._inside)[places] / np.abs(entries) * units[axes]
        useful = np.flatnonzero((np.bincount(places)[places] == 1) & (distances <= _LOOSEST * size))
        return {
            (int(axes[i]), int(np.sign(entries[i]))): (int(places[i]), 1 / abs(entries[i]))
            for i in useful[np.argsort(-distances[useful])]  # so that the nearest is kept
        }
