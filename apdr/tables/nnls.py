"""Lawson and Hanson's non-negative least squares, for many rows that hold rounding errors."""

import numpy as np

from apdr.checks import Array
from apdr.rounding import norm

_STEPS_PER_COLUMN = 50
_CANDIDATES_PER_COLUMN = 2  # rows that are tried between two passes over all of them


def nnls(rows: Array, start: Array, tolerance: float) -> tuple[Array, Array]:
    """The weights u >= 0 that make start + u @ rows shortest, and that vector.

    A row whose cosine with the vector is above -`tolerance` is left alone. SciPy's `nnls` has no
    such tolerance, and would make rows cancel by giving their rounding errors vast weights.
    """
    from scipy.linalg import qr_delete, qr_insert, solve_triangular

    size = len(start)
    lengths = np.sqrt(np.einsum("ij,ij->i", rows, rows))
    q, r, residual = np.eye(size), np.empty((size, 0)), start
    active, weights = np.empty(0, int), np.empty(0)
    candidates, directions = np.empty(0, int), rows[:0]
    for _ in range(_STEPS_PER_COLUMN * size):
        if norm(residual) < tolerance:
            break
        least = -tolerance * norm(residual)
        if (directions @ residual).min(initial=0) >= least:
            slopes = rows @ residual / lengths
            count = min(_CANDIDATES_PER_COLUMN * size, len(rows))
            candidates = np.argpartition(slopes, count - 1)[:count]
            directions = rows[candidates] / lengths[candidates, None]
        best = candidates[(directions @ residual).argmin()]
        if rows[best] @ residual >= least * lengths[best] or best in active:
            break
        q, r = qr_insert(q, r, rows[best], len(active), which="col", check_finite=False)
        active, weights = np.append(active, best), np.append(weights, 0)
        while len(active):
            wanted = solve_triangular(r[: len(active)], -start @ q[:, : len(active)])
            if (wanted >= 0).all():
                weights = wanted
                break
            falling = np.flatnonzero(wanted < 0)
            shares = weights[falling] / (weights - wanted)[falling]
            leaving = falling[shares.argmin()]
            weights = np.delete(np.maximum(weights + shares.min() * (wanted - weights), 0), leaving)
            active = np.delete(active, leaving)
            q, r = qr_delete(q, r, leaving, which="col", check_finite=False)
        free = q[:, len(active) :]
        residual = free @ (start @ free)
    return np.bincount(active, weights, len(rows)).astype(float), residual
