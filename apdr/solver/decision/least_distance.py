"""A polyhedron and an ellipsoid: where the ellipsoid is the unit ball, one projection decides."""

import numpy as np

from apdr.rounding import SLACK, norm, without_underflow
from apdr.sets.linear.inequalities import Inequalities
from apdr.sets.structures import Quadric
from apdr.solver.decision.state import DecisionState


def polyhedron_and_quadric(state: DecisionState) -> None:
    """With x = centre + root @ z, find the shortest z that satisfies the inequalities."""
    polyhedron, inequalities = state.having(Inequalities)
    ellipsoid, quadric = state.having(Quadric)
    rows, center, root = inequalities.rows, ellipsoid.anchor, quadric.root
    matrix = rows.matrix @ root if np.ndim(root) else rows.matrix * root
    # Opposite rows that make an equation must not contradict each other by rounding.
    room = rows.value_errors - rows.residual(center)
    on_ball = Inequalities(matrix, room)
    on_ball.rows.value_errors += (
        state.proofs.slack / 2 * rows.magnitude(center) * on_ball.rows.scales
    )
    state.count("project")
    state.steps += 1
    z, multipliers, _ = on_ball.nearest(np.zeros_like(center))
    offset = np.dot(root, z)
    point = without_underflow(center + offset)
    if norm(z) > 1:
        state.try_planes(polyhedron, rows.supporting_plane(multipliers * on_ball.rows.scales))
    if not state.try_common_point(point):  # the change of variables has added rounding
        point = polyhedron.project(point)
        state.try_common_point(point)
    if polyhedron.contains(point, SLACK):
        state.record_pair(polyhedron, point, center + offset / max(norm(z), 1))
