"""A set that the user describes with functions."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.rounding import EPS, SLACK, dot_roundoff, norm
from apdr.sets.base import ConvexSet, frozen
from apdr.sets.structures import Corners, SupportingPlane


class CustomSet(ConvexSet):
    """A convex set of your own: one of its points, and an oracle or a projection.

    Verdicts rest on these functions being right. What they return is checked for shape and
    NaN at every call.

    Parameters
    ----------
    point : any point of the set; a central one is best.
    lmo : direction -> a point z of the set that minimises <direction, z>.
    project : point -> the nearest point of the set.
    contains : point -> bool. Without it, membership is told from `project`, or not at all.
    polytope : whether `lmo` returns the corners of a polytope, which suits the active-set method.
    oracle_error : by how much <direction, lmo(direction)> may exceed the minimum, for a direction
        of length 1. A separator must clear the set by that much.
    """

    _parameters = ("point",)

    def __init__(
        self,
        point: ArrayLike,
        *,
        lmo: Callable[[Array], ArrayLike] | None = None,
        project: Callable[[Array], ArrayLike] | None = None,
        contains: Callable[[Array], bool] | None = None,
        polytope: bool = False,
        oracle_error: float = 0,
    ) -> None:
        self.point = frozen(checks.point("point", point))
        given = {"lmo": lmo, "project": project, "contains": contains}
        self._functions = {name: f for name, f in given.items() if f is not None}
        for name, function in self._functions.items():
            if not callable(function):
                raise TypeError(f"{name} must be a function, not {function!r}")
        if lmo is None and project is None:
            raise ValueError("a CustomSet needs lmo or project")
        super().__init__(self.point, 0.0, np.inf)
        self._polytope = polytope
        self._oracle_error = checks.non_negative("oracle_error", oracle_error)
        # The set is factor * (that of the user's functions) + shift.
        self._factor: float = 1.0
        self._shift = np.zeros_like(self._anchor)
        self._eps = EPS  # of the coarsest numbers that the functions have returned
        self._has_lmo, self._has_projection = lmo is not None, project is not None
        self._has_membership = contains is not None or project is not None
        # Beside an oracle, a projection is presumably what the user hopes to avoid.
        self._cheap_membership = contains is not None or lmo is None
        if contains is not None and not self._contains(self._anchor, SLACK):
            raise ValueError("point must be in the set, but contains(point) is false")

    def __repr__(self) -> str:
        return self._show({"point": self.point, **self._functions})

    def _shifted(self, vector: Array) -> ConvexSet:
        return super()._shifted(vector) if self._has_lmo else self._moved(1.0, vector.ravel())

    def _scaled(self, factor: float) -> ConvexSet:
        if self._has_lmo:
            return super()._scaled(factor)
        return self._moved(factor, np.zeros_like(self._anchor))

    def _moved(self, factor: float, shift: Array) -> "CustomSet":
        """For a set with no oracle, which a sum cannot hold."""
        point = self._shaped(factor * self._anchor + shift)
        moved = CustomSet(point, project=self._functions["project"])
        moved._functions, moved._eps = self._functions, self._eps
        moved._factor, moved._shift = factor * self._factor, factor * self._shift + shift
        return moved

    def _for_user(self, point: Array) -> Array:
        return (point - self._shift) / self._factor

    def _call_user_function(self, name: str, argument: Array) -> Array:
        answer = self._functions[name](self._shaped(argument))
        if answer is None:
            raise ValueError(f"your {name} function returned None instead of a point")
        if getattr(answer, "dtype", None) in (np.float16, np.float32):
            self._eps = max(self._eps, float(np.finfo(np.asarray(answer).dtype).eps))
        return self._flat(f"what your {name} function returns", answer)

    def _lmo(self, direction: Array) -> Array:
        # Every point minimises the zero direction, and many oracles would divide by its norm.
        return self._call_user_function("lmo", direction) if direction.any() else self._anchor

    def _project(self, point: Array) -> Array:
        given = self._for_user(point)
        projected = self._call_user_function("project", given)
        return np.where(projected == given, point, self._factor * projected + self._shift)

    def _contains(self, point: Array, slack: float) -> bool:
        if "contains" in self._functions:
            return bool(self._functions["contains"](self._shaped(self._for_user(point))))
        projected = self._project(point)
        # A projection mixes the coordinates that it moves, and leaves the others alone.
        moved = projected != point
        magnitude = norm(projected[moved]) + norm(self._shift[moved])
        # It may also carry the rounding error of the anchor. That is capped, since a very distant
        # anchor would make the test accept anything.
        return norm(projected - point) <= slack * (
            magnitude + min(norm(self._anchor[moved]), 100 * magnitude)
        )

    def _support(self, direction: Array, roundoff: Array, support_point: Array) -> float:
        roundoff = roundoff + 4 * self._eps * np.abs(direction)
        rounding = 2 * roundoff.dot(np.maximum(np.abs(support_point), np.abs(self._anchor)))
        return direction.dot(support_point) + rounding + self._oracle_error * norm(direction)

    def _supporting_plane(self, outside: Array) -> SupportingPlane | None:
        projected = self._project(outside)
        distance = norm(outside - projected)
        if distance == 0:
            return None
        centre_sizes = norm(self._anchor) + 2 * norm(self._shift)
        far = norm(projected) + centre_sizes
        if distance < far:  # too short to give an accurate direction
            outside = projected + (outside - projected) * (far / distance)
            projected = self._project(outside)
            distance = norm(outside - projected)
            if distance < far / 4:  # it was only rounding that pointed this way
                return None
        normal = (outside - projected) / distance
        error = 4 * self._eps * (norm(projected) + distance + centre_sizes)
        roundoff = np.where(normal == 0, 0, error / distance)
        normal[np.abs(normal) <= roundoff / 2] = 0
        level = (
            normal.dot(projected) + (roundoff + dot_roundoff(normal)).dot(np.abs(projected)) + error
        )
        return SupportingPlane(normal, level, roundoff)

    def _structure(self) -> Corners | None:
        return Corners() if self._polytope and self._has_lmo else None
