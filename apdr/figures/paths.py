"""The path that a method takes, for every kind of figure. The canvas's is state/paths.js."""

import numpy as np

from apdr.checks import Array
from apdr.solver.methods.catalogue import path_kind
from apdr.solver.result import Result


def corners(result: Result) -> Array:
    """The x^k of a run in the plane; for a zig-zag, the start and then each y_A^k and y_B^k."""
    if path_kind(result.method) != "zigzag":
        return result.x
    return np.vstack((result.x[:1], np.hstack((result.y_a, result.y_b)).reshape(-1, 2)))
