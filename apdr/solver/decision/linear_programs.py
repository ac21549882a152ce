"""Two sets given by equations, inequalities or bounds: HiGHS finds a proof, and `Proofs` judges."""

import numpy as np

from apdr.checks import Array
from apdr.rounding import SLACK
from apdr.sets.geometry import Geometry
from apdr.sets.linear.equations import Equations
from apdr.sets.linear.exact import LARGEST_RANK
from apdr.sets.linear.inequalities import Inequalities
from apdr.sets.linear.least_distance import needs_interior_point
from apdr.sets.linear.stacked import StackedProgram, System, rows_of
from apdr.sets.structures import Bounds, Inequality
from apdr.solver.decision.exact_pair import ExactPair
from apdr.solver.decision.state import DecisionState

LINEAR = (Bounds, Equations, Inequalities, Inequality)


class LinearPair:
    """The state's two sets as one program. Both are `LINEAR`, and at most one is a box."""

    def __init__(self, state: DecisionState) -> None:
        self._state, bounds = state, None
        self.sets: list[Geometry] = []  # those that are not a box
        self.systems: list[System] = []
        for s in (state.a, state.b):
            structure = s.structure()
            if isinstance(structure, Inequality):
                structure = Inequalities(structure.normal[None], np.array([structure.level]))
            if isinstance(structure, Bounds):
                bounds = structure
            else:
                assert isinstance(structure, System)
                self.sets.append(s)
                self.systems.append(structure)
        self.program = StackedProgram(self.systems, bounds)

    def try_multipliers(self, multipliers: list[Array]) -> None:
        """Try the planes that they make of each set's rows."""
        planes = map(Equations.supporting_plane, map(rows_of, self.systems), multipliers)
        self._state.try_planes(self.sets[0], *planes)


def linear_program(state: DecisionState) -> None:
    """Try each of the program's candidates; and if those fail on a small one, its exact answer."""
    pair = LinearPair(state)
    for point, multipliers in pair.program.candidates(state.seconds_left):
        state.steps += 1
        if multipliers is not None:
            pair.try_multipliers(multipliers)
        if state.try_common_point(point):
            break
    if not state.proofs.found and point.size <= LARGEST_RANK:
        state.seconds_left()
        ExactPair(state).try_intersection()
    if state.proofs.point is not None:
        return
    s, system = pair.sets[0], pair.systems[0]
    is_costly = isinstance(system, Inequalities) and needs_interior_point(system.rows.matrix)
    if state.proofs.found and is_costly:
        return  # a nearer pair is not worth many times the proof's cost
    other = state.other(s).project(point)
    own = s.project(other)
    if s.contains(own, SLACK):
        state.record_pair(s, own, other)
        state.try_common_point(own)
