"""A system of linear inequalities, solved until each holds to its own rounding."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.rounding import EPS, SLACK, proof_slack
from apdr.sets.linear.equations import Equations
from apdr.sets.linear.least_distance import LeastDistance, least_distance
from apdr.sets.linear.scaling import equilibration_scales
from apdr.sets.structures import SupportingPlane

_ROUNDS = 4


class Nearest(NamedTuple):
    """A projection, and multipliers y >= 0 such that y @ matrix leads from it to the point."""

    point: Array
    multipliers: Array


class Inequalities:
    """matrix @ x <= values, for a NumPy matrix or a SciPy CSR array. There may be no solution.

    Attributes
    ----------
    rows : the same as equations, which scales them. Multipliers refer to the scaled rows.
    """

    def __init__(self, matrix: Any, values: Array) -> None:
        self.rows = Equations(matrix, values)

    def violated(self, point: Array, slack: float) -> NDArray[np.bool_]:
        """Which rows fail by more than that share of their terms."""
        rows = self.rows
        return rows.residual(point) > slack * rows.magnitude(point) + rows.value_errors

    def nearest(self, point: Array) -> Nearest:
        """The nearest solution; if there is none, a point that breaks some rows.

        Columns in very unequal units make the problem too ill-conditioned for that. The last
        part of the way is then taken in even units, to a solution that is close.
        """
        found = self._least_change(point)
        if not self.violated(found.point, SLACK).any():
            return found
        balanced, units = self.in_even_units
        finished = balanced._least_change(found.point * units)
        if found.multipliers.any():
            return Nearest(finished.point / units, found.multipliers)
        return Nearest(finished.point / units, finished.multipliers * balanced.rows.scales)

    def project(self, point: Array, inside: Array) -> Array:
        """`nearest`; or if rounding defeats that, the last solution on the way from `inside`."""
        projected = self.nearest(point).point
        violated = self.violated(projected, SLACK)
        if not violated.any():
            return projected
        room = np.maximum(-self.rows.residual(inside)[violated], 0)
        share = (room / (room + self.rows.residual(projected)[violated])).min()
        return inside + share * (projected - inside)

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
            projected = projected + found.step
            if rows.violated(projected, slack)[touched].any():
                face = Equations(rows.matrix[touched], rows.values[touched])
                projected = face.nearest(projected)
        return Nearest(projected, multipliers)
