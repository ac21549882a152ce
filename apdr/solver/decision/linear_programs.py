"""Equations against a box: HiGHS finds a point or a separator, and `Proofs` judges it."""

from apdr.rounding import SLACK
from apdr.sets.geometry import Geometry
from apdr.sets.linear.equations import Equations
from apdr.sets.linear.program import LinearProgram
from apdr.sets.structures import Bounds
from apdr.solver.decision.state import DecisionState


def affine_and_box(state: DecisionState, affine: Geometry) -> None:
    """Try each of the linear program's candidates."""
    from scipy.sparse import csr_array

    box = state.other(affine)
    equations, bounds = affine.structure(), box.structure()
    assert isinstance(equations, Equations)
    assert isinstance(bounds, Bounds)
    program = LinearProgram(
        csr_array(equations.matrix), equations.values, equations.value_errors, bounds
    )
    for point, multipliers in program.candidates(state.seconds_left):
        state.steps += 1
        if multipliers is not None:
            state.try_planes(affine, equations.supporting_plane(multipliers))
        if state.try_common_point(point):
            break
    if state.proofs.point is None:
        projected = affine.project(point)
        if affine.contains(projected, SLACK):
            state.record_pair(box, point, projected)
            state.try_common_point(projected)
