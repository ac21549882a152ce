"""A filled ellipse in the plane."""

import math

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.rounding import EPS, SLACK, norm
from apdr.sets.ball_image import BallImage
from apdr.sets.base import ConvexSet, frozen
from apdr.sets.secular import project_on_axes
from apdr.sets.sums.term_sum import TermSum


def unit_axes(angle_deg: float) -> Array:
    """An ellipse's two axes, a row each."""
    angle = math.radians(angle_deg % 360)
    cos, sin = math.cos(angle), math.sin(angle)
    if angle_deg % 90 == 0:  # or a long axis would leak into the other coordinate
        cos, sin = round(cos), round(sin)
    return np.array([[cos, sin], [-sin, cos]], dtype=float)


class Ellipse(ConvexSet):
    """A filled ellipse.

    Parameters
    ----------
    center : two numbers.
    semi_axes : two numbers. If one is 0, the ellipse is a segment.
    angle_deg : direction of the first axis, in degrees anticlockwise from the x axis.
    """

    _parameters = ("center", "semi_axes", "angle_deg")

    def __init__(self, center: ArrayLike, semi_axes: ArrayLike, angle_deg: float = 0) -> None:
        self.center = frozen(checks.array("center", center, (2,)))
        self.semi_axes = frozen(checks.array("semi_axes", semi_axes, (2,)))
        self.angle_deg = checks.number("angle_deg", angle_deg)
        shortest, longest = sorted(self.semi_axes.tolist())
        if shortest < 0:
            raise ValueError(f"semi_axes must be at least 0, not {self.semi_axes.tolist()}")
        if any(0 < length < 1 / checks.LARGEST for length in (shortest, longest)):
            raise ValueError(f"semi_axes must be at least {1 / checks.LARGEST:g}, or 0")
        self._axes = unit_axes(self.angle_deg)
        self._stretch = self.semi_axes[:, None] * self._axes
        super().__init__(self.center, longest, np.hypot(*self._stretch))
        self._flat_image = BallImage(self.center, self._stretch.T) if shortest == 0 else None
        if self._flat_image:
            self._cheap_membership = False
            return
        self._shrink = self._axes / self.semi_axes[:, None]
        self._magnitude = np.abs(self._shrink).dot(np.abs(self.center) + self._widths)
        self._surely_outside = (1 + 2 * SLACK * float(self._magnitude.max())) ** 2

    def _corrective_method(self) -> None:
        """Plain CondG: the paper's runs and saved scenes must keep their iterates."""
        return

    def _scaled(self, factor: float) -> "Ellipse":
        return Ellipse(factor * self.center, abs(factor) * self.semi_axes, self.angle_deg)

    def _lmo(self, direction: Array) -> Array:
        on_disc = self._stretch.dot(direction)
        length = norm(on_disc)
        if length == 0:
            return self.center
        return self.center - on_disc.dot(self._stretch) / length

    def _project(self, point: Array) -> Array:
        if self._flat_image:
            return self._flat_image.project(point)
        if self._contains(point, SLACK):
            return point
        local = project_on_axes(self._axes.dot(point - self.center), self.semi_axes)
        return self.center + local.dot(self._axes)

    def _contains(self, point: Array, slack: float) -> bool:
        if self._flat_image:
            return self._flat_image.contains(point, slack)
        on_disc = self._shrink.dot(point - self.center)
        level = float(on_disc.dot(on_disc))
        if level <= 1 or level > self._surely_outside:
            return level <= 1
        return norm(np.maximum(np.abs(on_disc) - slack * self._magnitude, 0)) <= 1

    @property
    def _angle_error(self) -> float:
        """How far the rounding of the angle may have moved a point."""
        return 4 * EPS * self._size if self.angle_deg % 90 else 0.0

    def _support(self, direction: Array, roundoff: Array, support_point: Array) -> float:
        bound = super()._support(direction, roundoff, support_point)
        return bound + self._angle_error * norm(direction)

    def _as_sum(self) -> TermSum:
        return TermSum.of_ellipsoid(self._anchor, self._stretch.T, self._angle_error)


def axis_magnitudes(ellipse: Ellipse) -> Array:
    """How large the coordinates that make up each axis are, in lengths of that axis."""
    return ellipse._magnitude
