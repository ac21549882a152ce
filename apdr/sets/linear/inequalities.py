"""A system of linear inequalities, solved until each holds to its own rounding."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.rounding import EPS, SLACK, norm, proof_slack, without_underflow
from apdr.sets.linear.equations import Equations
from apdr.sets.linear.exact import LARGEST_RANK, ExactSystem, Solution
from apdr.sets.linear.least_distance import LeastDistance, least_distance
from apdr.sets.linear.scaling import equilibration_scales
from apdr.sets.structures import SupportingPlane

_ROUNDS = 4
_ACCURACY = 1e-9  # of a projection, as a share of the distance


class Nearest(NamedTuple):
    """A projection, and multipliers y >= 0 such that y @ matrix leads from it to the point.

    If `is_accurate` is false, the point is not known to be the nearest.
    """

    point: Array
    multipliers: Array
    is_accurate: bool = True


class Inequalities:
    """matrix @ x <= values, for a NumPy matrix or a SciPy CSR array. There may be no solution.

    Attributes
    ----------
    rows : the same as equations, which scales them. Multipliers refer to the scaled rows.
    """

    def __init__(self, matrix: Any, values: Array) -> None:
        self.rows = Equations(matrix, values)

    @property
    def largest_rank(self) -> int:
        """No more rows than this are independent, so it sets the cost of exact arithmetic."""
        return min(self.rows.matrix.shape)

    def violated(self, point: Array, slack: float) -> NDArray[np.bool_]:
        """Which rows fail by more than that share of their terms."""
        rows = self.rows
        return rows.residual(point) > slack * rows.magnitude(point) + rows.value_errors

    def nearest(self, point: Array, inside: Array | None = None) -> Nearest:
        """The nearest solution; if there is none, a point that breaks some rows.

        Nearly parallel rows, or columns in very unequal units, can defeat floats. A small system
        is then solved exactly. In a large one, the last part of the way is taken in even units,
        to a solution that is close. `inside` is a solution, if one is known.
        """
        found = self._least_change(point)
        if self._is_nearest(point, found):
            return found
        if self.largest_rank <= LARGEST_RANK:
            exact = self.exactly_nearest(point.tolist(), inside)
            if exact is not None and exact.point is not None:
                return Nearest(exact.point, exact.multipliers)
        balanced, units = self.in_even_units
        finished = balanced._least_change(found.point * units)
        multipliers = found.multipliers
        if not multipliers.any():
            multipliers = finished.multipliers * balanced.rows.scales
        found = Nearest(finished.point / units, multipliers)
        return found._replace(is_accurate=self._is_nearest(point, found))

    def project(self, point: Array, inside: Array) -> Nearest:
        """`nearest`; or if rounding defeats that, the last solution on the way from `inside`."""
        found = self.nearest(point, inside)
        violated = self.violated(found.point, SLACK)
        if not violated.any():
            return found
        room = np.maximum(-self.rows.residual(inside)[violated], 0)
        share = (room / (room + self.rows.residual(found.point)[violated])).min()
        return Nearest(inside + share * (found.point - inside), found.multipliers, False)

    def exactly_nearest(
        self, start: Sequence[float | Fraction], inside: Array | None, length: int = 1
    ) -> Solution | None:
        """As `ExactSystem.nearest`.

        Rows that leave no interior may contradict each other by rounding. If they do, those that
        `inside` lies on are loosened by that much.
        """
        found = self._exact.nearest(start, length)
        if inside is None or (found is not None and found.point is not None):
            return found
        rows = self.rows
        excess = rows.residual(inside) + proof_slack(inside.size) / 4 * rows.magnitude(inside)
        loosened = ExactSystem(rows.matrix, rows.values + np.maximum(excess, 0))
        return loosened.nearest(start, length)

    def multipliers(self, point: Array) -> Array:
        """Those of `nearest`, which are quicker to find than its point."""
        found = self._step_from(point)
        return self.nearest(point).multipliers if found is None else found.multipliers

    def supporting_plane(self, outside: Array) -> SupportingPlane | None:
        """The one that faces the point."""
        return self.rows.supporting_plane(self.multipliers(outside))

    def in_units(self, units: Array) -> "Inequalities":
        """The same system for x / units, which are powers of two."""
        scaled = Inequalities(self.rows.matrix * units, self.rows.values)
        scaled.rows.value_errors += self.rows.value_errors * scaled.rows.scales
        return scaled

    @cached_property
    def in_even_units(self) -> tuple["Inequalities", Array]:
        """The same system for x * units, and those units."""
        units = equilibration_scales(self.rows.matrix)[1]
        return self.in_units(1 / units), units

    @cached_property
    def _exact(self) -> ExactSystem:
        return ExactSystem(self.rows.matrix, self.rows.values)

    def _is_nearest(self, point: Array, found: Nearest) -> bool:
        """By the conditions of Karush, Kuhn and Tucker."""
        if self.violated(found.point, SLACK).any():
            return False
        step = point - found.point
        allowed = _ACCURACY * norm(step) + SLACK * norm(found.point)
        if norm(step - found.multipliers @ self.rows.matrix) > allowed:
            return False
        return not self.rows.violated(found.point, SLACK)[found.multipliers > 0].any()

    def _step_from(self, point: Array) -> LeastDistance | None:
        """Opposite rows that make an equation must not contradict each other by rounding."""
        rows = self.rows
        rounding = rows.value_errors + 2 * EPS * rows.magnitude(point)
        return least_distance(rows.matrix, rounding - rows.residual(point))

    def _least_change(self, point: Array) -> Nearest:
        """A far point leaves an error of its own size, which further rounds remove."""
        rows, projected = self.rows, point
        multipliers, slack = np.zeros_like(rows.values), proof_slack(point.size) / 2
        for _ in range(_ROUNDS):
            if not self.violated(projected, slack).any():
                break
            found = self._step_from(projected)
            if found is None:
                break
            if not multipliers.any():
                multipliers = found.multipliers
            touched = np.flatnonzero(found.multipliers)
            projected = without_underflow(projected + found.step)
            if rows.violated(projected, slack)[touched].any():
                face = Equations(rows.matrix[touched], rows.values[touched])
                projected = face.nearest(projected)
        return Nearest(projected, multipliers)
