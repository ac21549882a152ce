"""Far enough out, two disjoint unbounded sets share points to within rounding.

Our methods stay near the start and the sets' anchors. A user's may diverge.
"""

from functools import cached_property

from apdr.checks import Array
from apdr.rounding import norm
from apdr.sets.base import ConvexSet
from apdr.sets.geometry import Geometry
from apdr.solver.decision.plan import decide
from apdr.solver.result import Verdict

_FAR = 1e3  # times the norms of the start and the anchors


class FarPoints:
    """Such points are evidence only if the sets are proved to meet in another way."""

    def __init__(
        self, sets: tuple[ConvexSet, ConvexSet], a: Geometry, b: Geometry, start: Array
    ) -> None:
        self._sets, self._one_is_bounded = sets, a.has_lmo or b.has_lmo
        self._radius = _FAR * max(a.max_norm, b.max_norm, norm(start))

    def could_mislead(self, y_a: Array, y_b: Array) -> bool:
        """Whether to set this pair aside."""
        if self._one_is_bounded or max(norm(y_a), norm(y_b)) <= self._radius:
            return False
        return not self._sets_meet

    @cached_property
    def _sets_meet(self) -> bool:
        return decide(*self._sets).verdict is Verdict.INTERSECT
