"""An ellipsoid given as the image of a unit ball. It may be flat, a segment or one point."""

from functools import cached_property

import numpy as np

from apdr.checks import Array
from apdr.rounding import EPS, SLACK, norm, power_of_two
from apdr.sets.secular import project_on_axes


class _PrincipalAxes:
    """The singular value decomposition of a root, without the axes that are only rounding."""

    def __init__(self, root: Array) -> None:
        axes, lengths, on_ball = np.linalg.svd(root, full_matrices=False)
        kept = lengths > EPS * lengths.max(initial=0)
        self._axes, self._lengths, self._on_ball = axes[:, kept], lengths[kept], on_ball[kept]

    def preimage(self, offset: Array) -> Array:
        """The u of the unit ball for which root @ u is nearest to `offset`."""
        if not self._lengths.size:
            return np.zeros(self._on_ball.shape[1])
        longest = self._lengths[0]
        lengths = self._lengths / longest
        nearest = project_on_axes(offset.dot(self._axes) / longest, lengths)
        return (nearest / lengths).dot(self._on_ball)


class BallImage:
    """The points center + root @ u, for |u| <= 1. Its methods are as `ConvexSet`'s own."""

    def __init__(self, center: Array, root: Array) -> None:
        self._center, self.root = center, root
        self._magnitude = np.abs(center) + np.linalg.norm(root, axis=1)
        self._units = power_of_two(self._magnitude)

    @cached_property
    def _axes(self) -> _PrincipalAxes:
        return _PrincipalAxes(self.root)

    @cached_property
    def _axes_in_even_units(self) -> _PrincipalAxes:
        return _PrincipalAxes(self.root / self._units[:, None])

    def lmo(self, direction: Array) -> Array:
        """The centre, for a direction at right angles to the whole set."""
        on_ball = direction.dot(self.root)
        return self._center - self.root.dot(on_ball / (norm(on_ball) or 1))

    def project(self, point: Array) -> Array:
        """Made as an image, so that each coordinate is in the set to its own rounding."""
        if self.contains(point, SLACK):
            return point
        return self._center + self.root.dot(self._axes.preimage(point - self._center))

    def contains(self, point: Array, slack: float) -> bool:
        """By projecting in units in which all coordinates round alike."""
        offset = point - self._center
        miss = offset - self.root.dot(self._axes_in_even_units.preimage(offset / self._units))
        return bool((np.abs(miss) <= slack * self._magnitude).all())

    def support(self, direction: Array, roundoff: Array) -> float:
        """An upper bound, rounding included."""
        spread = norm(direction.dot(self.root)) * (1 + EPS * self.root.shape[1])
        return direction.dot(self._center) + spread + roundoff.dot(self._magnitude)
