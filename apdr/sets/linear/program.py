"""Equations against a box, by HiGHS, refined until the answer holds to rounding.

HiGHS works to about 1e-7. So each round moves the origin to the last point and magnifies what is
still wrong there (Gleixner, Steffy and Wolter, INFORMS J. Comput. 28, 2016). Nothing here is a
proof: the caller checks each point and each combination of the equations.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from apdr.checks import Array
from apdr.rounding import EPS, TINY, power_of_two
from apdr.sets.linear.polishing import polished
from apdr.sets.linear.scaling import equilibration_scales
from apdr.sets.structures import Bounds

_ROUNDS = 12
_LARGEST_RESIDUAL = 1024  # in the units that HiGHS is given
FAR_BOUND = 1e6 * _LARGEST_RESIDUAL  # HiGHS might stop at such a bound, and lose all accuracy
_HIGHS_TOLERANCE = 1e-7
_NOISE = 1e-10  # of the largest multiplier


class Candidate(NamedTuple):
    """A point of the box; and if HiGHS found no solution, multipliers y that should show why.

    They should make <y, matrix @ x - values> positive throughout the box.
    """

    point: Array
    multipliers: Array | None


class LinearProgram:
    """matrix @ x = values within bounds, for a sparse matrix. There is no objective.

    Each equation may fail by its entry of `value_errors`, as in `Equations`.
    """

    def __init__(self, matrix: Any, values: Array, value_errors: Array, bounds: Bounds) -> None:
        from scipy.sparse import diags_array

        self._row_units, self._column_units = equilibration_scales(matrix)
        scaled = diags_array(1 / self._row_units) @ matrix @ diags_array(1 / self._column_units)
        self._matrix, self._values = scaled.tocsr(), values / self._row_units
        self._abs_matrix, self._value_errors = abs(self._matrix), value_errors / self._row_units
        self._lower, self._upper = np.array(bounds) * self._column_units

    def candidates(
        self, seconds_left: Callable[[], float] = lambda: math.inf
    ) -> Iterator[Candidate]:
        """Better and better ones, until rounding leaves nothing to improve."""
        point = np.clip(0.0, self._lower, self._upper)
        yield Candidate(point / self._column_units, self._impossible_equation())
        last_largest, multipliers = math.inf, None
        for attempt in range(_ROUNDS):
            residual = self._matrix @ point - self._values
            rounding = 2 * EPS * (self._abs_matrix @ np.abs(point) + np.abs(self._values))
            rounding += self._value_errors / 2 + TINY
            if (np.abs(residual) <= 2 * rounding).all():
                return
            largest = np.abs(residual)[np.abs(residual) > 2 * rounding].max()
            if multipliers is not None and largest > last_largest / 2:
                return  # there is no solution, and another round would only say so again
            last_largest, unit = largest, float(power_of_two(largest)) / _LARGEST_RESIDUAL
            limits = self._step_limits(point, unit)
            step, multipliers = None, None
            if attempt == 0:
                step = self._feasible_step(residual / unit, limits, seconds_left())
            if step is None:
                step, multipliers = self._least_violation(
                    residual / unit, rounding / unit, limits, seconds_left()
                )
            if step is None:
                return
            last, point = point, self._moved(point, step, unit, limits)
            if multipliers is not None:
                for version in self.versions(multipliers / self._row_units):
                    yield Candidate(point / self._column_units, version)
            else:
                free = (self._lower < point) & (point < self._upper)
                point = polished(self._matrix, self._values, point, free)
                point = np.clip(point, self._lower, self._upper)
                yield Candidate(point / self._column_units, None)
            if (point == last).all():
                return

    def _impossible_equation(self) -> Array | None:
        """Multipliers that pick out an equation which no point of the box satisfies, if any."""
        positive, negative = self._matrix.maximum(0), self._matrix.minimum(0)
        least = positive @ self._lower + negative @ self._upper
        greatest = positive @ self._upper + negative @ self._lower
        misses = np.clip(self._values, least, greatest) - self._values
        if not misses.any():
            return None
        multipliers, worst = np.zeros_like(misses), np.abs(misses).argmax()
        multipliers[worst] = np.sign(misses[worst])
        return multipliers

    def versions(self, multipliers: Array) -> Iterator[Array]:
        """Nearly right multipliers as they are; polished; and polished without the tiny ones."""
        yield multipliers
        scaled = multipliers * self._row_units
        yield self._polished_multipliers(scaled) / self._row_units
        tiny = np.abs(scaled) < _NOISE * np.abs(scaled).max()
        if scaled[tiny].any():
            yield self._polished_multipliers(np.where(tiny, 0, scaled)) / self._row_units

    def _polished_multipliers(self, multipliers: Array) -> Array:
        """Corrected so that the combined equation leaves out each unknown that it nearly does.

        It must also leave out one along which the box has no end on the side that matters.
        """
        normal = multipliers @ self._matrix
        magnitude = np.abs(multipliers) @ self._abs_matrix
        unbounded = np.isinf(np.where(normal > 0, self._lower, self._upper))
        left_out = np.flatnonzero(unbounded | (np.abs(normal) <= _HIGHS_TOLERANCE * magnitude))
        columns, every_row = self._matrix.T.tocsr()[left_out], np.ones(len(multipliers), bool)
        return polished(columns, np.zeros(len(left_out)), multipliers, every_row)

    def _step_limits(self, point: Array, unit: float) -> Array:
        """A row of two for each unknown. A far bound is dropped until a step has crossed it."""
        limits = (np.column_stack((self._lower, self._upper)) - point[:, None]) / unit
        return np.where(np.abs(limits) > FAR_BOUND, [-np.inf, np.inf], limits)

    def _moved(self, point: Array, step: Array, unit: float, limits: Array) -> Array:
        """A step to a bound lands on it exactly."""
        moved = np.clip(point + unit * step, self._lower, self._upper)
        moved = np.where(step <= limits[:, 0], self._lower, moved)
        return np.where(step >= limits[:, 1], self._upper, moved)

    def _feasible_step(self, residual: Array, limits: Array, seconds: float) -> Array | None:
        found = _highs(np.zeros(len(limits)), self._matrix, -residual, limits, seconds)
        return None if found is None else found.x

    def _least_violation(
        self, residual: Array, rounding: Array, limits: Array, seconds: float
    ) -> tuple[Array | None, Array | None]:
        """The step that breaks the equations least, in sum; and multipliers, if it breaks any.

        Each equation may miss by its `rounding` at no cost, since redundant ones disagree by that.
        """
        from scipy import sparse

        height, width = self._matrix.shape
        identity = sparse.eye_array(height, format="csc")
        loose = np.flatnonzero(rounding > _HIGHS_TOLERANCE)
        matrix = sparse.hstack((self._matrix, identity[:, loose], identity, -identity))
        costs = np.concatenate((np.zeros(width + len(loose)), np.ones(2 * height)))
        allowance = np.outer(np.minimum(rounding[loose], FAR_BOUND), [-1, 1])
        all_limits = np.vstack((limits, allowance, np.tile([0, np.inf], (2 * height, 1))))
        residual = np.where(rounding > FAR_BOUND, 0, residual)
        found = _highs(costs, matrix, -residual, all_limits, seconds)
        if found is None:
            return None, None
        return found.x[:width], -found.eqlin.marginals if found.fun > _HIGHS_TOLERANCE else None


def _highs(costs: Array, matrix: Any, values: Array, limits: Array, seconds: float) -> Any:
    """SciPy's result, or None if there is no solution or no time."""
    from scipy.optimize import linprog

    options = {"time_limit": seconds} if math.isfinite(seconds) else {}
    found = linprog(costs, A_eq=matrix, b_eq=values, bounds=limits, options=options)
    return found if found.status == 0 else None
