"""A filled ellipse in the plane."""

import math

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.rounding import SLACK, norm
from apdr.sets.base import ConvexSet, frozen
from apdr.sets.secular import project_on_axes


def unit_axes(angle_deg: float) -> Array:
    """An ellipse's two axes, a row each."""
    angle = math.radians(angle_deg % 360)
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([[cos, sin], [-sin, cos]])


class Ellipse(ConvexSet):
    """A filled ellipse.

    Parameters
    ----------
    center : two numbers.
    semi_axes : two positive numbers.
    angle_deg : direction of the first axis, in degrees anticlockwise from the x axis.
    """

    _parameters = ("center", "semi_axes", "angle_deg")

    def __init__(self, center: ArrayLike, semi_axes: ArrayLike, angle_deg: float = 0) -> None:
        self.center = frozen(checks.array("center", center, (2,)))
        self.semi_axes = frozen(checks.array("semi_axes", semi_axes, (2,)))
        self.angle_deg = checks.number("angle_deg", angle_deg)
        shortest, longest = sorted(self.semi_axes.tolist())
        if shortest <= 0:
            raise ValueError(f"semi_axes must be greater than 0, not {self.semi_axes.tolist()}")
        if shortest < 1 / checks.LARGEST:
            raise ValueError(f"semi_axes must be at least {1 / checks.LARGEST:g}")
        super().__init__(self.center, longest)
        self._axes = unit_axes(self.angle_deg)
        self._stretch = self.semi_axes[:, None] * self._axes
        self._shrink = self._axes / self.semi_axes[:, None]
        self._slack = SLACK * self._reach
        self._surely_outside = (1 + 2 * self._slack / shortest) ** 2

    def _lmo(self, direction: Array) -> Array:
        on_disc = self._stretch.dot(direction)
        length = norm(on_disc)
        if length == 0:
            return self.center
        return self.center - on_disc.dot(self._stretch) / length

    def _project(self, point: Array) -> Array:
        if self._contains(point):
            return point
        local = project_on_axes(self._axes.dot(point - self.center), self.semi_axes)
        return self.center + local.dot(self._axes)

    def _contains(self, point: Array) -> bool:
        on_disc = self._shrink.dot(point - self.center)
        level = on_disc.dot(on_disc)
        if level <= 1 or level > self._surely_outside:
            return bool(level <= 1)
        # The slack is a distance, so it is the same at the tip of a thin ellipse as on its flank.
        return norm(np.maximum(np.abs(on_disc) - self._slack / self.semi_axes, 0)) <= 1
