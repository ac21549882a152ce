"""The probability simplex, scaled."""

import numpy as np

from apdr import checks
from apdr.checks import Array
from apdr.sets.base import ConvexSet
from apdr.sets.polytope import Polytope


def project_on_simplex(point: Array, total: float) -> Array:
    """max(point - t, 0), with the t at which the entries add up to `total`."""
    if total == 0:
        return np.zeros_like(point)
    shifted = point - point.max()  # a far point would otherwise swamp `total`
    descending = np.sort(shifted)[::-1]
    threshold = ((np.cumsum(descending) - total) / np.arange(1, point.size + 1)).max()
    nearest: Array = np.maximum(shifted - threshold, 0)
    return nearest * (total / nearest.sum())


class Simplex(Polytope):
    """The set of x >= 0 whose entries add up to `total`.

    Parameters
    ----------
    dimension : the length of x, or its shape.
    total : a number, at least 0.
    """

    _parameters = ("dimension", "total")

    def __init__(self, dimension: int | tuple[int, ...], total: float = 1.0) -> None:
        ones = np.ones(checks.dimensions("dimension", dimension))
        self.dimension = ones.shape if isinstance(dimension, list) else dimension
        self.total = checks.non_negative("total", total)
        super().__init__(ones * (self.total / ones.size), self.total, self.total)

    def _scaled(self, factor: float) -> ConvexSet:
        if factor < 0:
            return super()._scaled(factor)
        return Simplex(self.dimension, factor * self.total)

    def _lmo(self, direction: Array) -> Array:
        vertex = np.zeros_like(direction)
        vertex[direction.argmin()] = self.total
        return vertex

    def _project(self, point: Array) -> Array:
        return project_on_simplex(point, self.total)

    def _contains(self, point: Array, slack: float) -> bool:
        allowed = slack * self.total
        return bool(point.min() >= -allowed and abs(point.sum() - self.total) <= allowed)
