"""How far a set reaches in each coordinate, by its oracle alone."""

import numpy as np

from apdr.checks import Array
from apdr.inner.condg import Oracle
from apdr.rounding import norm

_MEASURED_DIMENSIONS = 1000
_PROBES = 12


def measured_extent(lmo: Oracle, inside: Array) -> tuple[Array, Array]:
    """The least and greatest value of each coordinate; in very many dimensions, an estimate."""
    if inside.size <= _MEASURED_DIMENSIONS:
        axes = np.eye(inside.size)
        low, high = (np.array([lmo(side * d) for d in axes]).diagonal() for side in (1, -1))
        return low, high
    radius = 2 * max(norm(answer - inside) for answer in random_answers(lmo, inside.size))
    return inside - radius, inside + radius


def random_answers(lmo: Oracle, dimension: int) -> list[Array]:
    """The oracle's answers in a few fixed, random directions."""
    return [lmo(d) for d in np.random.default_rng(0).standard_normal((_PROBES, dimension))]
