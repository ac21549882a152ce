"""A zonotope: the image of a cube."""

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.inner.corral import Atom
from apdr.rounding import EPS, norm
from apdr.sets.base import frozen
from apdr.sets.polytope import SpannedPolytope
from apdr.sets.sums.term_sum import TermSum


class Zonotope(SpannedPolytope):
    """The points center + generators @ u, for every u with all |u_i| <= 1.

    The oracle is a vector of signs, at the cost of two products with `generators`.

    Parameters
    ----------
    center : n numbers.
    generators : an n x m matrix, with a generator in each column. With none, it is a point.
    """

    _parameters = ("center", "generators")

    def __init__(self, center: ArrayLike, generators: ArrayLike) -> None:
        self.center = frozen(checks.point("center", center))
        if checks.numbers("generators", generators).size:
            self.generators = frozen(checks.array("generators", generators))
        else:
            self.generators = frozen(np.empty((*self.center.shape, 0)))
        if self.generators.shape[:-1] != self.center.shape:
            wanted = ", ".join(map(str, self.center.shape))
            raise ValueError(
                f"generators must have shape ({wanted}, m), with one in each column, "
                f"not {self.generators.shape}"
            )
        self._columns = self.generators.reshape(self.center.size, self.generators.shape[-1])
        widths = np.abs(self._columns).sum(axis=1)
        super().__init__(self.center, norm(widths), widths)
        self._magnitude = np.abs(self._anchor) + widths

    def weights(self, point: ArrayLike) -> Array:
        """A u with all |u_i| <= 1, such that center + generators @ u is `point`.

        Raises
        ------
        ValueError : if the point is not in the zonotope.
        """
        return self._checked_mixture(point).mixed(0)

    def _as_sum(self) -> TermSum:
        return TermSum.of_segments(self._anchor, self._columns)

    def _scaled(self, factor: float) -> "Zonotope":
        return Zonotope(factor * self.center, factor * self.generators)

    def _signs(self, direction: Array) -> Array:
        return -np.sign(direction.dot(self._columns))

    def _lmo(self, direction: Array) -> Array:
        return self._anchor + self._columns.dot(self._signs(direction))

    def _atom(self, direction: Array, point: Array) -> Atom:
        signs = self._signs(direction)
        return Atom(self._anchor - point + self._columns.dot(signs), self._magnitude, (signs,))

    def _support(self, direction: Array, roundoff: Array, support_point: Array) -> float:
        spread = np.abs(direction.dot(self._columns)).sum() * (1 + EPS * self._columns.shape[1])
        return direction.dot(self._anchor) + spread + roundoff.dot(self._magnitude)
