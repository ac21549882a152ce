"""The solutions of a linear system."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.rounding import EPS, SLACK, without_noise
from apdr.sets.base import ConvexSet, frozen
from apdr.sets.linear.equations import Equations, flat_rows
from apdr.sets.structures import SupportingPlane


class AffineSet(ConvexSet):
    """The set of x with <matrix[i], x> = values[i] for every i.

    It is unbounded, so it has no oracle and is always projected exactly. When the equations
    only fix some entries, `KnownEntries` is far cheaper.

    Parameters
    ----------
    matrix : one equation in each row, shaped like x. Rows may depend on each other. A sparse
        matrix of SciPy's stays sparse.
    values : one number for each row.
    """

    _parameters = ("matrix", "values")
    _has_lmo = False

    def __init__(self, matrix: Any, values: ArrayLike) -> None:
        self.matrix = frozen(checks.dense_or_sparse("matrix", matrix, may_lack_rows=True))
        if self.matrix.ndim < 2:
            raise ValueError(f"matrix must hold an equation in each row, not {self.matrix.shape}")
        count, *shape = self.matrix.shape
        self.values = frozen(checks.one_for_each_row("values", values, count))
        self._equations = equations = Equations(*flat_rows(self.matrix, self.values))
        anchor = equations.nearest(np.zeros(equations.matrix.shape[1]))
        residual, magnitude = equations.residual(anchor), equations.magnitude(anchor)
        allowed = SLACK * max(equations.matrix.shape) * magnitude + EPS * np.median(magnitude)
        allowed += equations.value_errors
        wrong = np.flatnonzero(np.abs(residual) > allowed)
        if wrong.size:
            raise ValueError(
                f"values contradict each other, or nearly: matrix @ x = values has no solution "
                f"within rounding, and fails in row {wrong[0]}"
            )
        equations.value_errors += np.where(equations.violated(anchor, 4 * EPS), np.abs(residual), 0)
        super().__init__(checks.array("the solution", anchor).reshape(shape), 0.0, np.inf)

    def _structure(self) -> Equations:
        return self._equations

    def _shifted(self, vector: Array) -> "AffineSet":
        rows = self.matrix.reshape(len(self.values), self._anchor.size)
        try:
            return AffineSet(self.matrix, self.values + rows @ vector.ravel())
        except ValueError:  # a shift towards 0 leaves rows that repeat others with their old errors
            return AffineSet(self.matrix, rows @ (self._anchor + vector.ravel()))

    def _scaled(self, factor: float) -> "AffineSet":
        return AffineSet(self.matrix, factor * self.values)

    def _project(self, point: Array) -> Array:
        return self._equations.nearest(point)

    def _contains(self, point: Array, slack: float) -> bool:
        return not self._equations.violated(point, slack).any()

    @cached_property
    def _planes_by_side(self) -> dict[float, SupportingPlane | None]:
        """One equation has just two supporting planes, and a run asks for them at every step."""
        return {side: self._equations.supporting_plane(np.array([side])) for side in (1.0, -1.0)}

    def _supporting_plane(self, outside: Array) -> SupportingPlane | None:
        if len(self._equations.values) == 1:
            side = np.sign(self._equations.residual(outside)[0])
            return self._planes_by_side.get(side)
        inverse = self._equations.inverse
        away = inverse.step(self._equations.residual(outside))
        return self._equations.supporting_plane(without_noise(inverse.multipliers(away)))
