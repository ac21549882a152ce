"""What counts as rounding error. It is always measured a coordinate or an axis at a time."""

import math
import sys

import numpy as np

from apdr.checks import Array

EPS = sys.float_info.epsilon

# For `contains`, a coordinate may be off by this share of its size. It covers the error that
# thousands of convex combinations gather.
SLACK = 256 * EPS


def proof_slack(dimension: int) -> float:
    """The share by which a common point may be off: what computing it once can cost."""
    return min((5 + math.sqrt(dimension)) * EPS, SLACK)


def blur_of(direction: Array) -> Array:
    """<blur, |z|> bounds the rounding in <direction, z>, and that of a few steps before it."""
    return (np.count_nonzero(direction) + 4) * EPS * np.abs(direction)


def norm(vector: Array) -> float:
    """Euclidean norm of a flat vector, at a third of the overhead of `numpy.linalg.norm`."""
    return math.sqrt(vector.dot(vector))


def power_of_two(sizes: Array) -> Array:
    """A unit near each size, by which dividing is exact; 1 for a size of 0."""
    return np.ldexp(1.0, np.frexp(sizes)[1])
