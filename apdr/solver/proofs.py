"""Evidence, gathered during a run, that the sets meet or that they do not."""

import math

from apdr.checks import Array
from apdr.rounding import EPS, SLACK, norm
from apdr.sets.geometry import Geometry

# A run on disjoint sets ends when the bounds on their distance agree to this share.
DISTANCE_ACCURACY = 0.01
# Two sets with no oracle are apart only if their faces are parallel, to within this angle.
PARALLEL = 8 * EPS


class Proofs:
    """Watches the pairs (y_A, y_B), which lie in A and B by construction.

    A common point proves that the sets meet. For a unit vector d, the room
    min over B of <d, z> - max over A of <d, z> is a lower bound on their distance, so room
    beyond rounding proves that they do not. Every gap is an upper bound.
    """

    def __init__(self, a: Geometry, b: Geometry) -> None:
        self._a, self._b = a, b
        self.point: Array | None = None
        self.first_common_iteration: int | None = None
        self.separator: tuple[Array, float] | None = None
        self.lower, self.upper = 0.0, math.inf
        self.nearest = (a.anchor, b.anchor)
        self.oracle_calls = 0
        # The oracles' last answers. Any points of the sets bound the room from above, which
        # often shows at no cost that a direction is not worth two oracle calls.
        self._far_a, self._far_b = a.anchor, b.anchor

    @property
    def found(self) -> bool:
        """Whether either proof is in hand."""
        return self.point is not None or self.separator is not None

    @property
    def distance_known(self) -> bool:
        """Whether the sets are disjoint, with bounds on their distance that agree."""
        return self.lower >= (1 - DISTANCE_ACCURACY) * self.upper and self.separator is not None

    def observe(self, k: int, y_a: Array, y_b: Array, gap: float) -> None:
        """Take in iteration k, using only the membership tests that are cheap."""
        if self.point is not None:
            return
        if gap < self.upper:
            self.upper, self.nearest = gap, (y_a, y_b)
        self.seek_common_point(k, y_a, y_b, cheap=True)
        if self.point is None and gap > 0:
            self._seek_separator(y_a, y_b, gap)

    def seek_common_point(self, k: int, y_a: Array, y_b: Array, *, cheap: bool) -> None:
        """Test y_A against B and y_B against A, with the cheap tests or with the others."""
        if self.found:
            return
        for point, own, other in ((y_a, self._a, self._b), (y_b, self._b, self._a)):
            if not other.has_membership:
                common = not (y_a - y_b).any()
            else:
                common = other.cheap_membership == cheap and other.contains(point)
            if common and (not own.cheap_membership or own.contains(point)):
                self.point, self.first_common_iteration = point, k
                self.upper, self.nearest = 0.0, (point, point)
                return

    def _seek_separator(self, y_a: Array, y_b: Array, gap: float) -> None:
        a, b = self._a, self._b
        face_a = None if a.has_lmo else a.face(y_b)
        face_b = None if b.has_lmo else b.face(y_a)
        if (face_a is None and not a.has_lmo) or (face_b is None and not b.has_lmo):
            return
        if face_a and face_b and norm(face_a[0] + face_b[0]) > PARALLEL:
            return
        d = face_a[0] if face_a else -face_b[0] if face_b else (y_b - y_a) / gap
        z_a = face_a[1] if face_a else self._far_a
        z_b = face_b[1] if face_b else self._far_b
        if d.dot(z_b - z_a) <= self.lower:
            return
        if a.has_lmo:
            z_a = self._far_a = a.lmo(-d)
        if b.has_lmo:
            z_b = self._far_b = b.lmo(d)
        self.oracle_calls += a.has_lmo + b.has_lmo
        room = float(d.dot(z_b - z_a))
        if room <= self.lower:
            return
        extent = max(a.reach, norm(z_a)) + max(b.reach, norm(z_b))
        tilt = sum(face[2] for face in (face_a, face_b) if face)
        if room > (2 * SLACK + tilt) * extent:
            self.lower, self.separator = room, (d, float(d.dot(z_a + z_b)) / 2)
