"""What counts as rounding error. It is always measured a coordinate or an axis at a time."""

import math
import sys

import numpy as np

from apdr.checks import Array

EPS = sys.float_info.epsilon
TINY = 1e-290  # near underflow, where a number has lost its relative accuracy

# For `contains`, a coordinate may be off by this share of its size. It covers the error that
# thousands of convex combinations gather.
SLACK = 256 * EPS


def proof_slack(dimension: int) -> float:
    """The relative error allowed in a common point: the rounding error of computing it once."""
    return min((5 + math.sqrt(dimension)) * EPS, SLACK)


def dot_roundoff(direction: Array) -> Array:
    """A vector r such that <r, |z|> bounds the rounding error in <direction, z>.

    It also covers a few operations that came before the product.
    """
    return (np.count_nonzero(direction) + 4) * EPS * np.abs(direction)


def norm(vector: Array) -> float:
    """Euclidean norm of a flat vector, at a third of the overhead of `numpy.linalg.norm`."""
    return math.sqrt(vector.dot(vector))


def power_of_two(sizes: Array) -> Array:
    """A unit near each size, by which dividing is exact; 1 for a size of 0."""
    return np.ldexp(1.0, np.frexp(sizes)[1])


def without_underflow(values: Array) -> Array:
    """With 0 for each entry that only an allowance of `TINY` has moved from there."""
    return np.where(np.abs(values) > TINY / EPS, values, 0)


def without_noise(values: Array) -> Array:
    """With 0 for each entry that is no more than the rounding error of the largest."""
    return np.where(np.abs(values) > SLACK * np.abs(values).max(), values, 0)
