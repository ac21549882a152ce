"""The state of one call of `decide`: its sets, the work so far and the evidence."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from time import monotonic
from typing import TypeVar

import numpy as np

from apdr.checks import Array
from apdr.inner.extent import measured_extent, random_answers
from apdr.inner.mixture import Mixture
from apdr.rounding import norm, power_of_two
from apdr.sets.geometry import Geometry
from apdr.sets.structures import SupportingPlane
from apdr.solver.proofs import Pair, Proofs

T = TypeVar("T")


class OutOfTime(Exception):
    """The deadline has passed. It ends whichever method is running."""


class DecisionState:
    """What the methods share. They may try anything, since only `proofs` gives a verdict.

    Each `try_` method passes its evidence on to `proofs`, and says whether there is now a verdict.

    Attributes
    ----------
    a, b : the sets, with their oracle calls and projections counted.
    steps : the methods' iterations so far.
    method : the name of the one that is running, or ran last.
    """

    def __init__(self, a: Geometry, b: Geometry, *, seconds: float = math.inf) -> None:
        self._deadline, self.method = monotonic() + seconds, ""
        self.proofs = Proofs(a, b)
        self.steps = 0
        self.calls = {"lmo": 0, "project": 0}
        self.a, self.b = (
            replace(
                s,
                lmo=self._counted("lmo", partial(_at_unit_length, s.lmo)),
                project=self._counted("project", s.project),
            )
            for s in (a, b)
        )
        self.record_pair(self.a, a.anchor, b.anchor)

    def _counted(self, name: str, function: Callable[[Array], Array]) -> Callable[[Array], Array]:
        def counting(argument: Array) -> Array:
            self.count(name)
            return function(argument)

        return counting

    def count(self, name: str, calls: int = 1) -> None:
        """Count work that is about to be done, if there is time left for it."""
        self.seconds_left()
        self.calls[name] += calls

    def seconds_left(self) -> float:
        """Until the deadline. Once that has passed, this raises `OutOfTime`."""
        seconds = self._deadline - monotonic()
        if seconds <= 0:
            raise OutOfTime
        return seconds

    def other(self, s: Geometry) -> Geometry:
        """The set that is not `s`."""
        return self.b if s is self.a else self.a

    def having(self, kind: type[T]) -> tuple[Geometry, T]:
        """The first set with that kind of structure, and the structure."""
        structures = ((s, s.structure()) for s in (self.a, self.b))
        return next((s, structure) for s, structure in structures if isinstance(structure, kind))

    def extent(self, s: Geometry) -> tuple[Array, Array]:
        """The least and greatest value of each coordinate, or bounds on them, in a bounded set."""
        extent_a, extent_b = self._extents
        return extent_b if s is self.b else extent_a

    @cached_property
    def _extents(self) -> list[tuple[Array, Array]]:
        return [_extent(s) for s in (self.a, self.b)]

    def record_pair(self, s: Geometry, own: Array, other: Array) -> None:
        """Record a point of `s` and one of the other set."""
        y_a, y_b = self._in_order(s, own, other)
        self.proofs.record_pair(y_a, y_b, norm(y_a - y_b))

    def try_common_point(self, point: Array, made_in: Geometry | None = None) -> bool:
        """Try a point, which may have been made as a convex combination in one of the sets."""
        k = max(self.steps, 1)
        self.proofs.try_common_point(k, point, in_a=made_in is self.a, in_b=made_in is self.b)
        return self.proofs.found

    def try_mixture(self, s: Geometry, mixture: Mixture, own: Array, other: Array) -> bool:
        """Try the points of a mixture that cancels. `other` is mixed too, or a projection."""
        magnitudes = mixture.magnitudes(0), np.zeros_like(own)
        if len(mixture.atoms[0].sources) == 2:
            magnitudes = magnitudes[0], mixture.magnitudes(1)
        points = self._in_order(s, own, other)
        self.proofs.try_equal_points(max(self.steps, 1), points, self._in_order(s, *magnitudes))
        return self.try_common_point(own, s) or self.try_common_point(other, self.other(s))

    def try_direction(self, s: Geometry, direction: Array, answers: Pair | None = None) -> bool:
        """Try a normal that leads from `s` to the other set, and their farthest points along it."""
        from_a = direction if s is self.a else -direction
        self.proofs.try_direction(from_a, answers and self._in_order(s, *answers))
        return self.proofs.found

    def try_planes(
        self, s: Geometry, own: SupportingPlane | None, other: SupportingPlane | None = None
    ) -> bool:
        """Try a plane that supports `s`, with one that supports the other set if it needs it."""
        self.proofs.try_planes(*self._in_order(s, own, other))
        return self.proofs.found

    def _in_order(self, s: Geometry, own: T, other: T) -> tuple[T, T]:
        """What belongs to A, and what belongs to B."""
        return (own, other) if s is self.a else (other, own)


def _at_unit_length(lmo: Callable[[Array], Array], direction: Array) -> Array:
    """A change of units can make a direction tiny, which a user's oracle may take for 0."""
    return lmo(direction / power_of_two(np.abs(direction).max()))


def _extent(s: Geometry) -> tuple[Array, Array]:
    if np.isfinite(s.widths).all() or not s.has_lmo:
        return s.anchor - s.widths, s.anchor + s.widths
    return measured_extent(s.lmo, s.anchor)


def rough_widths(s: Geometry) -> Array:
    """About how far each coordinate ranges in a bounded set, from a few oracle calls at most."""
    if np.isfinite(s.widths).all():
        return 2 * s.widths
    return np.ptp(random_answers(s.lmo, s.anchor.size), axis=0)
