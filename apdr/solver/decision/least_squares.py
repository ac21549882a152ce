"""Two sets given by equations, known entries or an inequality: solve them together."""

from typing import Any

import numpy as np

from apdr.checks import Array, is_sparse
from apdr.rounding import EPS
from apdr.sets.geometry import Geometry
from apdr.sets.linear.equations import Equations
from apdr.sets.structures import Bounds, Inequality
from apdr.solver.decision.state import DecisionState


def two_affine_sets(state: DecisionState) -> None:
    """Stack the equations. A half-space counts as its edge, once neither anchor is in both sets."""
    a, b = state.a, state.b
    (rows_a, values_a), (rows_b, values_b) = _rows(a), _rows(b)
    both = Equations(_stacked(rows_a, rows_b), np.concatenate((values_a, values_b)))
    point = both.nearest(a.anchor)
    rough = np.where(both.violated(point, 4 * EPS), both.residual(point), 0)
    multipliers = both.cancelling_multipliers(rough) * both.scales
    planes = []
    for s, part in zip((a, b), np.split(multipliers, [len(values_a)]), strict=True):
        structure = s.structure()
        if isinstance(structure, Equations):
            planes.append(structure.supporting_plane(part))
        else:
            planes.append(s.supporting_plane(point))
    y_a, y_b = a.project(point), b.project(point)
    state.record_pair(a, y_a, y_b)
    state.try_planes(a, *planes)
    for candidate in (a.anchor, b.anchor, point, y_a, y_b):
        state.try_common_point(candidate)


def affine_and_known_entries(state: DecisionState) -> None:
    """Solve the equations for the entries that are free. Each of the others has one value."""
    affine, equations = state.having(Equations)
    known, bounds = state.having(Bounds)
    point, free = known.project(np.zeros_like(known.anchor)), bounds.lower < bounds.upper
    multipliers = equations.residual(point)
    if free.any():
        rest = Equations(equations.matrix[:, free], -equations.residual(point))
        point[free] = rest.nearest(point[free])
        rough = np.where(equations.violated(point, 4 * EPS), equations.residual(point), 0)
        multipliers = rest.cancelling_multipliers(rough / rest.scales) * rest.scales
    projected = affine.project(point)
    state.record_pair(known, point, projected)
    state.try_planes(affine, equations.supporting_plane(multipliers))
    state.try_common_point(point)
    state.try_common_point(projected)


def _rows(s: Geometry) -> tuple[Any, Array]:
    structure = s.structure()
    if isinstance(structure, Inequality):
        return structure.normal[None], np.array([structure.level])
    assert isinstance(structure, Equations)
    return structure.matrix, structure.values


def _stacked(upper: Any, lower: Any) -> Any:
    if not is_sparse(upper) and not is_sparse(lower):
        return np.vstack((upper, lower))
    from scipy import sparse

    return sparse.vstack((sparse.csr_array(upper), sparse.csr_array(lower)), format="csr")
