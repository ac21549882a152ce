"""The strongest simple method for each problem, written without apdr. None checks its input."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cho_factor, cho_solve
from scipy.optimize import nnls

from apdr.checks import Array

Ellipsoids = list[tuple[Array, Array]]


def cholesky_search(ellipsoids: Ellipsoids) -> bool:
    """Whether two ellipsoids meet (Perram and Wertheim), by secant steps to the first proof."""
    (centre_a, shape_a), (centre_b, shape_b) = ellipsoids
    apart, log_odds, last = centre_b - centre_a, 0.0, None
    for _ in range(100):
        s = 1 / (1 + math.exp(-log_odds))
        mixed = (1 - s) * shape_a
        mixed += s * shape_b
        factor = cho_factor(mixed.T, overwrite_a=True, check_finite=False)
        v = cho_solve(factor, apart, check_finite=False)
        spread_a, spread_b = (math.sqrt(v @ shape @ v) for shape in (shape_a, shape_b))
        if v @ apart > spread_a + spread_b:
            return False
        if max((1 - s) * spread_a, s * spread_b) <= 1:
            return True
        residual = math.log(spread_a / spread_b) - log_odds
        step = residual if last is None else residual * (log_odds - last[0]) / (last[1] - residual)
        last, log_odds = (log_odds, residual), log_odds + step
    raise RuntimeError("the search did not end")


def hull_equations(p: Array, q: Array) -> tuple[Array, Array]:
    """Weights on the rows of p and of q that solve these, and are not negative, give one point."""
    sums = np.repeat(np.eye(2), [len(p), len(q)], axis=1)
    return np.vstack((np.hstack((p.T, -q.T)), sums)), np.r_[np.zeros(p.shape[1]), 1, 1]


def least_squares_hulls(p: Array, q: Array) -> bool:
    """Whether two hulls meet, by SciPy's NNLS on columns scaled to their range."""
    ranges = np.maximum(p.max(axis=0), q.max(axis=0)) - np.minimum(p.min(axis=0), q.min(axis=0))
    ranges[ranges == 0] = 1
    return bool(nnls(*hull_equations(p / ranges, q / ranges))[1] < 1e-10)


def soft_impute(known: Array, mask: NDArray[np.bool_], misfit: float, rank: int = 8) -> Array:
    """Soft-impute (Mazumder, Hastie and Tibshirani), until it fits the entries to `misfit`.

    Its threshold halves at each step, it over-relaxes, and its SVD is one block power step.
    """
    flags, answer, residual = mask.astype(float), np.zeros_like(known), known
    rows = np.random.default_rng(0).standard_normal((rank, known.shape[1]))
    threshold = None
    for _ in range(1000):
        filled = answer + 1.7 * residual
        basis = np.linalg.qr(filled @ rows.T)[0]
        left, values, rows = np.linalg.svd(basis.T @ filled, full_matrices=False)
        # Never below the noise that the spare directions show.
        threshold = max((values[0] if threshold is None else threshold) / 2, values[rank // 2])
        answer = (basis @ left * np.maximum(values - threshold, 0)) @ rows
        residual = known - flags * answer
        if np.linalg.norm(residual) <= misfit:
            return answer
    raise RuntimeError("soft-impute did not converge")
