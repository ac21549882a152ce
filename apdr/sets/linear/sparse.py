"""Least-norm solutions of a sparse linear system whose rows have a length of about 1."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.rounding import EPS

_FACTOR_ENTRIES = 1.5e7  # in one triangle: about 400 MB in all
_FACTOR_WORK = 2e10
_SHIFT = 16 * EPS  # keeps rows that depend on each other from breaking the factorisation
_CG_STEPS = 5_000
_LARGEST_BLOCK = 100


class _Banded(NamedTuple):
    """[[S @ S.T, D], [D.T, -I]], reordered. D is the matrix's dense columns, and S the others."""

    system: Any
    order: NDArray[np.intp]
    is_dense: NDArray[np.bool_]


class FactoredInverse:
    """By a sparse factorisation of the normal equations."""

    def __init__(self, matrix: Any, banded: _Banded) -> None:
        from scipy.sparse.linalg import splu

        self._matrix = matrix
        system, self._order, self._is_dense = banded
        options = {"SymmetricMode": True}
        self._factor = splu(system.tocsc(), "NATURAL", diag_pivot_thresh=0, options=options)

    def _solve(self, residual: Array) -> list[Array]:
        """The multipliers, and the step in the dense columns."""
        both = np.zeros(len(self._order))
        both[: len(residual)] = residual
        both[self._order] = self._factor.solve(both[self._order])
        return np.split(both, [len(residual)])

    def step(self, residual: Array) -> Array:
        """As `DenseInverse.step`."""
        multipliers, dense_part = self._solve(residual)
        step = self._matrix.T @ multipliers
        step[self._is_dense] = dense_part
        return step

    def multipliers(self, direction: Array) -> Array:
        """As `DenseInverse.multipliers`."""
        return self._solve(self._matrix @ direction)[0]


class IterativeInverse:
    """By conjugate gradients on the normal equations, for factors that would be too large."""

    def __init__(self, matrix: Any) -> None:
        from scipy.sparse.linalg import LinearOperator

        shape, transposed = (matrix.shape[0],) * 2, matrix.T.tocsr()
        self._matrix, self._transposed = matrix, transposed
        self._gram = LinearOperator(
            shape, lambda v: matrix @ (transposed @ v) + _SHIFT * v, dtype=float
        )
        blocks = _near_parallel_blocks(matrix)
        self._preconditioner = None
        if blocks is not None:
            self._preconditioner = LinearOperator(shape, blocks.solve, dtype=float)

    def _solve(self, residual: Array) -> Array:
        from scipy.sparse.linalg import cg

        return cg(self._gram, residual, rtol=1e-6, maxiter=_CG_STEPS, M=self._preconditioner)[0]

    def step(self, residual: Array) -> Array:
        """As `DenseInverse.step`."""
        return self._transposed @ self._solve(residual)

    def multipliers(self, direction: Array) -> Array:
        """As `DenseInverse.multipliers`."""
        return self._solve(self._matrix @ direction)


def _near_parallel_blocks(matrix: Any) -> Any:
    """A preconditioner, or None: factors for the small groups of rows that nearly repeat."""
    from scipy import sparse
    from scipy.sparse.csgraph import connected_components
    from scipy.sparse.linalg import splu

    if np.square(np.bincount(matrix.indices).astype(float)).sum() > _FACTOR_ENTRIES:
        return None
    gram = (matrix @ matrix.T + _SHIFT * sparse.eye_array(matrix.shape[0])).tocoo()
    lengths = np.sqrt(gram.diagonal())
    cosines = abs(gram / lengths[:, None] / lengths)
    for least in (0.4, 0.5, 0.7, 0.9, 2):
        groups = connected_components(cosines > least)[1]
        if np.bincount(groups).max() <= _LARGEST_BLOCK:
            break
    gram.data[groups[gram.row] != groups[gram.col]] = 0
    gram.eliminate_zeros()
    return splu(gram.tocsc(), diag_pivot_thresh=0)


def _banded(matrix: Any) -> _Banded | None:
    """The normal equations, ordered into a narrow band with a border, if their factors are small.

    A factor stays within the band, so its size is known beforehand. Dense rows go to the
    border, and so do dense columns, each of which would fill the whole product.
    """
    from scipy import sparse
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    columns = matrix.tocsc()
    counts = np.diff(columns.indptr).astype(float)
    is_dense = counts > 4 * np.sqrt(matrix.shape[0])
    if np.square(counts[~is_dense]).sum() > _FACTOR_ENTRIES:
        return None
    sparse_part, dense_part = columns[:, ~is_dense], columns[:, is_dense]
    gram = sparse_part @ sparse_part.T + _SHIFT * sparse.eye_array(matrix.shape[0])
    system = sparse.block_array(
        [[gram, dense_part], [dense_part.T, -sparse.eye_array(dense_part.shape[1])]]
    ).tocsr()
    in_border = np.diff(system.indptr) > 4 * np.sqrt(system.shape[0])
    in_border[matrix.shape[0] :] = True
    order = np.flatnonzero(~in_border)
    if order.size:
        order = order[reverse_cuthill_mckee(system[order][:, order], symmetric_mode=True)]
    order = np.concatenate((order, np.flatnonzero(in_border)))
    system = system[order][:, order]
    firsts = np.minimum.reduceat(system.indices, system.indptr[:-1])
    widths = (np.arange(len(order)) - firsts).astype(float)
    work = np.square(widths[: (~in_border).sum()]).sum() + widths.sum() * in_border.sum()
    fits = widths.sum() <= _FACTOR_ENTRIES and work <= _FACTOR_WORK
    return _Banded(system, order, is_dense) if fits else None


def sparse_inverse(matrix: Any) -> FactoredInverse | IterativeInverse:
    """The way that suits a CSR array."""
    banded = _banded(matrix)
    return IterativeInverse(matrix) if banded is None else FactoredInverse(matrix, banded)
