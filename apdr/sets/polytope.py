"""What polytopes share."""

from apdr.inner.active_set import ActiveSet
from apdr.sets.base import ConvexSet


class Polytope(ConvexSet):
    """A set with flat faces, on which plain CondG zig-zags: it gets the active-set method."""

    def _corrective_method(self) -> ActiveSet:
        return ActiveSet(self._anchor, self._size)
