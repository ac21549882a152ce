"""Entries of a polyhedron's normals that are only the rounding error of a 0, as cos(π/2) is."""

from typing import Any

import numpy as np

from apdr.checks import Array
from apdr.rounding import EPS

_ROUNDING = 16 * EPS


def without_computed_zeros(matrix: Any, values: Array) -> Any:
    """The matrix of matrix @ x <= values, with such entries made 0. It is dense or sparse.

    A small entry may instead belong to an unknown that is large. So it must be negligible beside
    its row and beside its column, and stay so as far out as any row crosses that unknown's axis.
    """
    sizes = np.abs(matrix if isinstance(matrix, np.ndarray) else matrix.data)
    if sizes.min(where=sizes > 0, initial=np.inf) > _ROUNDING * sizes.max(initial=0):
        return matrix
    from scipy import sparse

    rows, columns, entries = sparse.find(matrix)
    sizes = np.abs(entries)
    row_sizes, column_sizes = _largest_of_each(rows, sizes), _largest_of_each(columns, sizes)
    is_small = sizes <= _ROUNDING * row_sizes
    crossings = np.where(is_small, 0, np.abs(values[rows]) / np.where(is_small, 1, sizes))
    largest_terms = sizes * _largest_of_each(columns, crossings)
    is_zero = is_small & (sizes <= _ROUNDING * column_sizes)
    is_zero &= largest_terms <= _ROUNDING * np.maximum(row_sizes, np.abs(values[rows]))
    kept = ~is_zero
    cleaned = sparse.csr_array((entries[kept], (rows[kept], columns[kept])), matrix.shape)
    return cleaned.toarray() if isinstance(matrix, np.ndarray) else cleaned


def _largest_of_each(groups: Any, sizes: Array) -> Array:
    """For each entry, the largest size in its group."""
    largest = np.zeros(groups.max() + 1)
    np.maximum.at(largest, groups, sizes)
    return largest[groups]
