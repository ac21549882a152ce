"""Least-norm solutions of a dense linear system."""

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.inner.qr import back_substitute, pivot_order, pivoted_qr
from apdr.rounding import EPS
from apdr.sets.linear.scaling import equilibration_scales


def _independent_rows(matrix: Array, values: Array) -> NDArray[np.intp]:
    """Rows that imply the others, with the small ones preferred: their rounding is least."""
    rank = np.linalg.matrix_rank(matrix)
    scaled = matrix
    if rank < min(matrix.shape):  # or is it only that the columns have very different units?
        balanced = matrix / np.outer(*equilibration_scales(matrix))
        balanced_rank = np.linalg.matrix_rank(balanced, rtol=1e-10)
        if balanced_rank > rank:
            rank, scaled = balanced_rank, balanced
    if rank == len(matrix):
        return np.arange(rank)
    sizes = np.abs(values) / (np.abs(values).max() or 1)
    return pivot_order(scaled.T * np.maximum(sizes, EPS) ** -0.2)[:rank]


class DenseInverse:
    """By a QR factorisation with rows sorted and columns pivoted, which mixed units do not harm."""

    def __init__(self, matrix: Array, values: Array) -> None:
        self._inverse = np.zeros(matrix.shape)  # the transpose of a right inverse
        rows = _independent_rows(matrix, values)
        if rows.size:
            order = np.argsort(-np.abs(matrix[rows]).max(axis=0))
            q, r, pivots = pivoted_qr(matrix[np.ix_(rows, order)].T)
            self._inverse[np.ix_(rows[pivots], order)] = back_substitute(q, r, q.T)

    def step(self, residual: Array) -> Array:
        """The shortest x with matrix @ x = residual."""
        return residual.dot(self._inverse)

    def multipliers(self, direction: Array) -> Array:
        """The coefficients of the combination of rows that comes nearest to `direction`."""
        return self._inverse.dot(direction)
