"""Which of a user's points may be taken as points of a set."""

from collections import deque

from apdr.checks import Array
from apdr.rounding import SLACK, proof_slack
from apdr.sets.geometry import Geometry

_REMEMBERED = 8


class KnownPoints:
    """The anchor, the projector's last few answers, and points that pass a membership test.

    Answers are remembered since many sets have a costly test or none, and since a user's
    `contains` may refuse a point of the edge for its rounding error.
    """

    def __init__(self, convex_set: Geometry) -> None:
        self._set = convex_set
        self._recent = deque([convex_set.anchor], maxlen=_REMEMBERED)

    @property
    def latest(self) -> Array:
        """The point that was last added or found."""
        return self._recent[0]

    def add(self, point: Array) -> None:
        """Remember a point of the set. The user must hold no reference to it."""
        self._recent.appendleft(point)

    def holds(self, point: Array) -> bool:
        """Whether the point is known to be in the set. If so, it becomes the latest."""
        for i, known in enumerate(self._recent):
            if (known == point).all():
                del self._recent[i]
                self.add(known)
                return True
        if (point == self._set.anchor).all() or self._passes_test(point):
            self.add(point)
            return True
        return False

    def _passes_test(self, point: Array) -> bool:
        """A proof repeats only a cheap test, so a costly one must be as strict as a proof's."""
        slack = SLACK if self._set.cheap_membership else proof_slack(point.size)
        return self._set.has_membership and bool(self._set.contains(point, slack))
