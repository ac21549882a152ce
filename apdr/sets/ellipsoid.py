"""A filled ellipsoid in any dimension."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.rounding import EPS, SLACK, norm, power_of_two
from apdr.sets.ball_image import BallImage
from apdr.sets.base import ConvexSet, frozen
from apdr.sets.secular import project_on_axes
from apdr.sets.structures import Quadric
from apdr.sets.sums.term_sum import TermSum
from apdr.sets.sums.terms import Ellipsoids

# Of sqrt(shape[i, i] shape[j, j]). It admits float32, and the inverse of an ill-conditioned matrix.
_ASYMMETRY = 1e-5
_NOT_SEMIDEFINITE = "shape must be positive definite or semidefinite, as a covariance is"


def _symmetric(shape: Array, widths: Array) -> Array:
    """`shape`, or its symmetric part if they differ only by rounding."""
    # Two products with an irregular vector test symmetry far faster than a transposed copy.
    probe = np.sin(np.arange(1, len(shape) + 1) ** 2) / widths
    if np.abs((shape.dot(probe) - probe.dot(shape)) / widths).max() <= 16 * EPS:
        return shape
    asymmetry = np.abs(shape - shape.T) / np.outer(widths, widths)
    if asymmetry.max() > _ASYMMETRY:
        i, j = np.unravel_index(asymmetry.argmax(), shape.shape)
        raise ValueError(
            f"shape must be a symmetric matrix, but holds {shape[i, j]:g} at [{i}, {j}] "
            f"and {shape[j, i]:g} at [{j}, {i}]"
        )
    return (shape + shape.T) / 2


def _flat_root(shape: Array, widths: Array) -> Array:
    """An L with as few columns as can be, such that L L' is the singular `shape` to rounding."""
    from scipy.linalg.lapack import dpstrf

    units = power_of_two(widths)
    scaled = shape / np.outer(units, units)
    for noise in (16 * len(shape) * EPS, _ASYMMETRY / 10):  # of float64, and then of float32
        factor, pivots, rank, _ = dpstrf(scaled, tol=noise, lower=True)
        root = np.tril(factor)[np.argsort(pivots), :rank]
        if np.abs(scaled - root @ root.T).max() <= 4 * noise:
            return root * units[:, None]
    raise ValueError(_NOT_SEMIDEFINITE)


class Ellipsoid(ConvexSet):
    """The set of x with (x - center)' inv(shape) (x - center) <= 1.

    The oracle is one product with `shape`, and membership one triangular solve. Only the exact
    projection needs an eigendecomposition, which is computed at its first use.

    Parameters
    ----------
    center : n numbers.
    shape : a symmetric positive semidefinite n x n matrix; its eigenvalues are the squared
        semi-axes. If it is singular, the ellipsoid is flat.
    """

    _parameters = ("center", "shape")

    def __init__(self, center: ArrayLike, shape: ArrayLike) -> None:
        self.center = frozen(checks.point("center", center))
        matrix = checks.array("shape", shape, (self.center.size,) * 2)
        widths = np.sqrt(np.abs(matrix.diagonal()))
        if not widths.all() and (matrix[widths == 0].any() or matrix[:, widths == 0].any()):
            raise ValueError(_NOT_SEMIDEFINITE)
        self.shape = frozen(_symmetric(matrix, np.where(widths > 0, widths, 1)))
        super().__init__(self.center, float(widths.max()), widths)
        self._flat_image: BallImage | None = None
        try:
            # Not SciPy's: its BLAS has threads of its own, which compete with NumPy's for cores.
            self._factor: Any = np.linalg.cholesky(self.shape.T).T  # shape = U'U, in BLAS's order
        except np.linalg.LinAlgError:
            self._flat_image = BallImage(self._anchor, _flat_root(self.shape, widths))
            self._cheap_membership = False
            return
        self._magnitude = np.abs(self._anchor) + widths
        self._surely_outside = 1.001 + 4 * SLACK * (self._magnitude / self._factor.diagonal()).sum()

    @cached_property
    def _principal_axes(self) -> tuple[Array, Array]:
        """The semi-axes, and their directions as columns."""
        if self._widths.min() > 1e-2 * self._size:
            squares, axes = np.linalg.eigh(self.shape)
            if squares[0] > 1e-10 * squares[-1]:
                return np.sqrt(squares), axes
        # Jacobi's method is slower, but finds a short axis however long the others are.
        from scipy.linalg.lapack import dgejsv

        lengths, _, axes, work, *_ = dgejsv(self._factor, joba=0, jobu=3, jobr=0)
        return lengths * (work[0] / work[1]), axes

    def _structure(self) -> Quadric | None:
        return None if self._flat_image else Quadric(self.shape, self._factor.T)

    def _as_sum(self) -> TermSum:
        if self._flat_image:
            return TermSum.of_ellipsoid(self._anchor, self._flat_image.root)
        # Cholesky's backward error (Higham, Accuracy and Stability, theorem 10.5), as a root.
        n = self._anchor.size
        error = np.diag(math.sqrt(n * (n + 1) * EPS) * self._widths)
        return TermSum.of(self._anchor, Ellipsoids(self._factor.T[:, None], error[:, None]))

    def _scaled(self, factor: float) -> ConvexSet:
        if self._flat_image and abs(factor) != 1:  # rounding could give its shape some thickness
            return super()._scaled(factor)
        return Ellipsoid(factor * self.center, factor**2 * self.shape)

    def _lmo(self, direction: Array) -> Array:
        if self._flat_image:
            return self._flat_image.lmo(direction)
        image = self.shape.dot(direction)
        width2 = image.dot(direction)
        return self._anchor - image / math.sqrt(width2) if width2 > 0 else self._anchor

    def _project(self, point: Array) -> Array:
        if self._flat_image:
            return self._flat_image.project(point)
        if self._contains(point, SLACK):
            return point
        semi_axes, axes = self._principal_axes
        offset = axes.dot(project_on_axes((point - self._anchor).dot(axes), semi_axes))
        # The eigenvectors and the Cholesky factor round differently. The factor decides membership.
        return self._anchor + offset / max(norm(self._on_ball(offset)), 1)

    def _on_ball(self, offset: Array) -> Array:
        from scipy.linalg.blas import dtrsv

        return dtrsv(self._factor, offset, trans=1)

    def _contains(self, point: Array, slack: float) -> bool:
        from scipy.linalg.blas import dtrsv

        if self._flat_image:
            return self._flat_image.contains(point, slack)
        offset = point - self._anchor
        on_ball = self._on_ball(offset)
        gauge = norm(on_ball)
        if gauge <= 1 or gauge > self._surely_outside:
            return gauge <= 1
        # Move each coordinate inwards by its rounding, though not past the middle.
        slope = dtrsv(self._factor, on_ball / gauge)
        share = min(slack, gauge / np.abs(slope).dot(self._magnitude))
        gauge = norm(self._on_ball(offset - share * np.sign(slope) * self._magnitude))
        # A thin axis across the coordinates is a small difference of the entries of `shape`.
        return bool(gauge - 1 <= min(slack * np.abs(slope).dot(self._widths) ** 2 / 8, 1e-3))

    def _support(self, direction: Array, roundoff: Array, support_point: Array) -> float:
        if self._flat_image:
            return self._flat_image.support(direction, roundoff)
        allowance = 2 * roundoff.dot(self._widths) * np.abs(direction).dot(self._widths)
        spread = math.sqrt(max(direction.dot(self.shape.dot(direction)), 0) + allowance)
        return direction.dot(self._anchor) + spread + roundoff.dot(self._magnitude)
