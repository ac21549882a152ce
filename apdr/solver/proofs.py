"""Evidence, gathered during a run, that the sets meet or that they do not."""

import math
from typing import Any

import numpy as np

from apdr.checks import Array
from apdr.rounding import EPS, dot_roundoff, norm, proof_slack
from apdr.sets.geometry import Geometry
from apdr.sets.half_space import HalfSpace
from apdr.sets.structures import SupportingPlane
from apdr.solver.result import Verdict

# A run on disjoint sets ends when the bounds on their distance agree to this share.
DISTANCE_ACCURACY = 0.01
# Two sets with no oracle are apart only if their normals agree in every entry, to this share.
PARALLEL = 8 * EPS
_SHORT_RUN = 16  # iterations

Pair = tuple[Array, Array]


class Proofs:
    """The only code that decides a verdict. Methods give it points and directions to test.

    A common point proves that the sets meet. For a unit vector d, the margin
    min over B of <d, z> - max over A of <d, z> is a lower bound on their distance, so a margin
    above rounding error proves that they do not. Any pair of their points gives an upper bound.

    Each y_A that it is given must be in A, and each y_B in B. Directions and x may be anything.
    """

    def __init__(self, a: Geometry, b: Geometry) -> None:
        self._a, self._b = a, b
        self.slack = proof_slack(a.anchor.size)
        self.point: Array | None = None
        self.first_common_iteration: int | None = None
        self.separator: tuple[Array, float] | None = None
        self.lower, self.upper = 0.0, math.inf
        self.nearest = (a.anchor, b.anchor)
        self.oracle_calls = 0
        self.separator_planes: list[SupportingPlane | None] = [None, None]
        # The oracles' last answers. Any points of the sets bound the margin from above, which
        # often shows at no cost that a direction is not worth two oracle calls.
        self._support_point_a, self._support_point_b = a.anchor, b.anchor

    @property
    def found(self) -> bool:
        """Whether a common point or a separator has been found."""
        return self.point is not None or self.separator is not None

    @property
    def distance_known(self) -> bool:
        """Whether the sets are disjoint, with bounds on their distance that agree."""
        return self.separator is not None and self.lower >= (1 - DISTANCE_ACCURACY) * self.upper

    def result_fields(self, *, converged: bool) -> dict[str, Any]:
        """The fields of a `Result` that follow from the evidence, in the user's shape."""
        shaped = self._a.shaped
        separator = None
        if self.separator is not None:
            normal, offset = self.separator
            separator = HalfSpace(shaped(normal), offset)
        if self.found:
            verdict = Verdict.DISJOINT if self.point is None else Verdict.INTERSECT
        else:
            verdict = Verdict.NEAR if converged else Verdict.UNDECIDED
        return {
            "verdict": verdict,
            "converged": converged,
            "point": None if self.point is None else shaped(self.point),
            "first_common_iteration": self.first_common_iteration,
            "separator": separator,
            "distance": (min(self.lower, self.upper), self.upper),
            "nearest": (shaped(self.nearest[0]), shaped(self.nearest[1])),
            "proof_calls": self.oracle_calls,
        }

    def observe(self, k: int, x: Array, y_a: Array, y_b: Array, gap: float) -> None:
        """Take in iteration k of a run with no common point yet, using only the cheap tests."""
        self.record_pair(y_a, y_b, gap)
        self.seek_common_point(k, y_a, y_b, cheap=True)
        if self.point is None and gap > 0:
            self._seek_separator(x, y_a, y_b)

    def record_pair(self, y_a: Array, y_b: Array, gap: float) -> None:
        """Record a point of each set, `gap` apart."""
        if gap < self.upper:
            self.upper, self.nearest = gap, (y_a, y_b)

    def seek_common_point(self, k: int, y_a: Array, y_b: Array, *, cheap: bool) -> None:
        """Test y_A against B and y_B against A, with the cheap tests or with the others."""
        for point, other, in_a in ((y_a, self._b, True), (y_b, self._a, False)):
            if other.has_membership:
                if other.cheap_membership == cheap:
                    self.try_common_point(k, point, in_a=in_a, in_b=not in_a)
            elif not (y_a - y_b).any():
                self.try_common_point(k, point, in_a=True, in_b=True)

    def try_common_point(self, k: int, point: Array, *, in_a: bool, in_b: bool) -> None:
        """Keep the point if it is in both sets.

        `in_a` says that it was made as a convex combination of points of A, which then tests it
        only if that is cheap. So does `in_b`.
        """
        if self.found:
            return
        tests = (self._a, in_a), (self._b, in_b)
        for s, is_made_in_it in reversed(tests) if in_a else tests:
            if is_made_in_it and not s.cheap_membership:
                continue
            if not s.has_membership or not s.contains(point, self.slack):
                return
        self._record_common_point(k, point)

    def try_equal_points(self, k: int, points: Pair, magnitudes: Pair) -> None:
        """See if a convex combination in each set makes one point, but for rounding.

        `magnitudes` are the sizes of their terms. Each coordinate is taken from the combination
        that rounds less, so that the other's own rounding covers the difference.
        """
        if (np.abs(np.subtract(*points)) <= 2 * self.slack * np.maximum(*magnitudes)).all():
            point = np.where(magnitudes[0] <= magnitudes[1], *points)
            self.try_common_point(k, point, in_a=True, in_b=True)

    def is_worth_a_full_test(self, k: int, x: Array, y_a: Array, y_b: Array) -> bool:
        """Whether to make the costly tests of membership in the middle of a run.

        A curved sum's test costs more than a short run. So it waits, and is left out for a point
        beyond the plane through that set's own point, at right angles to its step.
        """
        tests = ((self._a, x - y_a, y_b - y_a), (self._b, 2 * y_a - x - y_b, y_a - y_b))
        for s, normal, offset in tests:
            if s.is_curved_sum:
                if k >= _SHORT_RUN and normal.dot(offset) <= 0:
                    return True
            elif not s.cheap_membership:
                return True
        return False

    def _record_common_point(self, k: int, point: Array) -> None:
        self.point, self.first_common_iteration = point, k
        self.upper, self.nearest = 0.0, (point, point)

    def merge(self, other: "Proofs", units: Array, k: int) -> None:
        """Take over the evidence on the same sets in other `units`, which are powers of two."""
        y_a, y_b = (point * units for point in other.nearest)
        self.record_pair(y_a, y_b, norm(y_a - y_b))
        if other.point is not None:
            self._record_common_point(k, other.point * units)
        elif other.separator is not None and (units == 1).all():
            if other.lower > self.lower:
                self.lower, self.separator = other.lower, other.separator
        elif any(other.separator_planes):
            self.try_planes(*(plane and plane.stretched(units) for plane in other.separator_planes))
        elif other.separator is not None:
            self.try_direction(other.separator[0] / units)

    def _seek_separator(self, x: Array, y_a: Array, y_b: Array) -> None:
        """Try the gap's direction, and x - y_A: on disjoint sets x runs off along the normal."""
        apart, away = y_b - y_a, x - y_a
        aligned = away.dot(apart) > 0
        if self._a.has_lmo and self._b.has_lmo:
            self.try_direction(apart)
            if aligned:
                self.try_direction(away)
        else:
            self.try_normals(y_b, y_a)
            if aligned:
                self.try_normals(x, y_a - away)

    def try_normals(self, beyond_a: Array, beyond_b: Array) -> None:
        """Only a normal of an unbounded set can separate it. Try one towards each point."""
        a, b = self._a, self._b
        if not (a.has_support and b.has_support):
            self.try_planes(
                None if a.has_support else a.supporting_plane(beyond_a),
                None if b.has_support else b.supporting_plane(beyond_b),
            )
            return
        if not a.has_lmo:
            self._support_point_a = a.project(beyond_a)
            self.try_direction(beyond_a - self._support_point_a)
        if not b.has_lmo:
            self._support_point_b = b.project(beyond_b)
            self.try_direction(self._support_point_b - beyond_b)

    def try_direction(self, direction: Array, support_points: Pair | None = None) -> None:
        """See if a plane with this normal, which points from A to B, separates the sets.

        `support_points` are the points of A and of B that lie farthest towards the other set
        along it, if the caller has them.
        """
        if support_points is not None:
            self._support_point_a, self._support_point_b = support_points
        if direction.dot(self._support_point_b) > direction.dot(self._support_point_a):
            length = norm(direction)
            if length < 1e-150:  # its square has underflowed
                direction = direction * 1e150
                length = norm(direction)
            self._try_separator(direction / length, None, None, ask=support_points is None)

    def try_planes(self, plane_a: SupportingPlane | None, plane_b: SupportingPlane | None) -> None:
        """See if a plane that supports one set, or two parallel planes, separate the sets."""
        if plane_a and self._b.has_support:
            self._try_separator(plane_a.normal, plane_a, None)
        if plane_b and self._a.has_support:
            self._try_separator(-plane_b.normal, None, plane_b)
        if plane_a and plane_b:
            self._try_parallel_planes(plane_a, plane_b)

    def _try_parallel_planes(self, plane_a: SupportingPlane, plane_b: SupportingPlane) -> None:
        """They count as parallel if their normals agree to rounding in every entry."""
        a_is_sharper = np.sum(plane_a.roundoff) <= np.sum(plane_b.roundoff)
        if a_is_sharper:
            plane_b = plane_b.scaled_to_oppose(plane_a)
        else:
            plane_a = plane_a.scaled_to_oppose(plane_b)
        allowed = plane_a.roundoff + plane_b.roundoff + PARALLEL * np.abs(plane_a.normal)
        if not (np.abs(plane_a.normal + plane_b.normal) <= allowed).all():
            return
        normal = plane_a.normal if a_is_sharper else -plane_b.normal
        in_both = (plane_a.normal != 0) & (plane_b.normal != 0)
        y_a, y_b = self.nearest
        self._try_separator(normal * in_both, plane_a.rounded_at(y_a), plane_b.rounded_at(y_b))

    def _try_separator(
        self,
        d: Array,
        plane_a: SupportingPlane | None,
        plane_b: SupportingPlane | None,
        *,
        ask: bool = True,
    ) -> None:
        """Keep d if its margin is the largest so far. A set with no plane gives its support."""
        a, b = self._a, self._b

        def margin_upper_bound() -> float:
            high = plane_a.level if plane_a else d.dot(self._support_point_a)
            return (-plane_b.level if plane_b else d.dot(self._support_point_b)) - high

        if margin_upper_bound() <= self.lower:
            return
        if ask:
            if a.has_lmo:
                self._support_point_a = a.lmo(-d)
                self.oracle_calls += 1
            if b.has_lmo:
                self._support_point_b = b.lmo(d)
                self.oracle_calls += 1
            if margin_upper_bound() <= self.lower:
                return
        roundoff = dot_roundoff(d) + sum(plane.roundoff for plane in (plane_a, plane_b) if plane)
        high = plane_a.level if plane_a else a.support(d, roundoff, self._support_point_a)
        low = -(plane_b.level if plane_b else b.support(-d, roundoff, self._support_point_b))
        if not low - high > self.lower:  # also if a support is infinite or NaN
            return
        middle = (high + low) / 2
        if high < middle < low:
            self.lower, self.separator = float(low - high), (d, float(middle))
            self.separator_planes = [plane_a, plane_b]
