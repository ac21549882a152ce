"""Two small sets given by equations, inequalities or bounds, in exact arithmetic.

HiGHS takes rows that are nearly parallel for parallel, and projections crawl between them.
"""

import numpy as np

from apdr.checks import Array
from apdr.rounding import SLACK
from apdr.sets.geometry import Geometry
from apdr.sets.linear.equations import Equations, dense
from apdr.sets.linear.exact import ExactSystem
from apdr.sets.linear.inequalities import Inequalities
from apdr.sets.structures import Bounds, Inequality
from apdr.solver.decision.state import DecisionState

# In the search for the nearest pair, a move of both points counts as this much shorter than it is.
_DISCOUNT = 2.0**64
_NOISE = 1e-25  # of the largest multiplier: one below this comes of that discount being finite


def _as_inequalities(s: Geometry) -> Equations:
    """Dense rows, each of which is at most its value. An equation makes two, and a bound one."""
    structure, errors = s.structure(), None
    match structure:
        case Inequalities(rows=rows):
            matrix, values, errors = dense(rows.matrix), rows.values, rows.value_errors
        case Equations():
            matrix = np.vstack((dense(structure.matrix), -dense(structure.matrix)))
            values = np.concatenate((structure.values, -structure.values))
            errors = np.tile(structure.value_errors, 2)
        case Inequality(normal, level):
            matrix, values = normal[None], np.array([level])
        case _:
            assert isinstance(structure, Bounds)
            ends = np.concatenate((structure.upper, -structure.lower))
            identity, stated = np.eye(s.anchor.size), np.isfinite(ends)
            matrix, values = np.vstack((identity, -identity))[stated], ends[stated]
    rows = Equations(matrix, values)
    if errors is not None:
        rows.value_errors += errors * rows.scales
    return rows


class ExactPair:
    """The state's two sets, which are both `LINEAR`. Its `proofs` still judge what is found."""

    def __init__(self, state: DecisionState) -> None:
        self._state = state
        self._a, self._b = _as_inequalities(state.a), _as_inequalities(state.b)
        self._values = np.concatenate((self._a.values, self._b.values))

    def try_intersection(self) -> None:
        """The common point nearest to the origin, or the multipliers that show there is none."""
        system = ExactSystem(np.vstack((self._a.matrix, self._b.matrix)), self._values)
        found = system.nearest([0.0] * self._state.a.anchor.size)
        if found is None:
            return
        if found.point is None:
            self._try_multipliers(found.multipliers)
        else:
            self._state.try_common_point(found.point)

    def try_nearest_pair(self) -> None:
        """With y_A = discount * u and y_B = y_A + v, it is the (u, v) nearest to (its start, 0)."""
        state, a, b = self._state, self._a.matrix, self._b.matrix
        matrix = np.block([[_DISCOUNT * a, np.zeros_like(a)], [_DISCOUNT * b, b]])
        start = np.append(state.proofs.nearest[0] / _DISCOUNT, np.zeros(a.shape[1]))
        found = ExactSystem(matrix, self._values).nearest(start.tolist())
        if found is None or found.point is None:
            return
        u, v = np.split(found.point, 2)
        y_a, y_b = state.a.project(_DISCOUNT * u), state.b.project(_DISCOUNT * u + v)
        if state.a.contains(y_a, SLACK) and state.b.contains(y_b, SLACK):
            state.record_pair(state.a, y_a, y_b)
        is_noise = found.multipliers < _NOISE * found.multipliers.max()
        self._try_multipliers(np.where(is_noise, 0, found.multipliers))

    def _try_multipliers(self, multipliers: Array) -> None:
        for_a, for_b = np.split(multipliers / (multipliers.max() or 1), [len(self._a.values)])
        planes = self._a.supporting_plane(for_a), self._b.supporting_plane(for_b)
        self._state.try_planes(self._state.a, *planes)
