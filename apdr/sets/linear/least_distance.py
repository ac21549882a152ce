"""The shortest z with matrix @ z <= values, to some digits, for rows whose length is about 1."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array, is_sparse
from apdr.rounding import EPS, SLACK
from apdr.sets.linear.equations import Equations, dense

_DENSE_COLUMNS = 300  # a sparse matrix with more goes to the interior-point method
_FIRST_ROWS = 50  # and one for each column: so many join the working set at a time
_RESCALINGS = 3
_CORRECTIONS = 6
_FAR_ROW = 1e4  # times the largest violation


class LeastDistance(NamedTuple):
    """z, and multipliers y >= 0 with z = -y @ matrix. They are 0 in rows that z does not touch."""

    step: Array
    multipliers: Array


Solver = Callable[[Any, Array], LeastDistance | None]


def needs_interior_point(matrix: Any) -> bool:
    """Whether the matrix is too large to be solved as a dense one."""
    return is_sparse(matrix) and matrix.shape[1] > _DENSE_COLUMNS


def least_distance(matrix: Any, values: Array) -> LeastDistance | None:
    """None if the inequalities contradict each other, or are too ill-conditioned."""
    if values.min() >= 0:
        return LeastDistance(np.zeros(matrix.shape[1]), np.zeros_like(values))
    if needs_interior_point(matrix):
        # A huge bound would stall that method, so a far row waits until it is broken.
        near = values < _FAR_ROW * -values.min()
        return _by_working_set(_by_interior_point, matrix, values, near, len(values))
    batch, most_broken = _FIRST_ROWS + 2 * matrix.shape[1], np.zeros(len(values), bool)
    most_broken[np.argsort(values)[:batch]] = True
    return _by_working_set(_by_nnls, matrix, values, most_broken, batch)


def _by_working_set(
    solve: Solver, matrix: Any, values: Array, working: NDArray[np.bool_], batch: int
) -> LeastDistance | None:
    """Solve for the working rows, and add a batch of those that the answer breaks, until none."""
    while found := solve(matrix[working], values[working]):
        excess = np.where(working, 0, matrix @ found.step - values)
        if excess.max() <= 0:
            multipliers = np.zeros_like(values)
            multipliers[working] = found.multipliers
            return LeastDistance(found.step, multipliers)
        worst = np.argsort(-excess)[:batch]
        working[worst[excess[worst] > 0]] = True
    return None


def _by_nnls(matrix: Any, values: Array) -> LeastDistance | None:
    """Lawson and Hanson, Solving Least Squares Problems, chapter 23.

    It is accurate when the answer's length is about 1, so the unit is changed until it is.
    """
    from scipy.optimize import nnls

    matrix = dense(matrix)
    unit, target = -values.min(), np.append(np.zeros(matrix.shape[1]), 1)
    for _ in range(_RESCALINGS):
        system = -np.vstack((matrix.T, values / unit))
        lengths = np.maximum(np.abs(system[-1]), 1)  # a far row must not outweigh the others
        try:
            weights, misfit = nnls(system / lengths, target, maxiter=10 * sum(system.shape))
        except RuntimeError:  # rounding has made it cycle
            return None
        if misfit > 1e-3:  # it is 1 / sqrt(1 + |z|^2)
            multipliers = weights / lengths * (unit / misfit**2)
            return LeastDistance(-multipliers.dot(matrix), multipliers)
        unit /= max(misfit, EPS**0.25)
    return None


def _by_interior_point(matrix: Any, values: Array) -> LeastDistance | None:
    import clarabel
    from scipy import sparse

    (height, width), unit = matrix.shape, -values.min()
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-12
    objective = sparse.csc_matrix(sparse.eye_array(width)), np.zeros(width)
    constraints = sparse.csc_matrix(matrix), values / unit, [clarabel.NonnegativeConeT(height)]
    found = clarabel.DefaultSolver(*objective, *constraints, settings).solve()
    if found.status not in (clarabel.SolverStatus.Solved, clarabel.SolverStatus.AlmostSolved):
        return None
    multipliers = np.where(np.greater(found.z, found.s), found.z, 0)
    rough = LeastDistance(unit * np.array(found.x), unit * multipliers)
    return _with_corrected_rows(matrix, values, rough) or rough


def _with_corrected_rows(matrix: Any, values: Array, rough: LeastDistance) -> LeastDistance | None:
    """An interior point mistakes rows that the answer barely touches or barely misses.

    So solve the touched rows as equations, drop those that pull, add those that break, and repeat.
    """
    touched = rough.multipliers > 0
    for _ in range(_CORRECTIONS):
        if not touched.any():
            break
        face = Equations(matrix[touched], values[touched])
        step, multipliers = face.nearest(np.zeros_like(rough.step)), rough.multipliers * touched
        for _ in range(2):
            left = step + multipliers @ matrix
            multipliers[touched] -= face.inverse.multipliers(left) * face.scales
        breaks = matrix @ step - values > SLACK * np.abs(step).max()
        pulls = multipliers < -SLACK * multipliers.max()
        if not breaks.any() and not pulls.any():
            return LeastDistance(step, np.maximum(multipliers, 0))
        touched = (touched & ~pulls) | breaks
    return None
