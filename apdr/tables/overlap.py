"""Which rows no plane can separate: those that keep a logistic regression's fit finite.

Write a row x of the first class as z = -(x, 1), and one of the second as z = (x, 1). By Stiemke's
lemma, either some plane w has every <z, w> >= 0 and not all 0, or positive weights make the z
cancel. Albert and Anderson (1984) call the first separation and the second overlap, and show that
the maximum likelihood estimate is finite in the second case alone.

In coordinates where the matrix Q of the z has orthonormal columns, such a w of length 1 would give
<Q'u, w> >= |Qw|_1 >= |Qw|_2 = 1 for all weights u >= 1. So the least |Q'u| is 0 or at least 1,
a gap that rounding cannot close, and where it is not 0, Q'u is itself such a w.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.rounding import EPS, SLACK, norm, power_of_two
from apdr.tables.nnls import nnls

# A column that others give to this share of its spread repeats them, as it does for R's `glm`.
_ALIASED = 1e-11
_LEAST_SPREAD = 1e-9  # of a column's centre; smaller deviations may be rounding, and set no unit
_COEFFICIENT_ERROR = 16 * EPS
_RESIDUAL_OF_A_PROOF = 0.5  # any bound below 1 would do
_QR_BLOCK_ROWS = 4096
# One of the values, so that those equal to it are centred to exactly 0.
_median = partial(np.quantile, q=0.5, method="higher")


class Overlap(NamedTuple):
    """The rows that lie on every plane which has no row on its wrong side.

    Attributes
    ----------
    weights : positive on those rows and 0 on the others. They give both classes one average.
    normals : in columns, a basis of the normals of the planes through all those rows.
    """

    weights: Array
    normals: Array


class _Design:
    """Signed rows of about length 1: an intercept, then the columns, centred and scaled.

    `independent` are the columns that no others give, and `factor` is their R of a QR
    factorisation. `dependent` = `independent` @ `coefficients`.
    """

    def __init__(self, points: Array, signs: Array) -> None:
        self.rows = np.ones((len(points), points.shape[1] + 1))
        self.units, self._offsets = np.ones(self.rows.shape[1]), np.zeros(self.rows.shape[1])
        for j, column in enumerate(points.T, start=1):
            centre = _median(column)
            centred = column - centre
            inexact = abs(centre) if (column % 1).any() else 0  # a whole number is read exactly
            # By medians, so that an outlier does not shrink the other rows.
            deviations = np.abs(centred[np.abs(centred) > _LEAST_SPREAD * inexact])
            unit = _median(deviations) if deviations.size else _LEAST_SPREAD * inexact
            self.units[j] = power_of_two(np.asarray(unit))
            self.rows[:, j], self._offsets[j] = centred / self.units[j], inexact / self.units[j]
        largest = np.maximum(self.rows.max(axis=1), -self.rows.min(axis=1))
        self.row_factors = 1 / power_of_two(largest)
        self.rows *= (signs * self.row_factors)[:, None]
        self._factorise()

    def _factorise(self) -> None:
        """In the table's order, so that a column which repeats earlier ones is the one dropped."""
        from scipy.linalg import qr_delete, solve_triangular

        whole = self.rows[:0]
        for start in range(0, len(self.rows), _QR_BLOCK_ROWS):
            block = self.rows[start : start + _QR_BLOCK_ROWS]
            whole = np.asarray(np.linalg.qr(np.vstack((whole, block)), mode="r"))
        lengths = np.linalg.norm(whole, axis=0)
        noise = _ALIASED * lengths + SLACK * self._offsets * lengths[0]
        q, r = np.eye(len(whole)), whole
        self.independent: list[int] = []
        self.dependent: list[int] = []
        for j in range(len(lengths)):
            rank = len(self.independent)
            if rank < len(r):
                parts = solve_triangular(r[:rank, :rank], r[:rank, rank]) if rank else np.empty(0)
                if abs(r[rank, rank]) > noise[j] + np.abs(parts) @ noise[self.independent]:
                    self.independent.append(j)
                    continue
            self.dependent.append(j)
            q, r = qr_delete(q, r, rank, which="col")
        self.factor = r[: len(self.independent)]
        projected = (q.T @ whole[:, self.dependent])[: len(self.factor)]
        self.coefficients = solve_triangular(self.factor, projected)

    def whitening(self) -> Array:
        """The matrix that gives `rows` orthonormal columns."""
        matrix = np.zeros((self.rows.shape[1], len(self.factor)))
        matrix[self.independent] = np.linalg.inv(self.factor)
        return matrix

    def roundoff(self, weights: Array) -> Array:
        """In each column, a bound on the rounding in the data and in a weighted sum of rows."""
        magnitudes = np.array([weights @ np.abs(column) for column in self.rows.T])
        magnitudes += (weights @ self.row_factors) * self._offsets
        return (len(self.factor) + 4) * EPS * magnitudes

    def normals(self) -> Array:
        """One for each dependent column, in the table's units, with 1 in that column."""
        basis = np.zeros((self.rows.shape[1], len(self.dependent)))
        basis[self.dependent] = np.eye(len(self.dependent))
        # Columns that almost repeat each other magnify the errors in their coefficients.
        gains = np.linalg.norm(np.linalg.inv(self.factor), axis=1)
        sizes = np.linalg.norm(self.factor, axis=0) @ np.abs(self.coefficients)
        is_noise = np.abs(self.coefficients) < _COEFFICIENT_ERROR * np.outer(gains, sizes)
        basis[self.independent] = np.where(is_noise, 0, -self.coefficients)
        basis[np.abs(basis) < _ALIASED * np.abs(basis).max(axis=0, initial=0)] = 0
        return (basis / self.units[:, None] * self.units[self.dependent])[1:]


def find_overlap(points: Array, signs: Array, tolerance: float) -> Overlap | None:
    """Set aside the rows that a plane separates, until the others are proved to overlap.

    None if rounding prevents the proof. That one plane separates all the rows which were set
    aside is for the caller to prove. A row within an angle of `tolerance` of a plane is on it.
    """
    left: NDArray[np.intp] = np.arange(len(points))
    while len(left):
        design = _Design(points if len(left) == len(points) else points[left], signs[left])
        whitening = design.whitening()
        rows = design.rows @ whitening
        extra, residual = nnls(rows, rows.sum(axis=0), tolerance)
        weights = 1 + extra
        if norm(residual) < _RESIDUAL_OF_A_PROOF:
            error = 0.0  # once some rows are set aside, their plane is the proof
            if len(left) == len(points):
                error = norm(design.roundoff(weights) @ np.abs(whitening))
            if norm(weights @ rows) + error >= _RESIDUAL_OF_A_PROOF:
                return None
            all_weights = np.zeros(len(points))
            all_weights[left] = weights * design.row_factors
            return Overlap(all_weights, design.normals())
        lengths = np.sqrt(np.einsum("ij,ij->i", rows, rows))
        # A row that is barely off this plane is left to the next round.
        separated = rows @ residual > np.sqrt(tolerance) * lengths * norm(residual)
        if not separated.any():
            return None
        left = left[~separated]
        del design, rows  # before the next are made
    return None
