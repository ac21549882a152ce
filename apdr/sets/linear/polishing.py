"""Correct a nearly right solution until each equation holds to the rounding of its own terms."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.rounding import EPS, TINY

_ROUNDS = 4
_DAMPING = 1e-10  # lets equations repeat, and unknowns outnumber them
_NOISE = 1e-6  # an unknown that shrinks to this share of itself should have been 0


def polished(matrix: Any, values: Array, guess: Array, free: NDArray[np.bool_]) -> Array:
    """Least squares on the relative errors of the equations, by relative changes of the unknowns.

    So the answer does not depend on the units of either. Only `free` unknowns that are not 0
    change. The matrix is a CSR array. If there is no solution nearby, some equations stay broken.
    """
    from scipy import sparse

    solution, abs_matrix = guess.copy(), abs(matrix)
    for _ in range(_ROUNDS):
        magnitude = abs_matrix @ np.abs(solution) + np.abs(values)
        rows, columns = np.flatnonzero(magnitude > TINY), np.flatnonzero(free & (solution != 0))
        errors = (matrix @ solution - values)[rows] / magnitude[rows]
        if not columns.size or (np.abs(errors) <= 4 * EPS).all():
            break
        shares = sparse.diags_array(1 / magnitude[rows]) @ matrix[rows][:, columns]
        changes = _damped_least_squares(shares @ sparse.diags_array(solution[columns]), errors)
        solution[columns] -= changes * solution[columns]
        solution[columns[np.abs(1 - changes) <= _NOISE]] = 0
    return solution


def _damped_least_squares(matrix: Any, right_side: Array) -> Array:
    """By the augmented system, which unlike the normal equations keeps the condition number."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    height, width = matrix.shape
    blocks = [
        [_DAMPING * sparse.eye_array(height), matrix],
        [matrix.T, -_DAMPING * sparse.eye_array(width)],
    ]
    factors = splu(sparse.block_array(blocks, format="csc"))
    return factors.solve(np.concatenate((right_side, np.zeros(width))))[height:]
