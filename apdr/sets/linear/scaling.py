"""Units for a matrix's rows and columns (Curtis and Reid, J. Inst. Math. Appl. 10, 1972)."""

from typing import Any

import numpy as np

from apdr.checks import Array, is_sparse
from apdr.rounding import power_of_two

# Each step reaches one more neighbour. Solving to the end would let the units grow
# exponentially along a chain, such as a stock that loses 1% a day.
_STEPS = 200


def equilibration_scales(matrix: Any) -> tuple[Array, Array]:
    """Units for the rows and the columns, in which the entries are near 1 and at most 1.

    They make the sum of the squared logarithms of the entries small. The matrix is dense or
    sparse. The units are powers of two, so dividing by them is exact.
    """
    if not is_sparse(matrix) and max(matrix.shape) <= 2:
        exponents = _exponents_in_the_plane(matrix)
    else:
        exponents = _exponents(matrix)
    column_units = np.exp2(np.round(exponents[matrix.shape[0] :]))
    largest = abs(matrix * (1 / column_units)).max(axis=1)
    return power_of_two(largest.toarray().ravel() if is_sparse(largest) else largest), column_units


def _exponents(matrix: Any) -> Array:
    """Those of the rows' units and then the columns', by conjugate gradients."""
    from scipy import sparse
    from scipy.sparse.linalg import cg

    rows, columns, entries = sparse.find(matrix)
    height, width = matrix.shape
    logs = np.log2(np.abs(entries))
    pattern = sparse.csr_array((np.ones(len(logs)), (rows, columns)), shape=(height, width))
    neighbours = sparse.block_array([[None, pattern], [pattern.T, None]], format="csr")
    counts = np.maximum(neighbours.sum(axis=1), 1)
    sums = np.concatenate((np.bincount(rows, logs, height), np.bincount(columns, logs, width)))
    system, preconditioner = neighbours + sparse.diags_array(counts), sparse.diags_array(1 / counts)
    return cg(system, sums, atol=1e-2, maxiter=_STEPS, M=preconditioner)[0]


def _exponents_in_the_plane(matrix: Array) -> Array:
    """The same without SciPy: a row's exponent and a column's should add up to their entry's."""
    rows, columns = np.nonzero(matrix)
    system = np.hstack((np.eye(matrix.shape[0])[rows], np.eye(matrix.shape[1])[columns]))
    return np.linalg.lstsq(system, np.log2(np.abs(matrix[rows, columns])))[0].astype(float)
