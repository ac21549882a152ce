"""What is done with a QR factorisation: by NumPy in the plane, and by SciPy when it is larger.

So a scene needs no SciPy. The choice depends on the size alone, so that a run does not depend on
what is installed.
"""

import math

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array

_PLANE = 2
_MOST_ROWS = _PLANE + 1  # a corral adds a row to its points' coordinates


def pivot_order(matrix: Array) -> NDArray[np.intp]:
    """The order of the columns in which each is the farthest from the span of those before it."""
    if max(matrix.shape) > _PLANE:
        from scipy.linalg import qr

        return qr(matrix, mode="r", pivoting=True)[1]
    return np.argsort(-np.linalg.norm(matrix, axis=0), kind="stable")


def pivoted_qr(matrix: Array) -> tuple[Array, Array, NDArray[np.intp]]:
    """Q and R for the columns in their `pivot_order`, and that order."""
    if max(matrix.shape) > _PLANE:
        from scipy.linalg import qr

        return qr(matrix, mode="economic", pivoting=True)
    order = pivot_order(matrix)
    return *np.linalg.qr(matrix[:, order]), order


def without_column(q: Array, r: Array, index: int) -> tuple[Array, Array]:
    """The factors of the same matrix less one column. Givens rotations keep R triangular."""
    if len(q) > _MOST_ROWS:
        from scipy.linalg import qr_delete

        q, r = qr_delete(q, r, index, which="col", check_finite=False)
        return q[:, : r.shape[1]], r[: r.shape[1]]
    q, r = q.copy(), np.concatenate((r[:, :index], r[:, index + 1 :]), axis=1)
    for i in range(index, r.shape[1]):
        top, below = r[i : i + 2, i].tolist()
        length = math.copysign(math.sqrt(top * top + below * below), top)
        cos, sin = top / length, below / length
        rotation = np.array([[cos, sin], [-sin, cos]])
        r[i : i + 2] = rotation.dot(r[i : i + 2])
        r[i : i + 2, i] = length, 0
        q[:, i : i + 2] = q[:, i : i + 2].dot(rotation.T)
    return q[:, :-1], r[:-1]


def back_substitute(q: Array, r: Array, right_side: Array) -> Array:
    """The solution of r @ x = right_side, a vector or a matrix. Q only gives the size."""
    if len(q) <= _MOST_ROWS:
        return np.asarray(np.linalg.solve(r, right_side), float)
    if right_side.ndim == 1:
        from scipy.linalg.blas import dtrsv

        return dtrsv(r, right_side)
    from scipy.linalg import solve_triangular

    return solve_triangular(r, right_side)
