"""Two sets given by equations, bounds or an inequality: solve them together, or find why not."""

import math
from typing import Any

import numpy as np

from apdr.checks import Array
from apdr.rounding import EPS, norm
from apdr.sets.geometry import Geometry
from apdr.sets.linear.dense import equilibration_scales
from apdr.sets.linear.equations import DENSE_ENTRIES, Equations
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
    if state.try_planes(a, *planes):
        return
    for candidate in (a.anchor, b.anchor, point, y_a, y_b):
        if state.try_common_point(candidate):
            return


def affine_and_box(state: DecisionState, affine: Geometry) -> None:
    """Least squares within the bounds, then again with the bounds that were reached held fixed."""
    box = state.other(affine)
    equations, bounds = affine.structure(), box.structure()
    assert isinstance(equations, Equations)
    assert isinstance(bounds, Bounds)
    point, free = box.project(np.zeros_like(box.anchor)), bounds.lower < bounds.upper
    limited = np.isfinite(np.array(bounds)[:, free]).any()
    if limited and math.prod(equations.matrix.shape) <= DENSE_ENTRIES:
        point, multipliers = _bounded_least_squares(equations, bounds, point, free)
        free = (bounds.lower < point) & (point < bounds.upper)
    else:
        multipliers = None
    if free.any():
        rest = Equations(equations.matrix[:, free], -equations.residual(np.where(free, 0, point)))
        point[free] = rest.nearest(point[free])
        if multipliers is None:
            rough = np.where(equations.violated(point, 4 * EPS), equations.residual(point), 0)
            multipliers = rest.cancelling_multipliers(rough / rest.scales) * rest.scales
    point = box.project(point)
    projected = affine.project(point)
    state.record_pair(box, point, projected)
    if multipliers is None:
        multipliers = equations.residual(point)
    if state.try_planes(affine, equations.supporting_plane(multipliers)):
        return
    if not state.try_common_point(point):
        state.try_common_point(projected)


def _rows(s: Geometry) -> tuple[Any, Array]:
    structure = s.structure()
    if isinstance(structure, Inequality):
        return structure.normal[None], np.array([structure.level])
    assert isinstance(structure, Equations)
    return structure.matrix, structure.values


def _stacked(upper: Any, lower: Any) -> Any:
    from scipy import sparse

    if sparse.issparse(upper) or sparse.issparse(lower):
        return sparse.vstack((sparse.csr_array(upper), sparse.csr_array(lower)), format="csr")
    return np.vstack((upper, lower))


def _bounded_least_squares(
    equations: Equations, bounds: Bounds, base: Array, free: Any
) -> tuple[Array, Array]:
    """The best point of the box, and its residual, as multipliers of the equations.

    It is sought as a step from `base`, in units that suit the columns and the rows.
    """
    from scipy.optimize import lsq_linear

    matrix = equations.matrix[:, free]
    matrix = matrix if isinstance(matrix, np.ndarray) else matrix.toarray()
    rows, columns = equilibration_scales(matrix)
    matrix, right_side = matrix / columns / rows[:, None], -equations.residual(base) / rows
    length = norm(right_side) or 1.0
    low, high = ((bound - base)[free] * columns / length for bound in bounds)
    with np.errstate(invalid="ignore", divide="ignore"):  # it divides by steps of length 0
        found = lsq_linear(
            matrix, right_side / length, (low, high), "bvls", tol=EPS**2, max_iter=10 + 3 * len(low)
        )
    point = base.copy()
    point[free] = np.choose(
        found.active_mask.astype(int) + 1,
        (bounds.lower[free], base[free] + found.x * length / columns, bounds.upper[free]),
    )
    # The residual is orthogonal to the free columns, but rounding spoils its small entries.
    multipliers, free_columns = found.fun, matrix[:, found.active_mask == 0].T
    for _ in range(2):
        multipliers = multipliers - np.linalg.lstsq(free_columns, free_columns.dot(multipliers))[0]
    significant = np.abs(multipliers) > 4 * EPS * np.abs(multipliers).max()
    return point, np.where(significant, multipliers, 0) / rows
