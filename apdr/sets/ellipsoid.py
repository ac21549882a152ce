"""A filled ellipsoid in any dimension."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.rounding import EPS, SLACK, norm
from apdr.sets.base import ConvexSet, frozen
from apdr.sets.secular import project_on_axes


class Ellipsoid(ConvexSet):
    """The set of x with (x - center)' inv(shape) (x - center) <= 1.

    The oracle is one product with `shape`, and membership one triangular solve. Only the exact
    projection needs an eigendecomposition, which is computed at its first use.

    Parameters
    ----------
    center : n numbers.
    shape : a symmetric positive definite n x n matrix; its eigenvalues are the squared semi-axes.
    """

    _parameters = ("center", "shape")

    def __init__(self, center: ArrayLike, shape: ArrayLike) -> None:
        self.center = frozen(checks.point("center", center))
        self.shape = frozen(checks.array("shape", shape, (self.center.size,) * 2))
        widest = abs(float(self.shape.diagonal().max()))
        # Two products with an irregular vector tell as much as a transposed copy, far sooner.
        probe = np.sin(np.arange(1, self.center.size + 1) ** 2)
        if norm(self.shape.dot(probe) - probe.dot(self.shape)) > 1e-10 * widest * norm(probe):
            raise ValueError("shape must be a symmetric matrix")
        try:
            # Not SciPy's: its BLAS has threads of its own, which would fight NumPy's for the cores.
            self._factor = np.linalg.cholesky(self.shape.T).T  # shape = U'U, in BLAS's order
        except np.linalg.LinAlgError:
            raise ValueError("shape must be positive definite: every semi-axis above 0") from None
        super().__init__(self.center, math.sqrt(widest))

    @cached_property
    def _frame(self) -> tuple[Array, Array]:
        squares, axes = np.linalg.eigh(self.shape)
        return np.sqrt(np.maximum(squares, EPS * squares[-1])), axes

    def _lmo(self, direction: Array) -> Array:
        image = self.shape.dot(direction)
        width2 = image.dot(direction)
        return self._anchor - image / math.sqrt(width2) if width2 > 0 else self._anchor

    def _project(self, point: Array) -> Array:
        if self._contains(point):
            return point
        semi_axes, axes = self._frame
        local = project_on_axes((point - self._anchor).dot(axes), semi_axes)
        return self._anchor + axes.dot(local)

    def _contains(self, point: Array) -> bool:
        from scipy.linalg.blas import dtrsv

        on_ball = dtrsv(self._factor, point - self._anchor, trans=1)
        gauge = norm(on_ball)
        if gauge <= 1 or gauge > 1.001:
            return gauge <= 1
        # Rounding moves the point by a share of its size, and `shape` by a share of its own.
        steepness = norm(dtrsv(self._factor, on_ball))
        return gauge - 1 <= SLACK * steepness * (self._reach + self._size**2 * steepness / 8)
