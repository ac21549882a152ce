"""Narrow the bounds on a distance, by projections and by the point of least norm in A - B."""

from itertools import islice

import numpy as np

from apdr.checks import Array
from apdr.inner.least_norm import LeastNorm
from apdr.rounding import EPS, norm
from apdr.sets.linear.exact import LARGEST_RANK
from apdr.solver.decision.exact_pair import ExactPair
from apdr.solver.decision.linear_programs import LINEAR
from apdr.solver.decision.state import DecisionState
from apdr.solver.decision.table import FEW_DIMENSIONS
from apdr.solver.distance.difference import Difference
from apdr.solver.distance.lower_bounds import try_normal
from apdr.solver.result import StopReason

_ALTERNATIONS = 5000
_STEPS_BETWEEN_TRIALS = 20
_ROUNDING_GROWTH = 1000  # the most that a separator and a search make of the points' rounding
_WORK = 1e9  # Wolfe's steps, times the numbers in the atoms that it may keep


def _wolfe_budget(dimension: int) -> int:
    return int(min(2000 + 100 * dimension, max(_WORK / dimension**2, 200)))


class Narrowing:
    """Goes on from what `decide` has found. As there, only the state's `proofs` give bounds."""

    def __init__(self, state: DecisionState, accuracy: float) -> None:
        self._state, self._accuracy = state, accuracy
        self._difference = Difference(state)

    @property
    def upper(self) -> float:
        """The nearest pair's distance, plus the rounding by which they may be off their sets."""
        return float(self._state.proofs.upper + self._rounding())

    def _rounding(self) -> float:
        proofs = self._state.proofs
        y_a, y_b = proofs.nearest
        magnitude = np.abs(y_a) + np.abs(y_b) + self._difference.half_widths
        rounding = proofs.slack * np.abs(y_a - y_b).dot(magnitude) / (proofs.upper or 1)
        # Where rows meet at a small angle, their rounding moves the corner by far more.
        for plane, point in zip(proofs.separator_planes, proofs.nearest, strict=True):
            if plane is not None:
                rounding += np.sum(plane.roundoff * np.abs(point))
        return rounding

    def _is_accurate(self) -> bool:
        return self._state.proofs.lower >= (1 - self._accuracy) * self.upper

    def run(self) -> StopReason:
        """Until the bounds agree, or rounding or the budget ends the search."""
        stop: StopReason = "proof"
        if not self._is_accurate() and self._is_small_and_linear():
            self._state.method = "least_distance"
            self._state.steps += 1
            ExactPair(self._state).try_nearest_pair()
            self._difference.pair = self._state.proofs.nearest
            if self._is_at_rounding():
                stop = "rounding"
        if not self._is_accurate() and stop != "rounding" and self._projections_are_quicker():
            stop = self._by_projections()
            if stop == "rounding" and not self._is_at_rounding():
                stop = "methods"
        if not self._is_accurate() and stop != "rounding":
            stop = self._by_wolfe()
        if self._is_accurate():
            return "proof"
        return "methods" if stop == "rounding" and not self._is_at_rounding() else stop

    def _is_at_rounding(self) -> bool:
        """Whether rounding could account for what is left between the bounds."""
        proofs = self._state.proofs
        size = sum(map(norm, (*proofs.nearest, self._difference.half_widths)))
        rounding = max(self._rounding(), proofs.slack * size)
        return proofs.upper - proofs.lower <= _ROUNDING_GROWTH * rounding

    def _is_small_and_linear(self) -> bool:
        a, b = self._state.a, self._state.b
        is_linear = all(isinstance(s.structure(), LINEAR) for s in (a, b))
        return is_linear and 2 * a.anchor.size <= LARGEST_RANK

    def _projections_are_quicker(self) -> bool:
        a, b = self._difference.a, self._difference.b
        both_project = all(s.has_projection and not s.projects_by_oracle for s in (a, b))
        return both_project and a.anchor.size > FEW_DIMENSIONS

    def _by_projections(self) -> StopReason:
        """Alternating projections are gradient steps on the squared distance: add momentum.

        It restarts whenever it points uphill (O'Donoghue and Candes, Found. Comput. Math. 15).
        """
        state, difference = self._state, self._difference
        state.method = "ap"
        y_a = ahead = difference.pair[0]
        since_restart = 0
        for steps in range(1, _ALTERNATIONS + 1):
            state.steps += 1
            last, y_a = y_a, difference.a.project(difference.b.project(ahead))
            at_rest = norm(y_a - ahead) <= 4 * EPS * norm(y_a)
            since_restart = 0 if (ahead - y_a).dot(y_a - last) > 0 else since_restart + 1
            ahead = y_a + since_restart / (since_restart + 3) * (y_a - last)
            if at_rest or steps % _STEPS_BETWEEN_TRIALS == 0:
                y_b = difference.b.project(y_a)
                self._record(y_a, y_b)
                self._try_direction(y_a - y_b)
                if at_rest or self._is_accurate():
                    return "rounding"
        return "max_oracle_calls"

    def _by_wolfe(self) -> StopReason:
        state, difference = self._state, self._difference
        state.method = "wolfe"
        first = difference.atom_of(*state.proofs.nearest)
        use_dual = difference.may_be_curved and difference.has_true_oracle
        nearest = LeastNorm(difference.atom, first, difference.length, use_dual=use_dual)
        budget, steps, upper = _wolfe_budget(first.vector.size), 0, norm(first.vector)
        for steps, (direction, atom) in enumerate(islice(nearest.search(), budget), start=1):
            state.steps += 1
            last_upper, upper = upper, norm(nearest.point)
            gap = upper - direction.dot(atom.vector) / norm(direction)
            if not difference.has_true_oracle:  # its answer bounds nothing, so progress counts too
                gap += last_upper - upper
                if gap > self._rounding() and (nearest.point == atom.vector).all():
                    difference.reach_farther()
            at_rounding = gap <= self._rounding() / 8
            is_due = at_rounding or gap <= self._accuracy * upper or steps.bit_count() == 1
            if is_due or not difference.has_true_oracle:
                self._record(nearest.mixed(0), nearest.mixed(1))
            if is_due:
                try_normal(state, difference, -direction, atom)
            if at_rounding or self._is_accurate():
                break
        self._record(nearest.mixed(0), nearest.mixed(1))
        self._try_direction(nearest.direction)
        return "max_oracle_calls" if steps == budget else "rounding"

    def _record(self, y_a: Array, y_b: Array) -> None:
        y_a, y_b = self._difference.move_to(y_a, y_b)
        self._state.record_pair(self._state.a, y_a, y_b)

    def _try_direction(self, from_b_to_a: Array) -> None:
        if from_b_to_a.any() and not self._is_accurate():
            try_normal(self._state, self._difference, -from_b_to_a)
