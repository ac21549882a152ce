"""What polytopes share."""

from functools import partial

from numpy.typing import ArrayLike

from apdr.checks import Array
from apdr.inner.active_set import project_to_rounding
from apdr.inner.corral import Atom, call_limit
from apdr.inner.mixture import Mixture, mixture_at
from apdr.rounding import SLACK, proof_slack
from apdr.sets.base import ConvexSet, Structure
from apdr.sets.structures import Corners


class Polytope(ConvexSet):
    """A set with flat faces, whose oracle returns its corners."""

    def _structure(self) -> Structure:
        return Corners()


class SpannedPolytope(Polytope):
    """A polytope given by points or generators. Wolfe's method projects and tests membership."""

    _cheap_membership = False
    _projects_by_oracle = True

    def _atom(self, direction: Array, point: Array) -> Atom:
        """The oracle's corner less `point`. Its one source says which corner that is."""
        raise NotImplementedError

    def _mixture(self, point: Array, slack: float) -> Mixture | None:
        """Corners that mix to the point, or None if it is outside."""
        oracle, calls = partial(self._atom, point=point), call_limit(point.size)
        return mixture_at(point, oracle, self._anchor, self._widths, slack, calls)

    def _checked_mixture(self, point: ArrayLike) -> Mixture:
        """`_mixture` for a user's point, as close as can be had. The point must be inside."""
        flat = self._flat("point", point)
        mixture = self._mixture(flat, proof_slack(flat.size)) or self._mixture(flat, SLACK)
        if mixture is None:
            raise ValueError(
                f"point is not in this {type(self).__name__}, so no weights give it: "
                "project it first"
            )
        return mixture

    def _contains(self, point: Array, slack: float) -> bool:
        return self._mixture(point, slack) is not None

    def _project(self, point: Array) -> Array:
        if self._contains(point, SLACK):
            return point
        return project_to_rounding(self._lmo, point, self._anchor)
