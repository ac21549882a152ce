"""Multipliers that bound each unknown of a polyhedron, on both sides. The caller checks them.

The best take a linear program each. In many dimensions, cheaper ones are tried first.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from apdr.checks import Array
from apdr.inner.extent import random_answers
from apdr.sets.linear import maximum
from apdr.sets.linear.equations import dense
from apdr.sets.linear.exact import QUICK_RANK
from apdr.sets.linear.inequalities import Inequalities

_LOOSEST = 1e3  # times the set's size: a bound that lies farther off says little about its width
_DENSE_ENTRIES = 2 * 10**7
_UNMATCHED = 1e-9


def axis_multipliers(system: Inequalities, inside: Array) -> Iterator[tuple[Array, Array]]:
    """Each axis and then its negative, with y >= 0 such that y @ matrix is about that direction.

    It raises `Unbounded`.
    """
    cheap = _CheapBounds(system, inside) if inside.size > QUICK_RANK else None
    for j in range(inside.size):
        for side in (1, -1):
            axis = np.zeros_like(inside)
            axis[j] = side
            multipliers = None if cheap is None else cheap.multipliers(j, side)
            if multipliers is None:
                multipliers = maximum.maximum(system, axis, inside).multipliers
            yield axis, multipliers


class _CheapBounds:
    """They work in even units, where one size serves every unknown."""

    def __init__(self, system: Inequalities, inside: Array) -> None:
        self._system, self._units = system.in_even_units
        self._rows, self._inside = self._system.rows, inside * self._units
        self._rooms = np.maximum(-self._rows.residual(self._inside), 0)
        corners = random_answers(lambda d: self._maximum(d).point, inside.size)
        self._size = np.ptp(corners, axis=0).max()

    def multipliers(self, j: int, side: int) -> Array | None:
        """For the rows in their own units. None if no close bound is found."""
        for way in (self._from_one_row, self._from_all_rows):
            found = way(j, side)
            if found is not None and found.dot(self._rooms) <= _LOOSEST * self._size:
                return found * self._rows.scales / self._units[j]
        return None

    def _from_one_row(self, j: int, side: int) -> Array | None:
        if (j, side) not in self._stated_bounds:
            return None
        row, multiplier = self._stated_bounds[j, side]
        found = np.zeros_like(self._rooms)
        found[row] = multiplier
        return found

    def _from_all_rows(self, j: int, side: int) -> Array | None:
        """Those of least squares, plus enough of a combination that is 0 to make none negative."""
        if self._size == 0 or self._rooms.size * self._inside.size > _DENSE_ENTRIES:
            return None
        signed, positive = side * self._least_squares[j], self._zero_combination
        found = signed + max((-signed / positive).max(), 0) * positive
        unmatched = found @ self._rows.matrix
        unmatched[j] -= side
        return found if np.abs(unmatched).sum() <= _UNMATCHED else None

    @cached_property
    def _stated_bounds(self) -> dict[tuple[int, int], tuple[int, float]]:
        """By axis and side, the nearest row that holds that unknown alone, and its multiplier."""
        from scipy import sparse

        places, axes, entries = sparse.find(self._rows.matrix)
        alone = np.flatnonzero(np.bincount(places)[places] == 1)
        distances = self._rooms[places[alone]] / np.abs(entries[alone])
        return {
            (int(axes[i]), int(np.sign(entries[i]))): (int(places[i]), 1 / abs(entries[i]))
            for i in alone[np.argsort(-distances)]  # so that the nearest is kept
        }

    @cached_property
    def _weights(self) -> Array:
        """A distant row counts for little."""
        return self._size / (self._rooms + self._size)

    @cached_property
    def _least_squares(self) -> Array:
        return np.linalg.pinv(self._weights[:, None] * dense(self._rows.matrix)) * self._weights

    @cached_property
    def _zero_combination(self) -> Array:
        """y > 0 such that y @ matrix is 0, which every bounded polyhedron has."""
        opposite = self._maximum(-self._weights @ self._rows.matrix)
        return self._weights + np.maximum(opposite.multipliers, 0)

    def _maximum(self, direction: Array) -> maximum.Maximum:
        return maximum.maximum(self._system, direction, self._inside)
