"""The solutions of a system of linear inequalities."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.rounding import SLACK, power_of_two, proof_slack
from apdr.sets.base import ConvexSet, frozen, warn_of_inaccuracy
from apdr.sets.linear.bounded import BoundedInequalities
from apdr.sets.linear.computed_zeros import without_computed_zeros
from apdr.sets.linear.equations import flat_rows
from apdr.sets.linear.inequalities import Inequalities
from apdr.sets.linear.least_distance import needs_interior_point
from apdr.sets.linear.maximum import Unbounded
from apdr.sets.linear.stacked import StackedProgram
from apdr.sets.structures import SupportingPlane
from apdr.sets.sums.term_sum import TermSum
from apdr.sets.sums.terms import BoundedSet, Image

_LISTED_ROWS = 8


def _some_solution(inequalities: Inequalities) -> Array:
    """By a projection if that is quick, or else by HiGHS. If there is none, name the rows."""
    point = np.zeros(inequalities.rows.matrix.shape[1])
    if not needs_interior_point(inequalities.rows.matrix):
        point = inequalities.nearest(point).point
    if not inequalities.violated(point, SLACK).any():
        return point
    rows = []
    for point, multipliers in StackedProgram([inequalities]).candidates():
        if not inequalities.violated(point, SLACK).any():
            return point
        if multipliers is not None:
            rows = np.flatnonzero(multipliers[0]).tolist()
    listed = ", ".join(map(str, rows[:_LISTED_ROWS])) + (", …" if rows[_LISTED_ROWS:] else "")
    where = f"; see {'row' if len(rows) == 1 else 'rows'} {listed}" if rows else ""
    raise ValueError(f"this Polyhedron is empty: normals @ x <= offsets has no solution{where}")


class Polyhedron(ConvexSet):
    """The set of x with <normals[i], x> <= offsets[i] for every i. It may be unbounded.

    The solver always projects onto it exactly. If it is bounded, its oracle serves sums.

    Parameters
    ----------
    normals : one in each row, shaped like x. A sparse matrix of SciPy's stays sparse.
    offsets : one number for each row. An infinite one leaves its row out.
    """

    _parameters = ("normals", "offsets")
    _has_lmo = False

    def __init__(self, normals: Any, offsets: ArrayLike) -> None:
        self.normals = frozen(checks.dense_or_sparse("normals", normals, may_lack_rows=True))
        if self.normals.ndim < 2:
            raise ValueError(f"normals must hold a normal in each row, not {self.normals.shape}")
        count, *shape = self.normals.shape
        self.offsets = frozen(checks.numbers("offsets", offsets))
        left_out = self.offsets > checks.LARGEST
        values = checks.one_for_each_row("offsets", np.where(left_out, 0, self.offsets), count)
        matrix, values = flat_rows(self.normals, values)
        self._matrix = matrix = without_computed_zeros(matrix, values)
        if left_out.any():
            matrix = matrix * ~left_out[:, None]
        self._inequalities = inequalities = Inequalities(matrix, values)
        anchor = _some_solution(inequalities)
        # Rows that leave no interior may contradict each other by the user's rounding.
        excess = np.where(
            inequalities.violated(anchor, proof_slack(anchor.size) / 2),
            inequalities.rows.residual(anchor),
            0,
        )
        inequalities.rows.value_errors += excess
        super().__init__(checks.array("the solution", anchor).reshape(shape), 0.0, np.inf)

    def lmo(self, direction: ArrayLike) -> Array:
        """As for any bounded set. It costs a linear program, and the first call two a dimension."""
        flat = self._flat("direction", direction)
        found = self._bounded.farthest(-flat / power_of_two(np.abs(flat).max()))
        if not found.is_accurate:
            warn_of_inaccuracy(self, "lowest along the direction")
        return self._shaped(found.point)

    def project(self, point: ArrayLike) -> Array:
        """As for any set. It warns if the answer is not known to be the nearest."""
        found = self._inequalities.project(self._flat("point", point), self._anchor)
        if not found.is_accurate:
            warn_of_inaccuracy(self, "nearest")
        return self._shaped(found.point)

    def _structure(self) -> Inequalities:
        return self._inequalities

    def _project(self, point: Array) -> Array:
        return self._inequalities.project(point, self._anchor).point

    def _contains(self, point: Array, slack: float) -> bool:
        return not self._inequalities.violated(point, slack).any()

    def _supporting_plane(self, outside: Array) -> SupportingPlane | None:
        return self._inequalities.supporting_plane(outside)

    def _shifted(self, vector: Array) -> "Polyhedron":
        offsets = self.offsets + self._matrix @ vector.ravel()
        try:
            return Polyhedron(self._normals_as_read, offsets)
        except ValueError:  # a shift towards 0 can leave a flat set's rows at odds by rounding
            inside = self._matrix @ (self._anchor + vector.ravel())
            return Polyhedron(self._normals_as_read, np.maximum(offsets, inside))

    def _scaled(self, factor: float) -> "Polyhedron":
        normals = self._normals_as_read
        return Polyhedron(normals if factor > 0 else -normals, abs(factor) * self.offsets)

    @property
    def _normals_as_read(self) -> Any:
        return self._matrix[: len(self.offsets)].reshape(self.normals.shape)

    @cached_property
    def _bounded(self) -> BoundedInequalities:
        try:
            return BoundedInequalities(self._inequalities, self._anchor)
        except Unbounded:
            raise TypeError(
                "this Polyhedron is unbounded, or so nearly that rounding hides its end, "
                "so it has no linear oracle, sum or image"
            ) from None

    def _as_sum(self) -> TermSum:
        bounded = self._bounded
        source = BoundedSet(bounded.lmo, bounded.support, self._anchor, bounded.widths, True)
        return TermSum.of(np.zeros_like(self._anchor), Image(source))
