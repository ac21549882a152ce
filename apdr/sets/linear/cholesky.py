"""The Cholesky factor, which is most of what it costs to make an ellipsoid."""

import threading
from functools import cache
from typing import Any

import numpy as np

from apdr.checks import Array

# SciPy needs fewer copies than NumPy, and in this range of sizes more threads gain little.
_SCIPY_SIZES = range(100, 700)
_limiting = threading.Lock()


@cache
def _thread_pools() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def upper_factor(matrix: Array) -> Array:
    """U with matrix = U'U, in BLAS's order; what lies below its diagonal is not to be read.

    Raises LinAlgError unless the matrix is positive definite.
    """
    if len(matrix) not in _SCIPY_SIZES:
        return np.asarray(np.linalg.cholesky(matrix.T).T, float)
    from scipy.linalg.lapack import dpotrf

    # SciPy's BLAS has threads of its own, which would fight NumPy's for the cores.
    with _limiting, _thread_pools().limit(limits=1, user_api="blas"):
        factor, failure = dpotrf(matrix.T, clean=False)
    if failure:
        raise np.linalg.LinAlgError("the matrix is not positive definite")
    return factor
