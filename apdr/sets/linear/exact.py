"""The nearest solution of a few linear inequalities, in exact arithmetic.

This is the dual method of Goldfarb and Idnani (Math. Program. 27, 1983), in whole numbers. Thin
slabs, mixed units and many faces through one corner do not affect it, and it always ends. But its
numbers grow with the rows that the answer touches, so it is for small systems alone.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.rounding import TINY, proof_slack
from apdr.sets.linear.equations import dense

Integers = NDArray[np.object_]

QUICK_RANK = 8  # with so many rows or unknowns, an answer takes a few milliseconds
LARGEST_RANK = 32  # and with so many, up to a second or two


class Solution(NamedTuple):
    """An exact answer, rounded once.

    Attributes
    ----------
    point : the nearest solution, or None if there is no solution.
    multipliers : y >= 0. With a `point`, y @ matrix leads from it to the start. Without one,
        y @ matrix is 0 and y @ values is negative.
    """

    point: Array | None
    multipliers: Array


def _as_integers(numbers: Iterable[float | Fraction]) -> tuple[Integers, int]:
    """Their numerators, over one denominator."""
    ratios = [number.as_integer_ratio() for number in numbers]
    denominator = math.lcm(*(below for _, below in ratios))
    numerators = [above * (denominator // below) for above, below in ratios]
    return np.array(numerators, dtype=object), denominator


class _Row(NamedTuple):
    """<normal, step> <= room: the row at `place`, times `scale`, for a step from the start."""

    place: int
    normal: Integers
    room: int
    scale: int


class _ActiveRows:
    """Independent rows that hold as equations, and the inverse of their Gram matrix.

    That inverse is adjugate / determinant. So `multipliers` and `step` are numerators over
    `determinant` too.
    """

    def __init__(self, width: int) -> None:
        self.rows: list[_Row] = []
        self.determinant = 1
        self._normals = np.empty((0, width), dtype=object)
        self._adjugate = np.empty((0, 0), dtype=object)
        self.multipliers = np.empty(0, dtype=object)

    def step(self) -> Integers:
        """The shortest that satisfies the equations."""
        return -self.multipliers.dot(self._normals)

    def take_in(self, new: _Row) -> Integers | None:
        """Raise a broken row's multiplier until it holds. A row whose own falls to 0 is dropped.

        If it can never hold, returns the multipliers that prove so, with the new row's last.
        """
        while True:
            products = self._normals.dot(new.normal)
            rates = self._adjugate.dot(products)
            new_determinant = self.determinant * new.normal.dot(new.normal) - products.dot(rates)
            excess = -self.multipliers.dot(products) - self.determinant * new.room
            leaving = self._first_to_reach_zero(rates)
            if leaving is None and new_determinant == 0:
                self.rows.append(new)
                return np.append(-rates, np.array(self.determinant, dtype=object))
            if leaving is None or (
                new_determinant > 0
                and excess * rates[leaving] <= self.multipliers[leaving] * new_determinant
            ):
                self._add(new, rates, new_determinant)
                return None
            self._drop(leaving)

    def _first_to_reach_zero(self, rates: Integers) -> int | None:
        first, multipliers = None, self.multipliers
        for i, rate in enumerate(rates):
            if rate <= 0:
                continue
            if first is None or multipliers[i] * rates[first] < multipliers[first] * rate:
                first = i
        return first

    def _add(self, new: _Row, rates: Integers, determinant: int) -> None:
        count = len(self.rows)
        adjugate = np.empty((count + 1, count + 1), dtype=object)
        updated = self._adjugate * determinant + np.outer(rates, rates)
        adjugate[:count, :count] = updated // self.determinant
        adjugate[count, :count] = adjugate[:count, count] = -rates
        adjugate[count, count] = self.determinant
        self.rows.append(new)
        self._normals = np.vstack((self._normals, new.normal))
        self._set_inverse(adjugate, determinant)

    def _drop(self, index: int) -> None:
        kept = np.arange(len(self.rows)) != index
        column, determinant = self._adjugate[index, kept], self._adjugate[index, index]
        updated = self._adjugate[kept][:, kept] * determinant - np.outer(column, column)
        del self.rows[index]
        self._normals = self._normals[kept]
        self._set_inverse(updated // self.determinant, determinant)

    def _set_inverse(self, adjugate: Integers, determinant: int) -> None:
        self._adjugate, self.determinant = adjugate, determinant
        self.multipliers = -adjugate.dot(np.array([row.room for row in self.rows], dtype=object))


class ExactSystem:
    """matrix @ x <= values, for a NumPy matrix or a SciPy CSR array.

    A row counts as broken only beyond the rounding of its terms. So two opposite rows still make
    an equation if rounding has left them not quite parallel.
    """

    def __init__(self, matrix: Any, values: Array) -> None:
        self._matrix, self._abs_matrix, self._values = matrix, abs(matrix), values
        self._integer_rows: dict[int, tuple[Integers, int]] = {}

    def nearest(self, start: Sequence[float | Fraction], length: int = 1) -> Solution | None:
        """None if the answer is beyond the range of floats.

        The multipliers of a solution are divided by `length`, so the start may be very far off.
        """
        try:
            return self._nearest(*_as_integers(start), length)
        except OverflowError:
            return None

    def _nearest(self, start: Integers, denominator: int, length: int) -> Solution:
        active = _ActiveRows(len(start))
        while True:
            step, determinant = active.step(), active.determinant
            point = ((start * determinant + step) / (determinant * denominator)).astype(float)
            for new in self._broken_rows(point, start, denominator):
                if new.normal.dot(step) > new.room * determinant:
                    break
            else:
                divisor = determinant * denominator * length
                return Solution(point, self._for_every_row(active, active.multipliers, divisor))
            proof = active.take_in(new)
            if proof is not None:
                largest = max(y * row.scale for y, row in zip(proof, active.rows, strict=True))
                return Solution(None, self._for_every_row(active, proof, largest))

    def _broken_rows(self, point: Array, start: Integers, denominator: int) -> Iterator[_Row]:
        """As floats see them, the worst first."""
        excess = self._matrix @ point - self._values
        magnitude = self._abs_matrix @ np.abs(point) + np.abs(self._values)
        broken = np.flatnonzero(excess > proof_slack(point.size) / 2 * magnitude + TINY)
        for place in broken[np.argsort(-excess[broken])].tolist():
            if place not in self._integer_rows:
                normal = dense(self._matrix[place : place + 1])[0]
                self._integer_rows[place] = _as_integers([*normal.tolist(), self._values[place]])
            whole, scale = self._integer_rows[place]
            yield _Row(place, whole[:-1], whole[-1] * denominator - whole[:-1].dot(start), scale)

    def _for_every_row(self, active: _ActiveRows, numerators: Integers, divisor: int) -> Array:
        multipliers = np.zeros(len(self._values))
        for row, numerator in zip(active.rows, numerators, strict=True):
            multipliers[row.place] = numerator * row.scale / divisor
        return multipliers
