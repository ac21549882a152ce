"""The set A - B, whose shortest vector joins the nearest points, and an oracle for it."""

import numpy as np

from apdr.checks import Array
from apdr.inner.corral import Atom
from apdr.rounding import norm
from apdr.sets.geometry import Geometry
from apdr.sets.linear.equations import Equations
from apdr.sets.structures import Bounds, Corners
from apdr.solver.decision.linear_programs import LINEAR
from apdr.solver.decision.state import DecisionState, rough_widths
from apdr.solver.huge_bounds import without_huge_bounds

_FAR = 1e4  # times the size of the problem: a projection from there stands in for an oracle
_GROWTH, _FARTHEST = 16, 1e16


def _is_affine(s: Geometry) -> bool:
    structure = s.structure()
    if isinstance(structure, Bounds):
        return structure.only_fixes_entries
    return isinstance(structure, Equations)


class Difference:
    """An atom's sources are a point of A and a point of B.

    The projection onto an affine set is linear. So its point is always the projection of the
    other set's, and that stays true of their convex combinations.

    Attributes
    ----------
    pair : the search's present points, from which an unbounded set is explored.
    half_widths : those of the bounded sets, added.
    length : the size of the problem.
    """

    def __init__(self, state: DecisionState) -> None:
        self.a, self.b = sets = without_huge_bounds(state.a, state.b)
        self._affine = next((s for s in sets if _is_affine(s)), None)
        self.pair = state.proofs.nearest
        widths = [rough_widths(s) for s in sets if s.has_lmo]
        self.half_widths = sum(widths, np.zeros_like(self.a.anchor)) / 2
        self.length = max(state.proofs.upper, norm(self.half_widths))
        self._reach = _FAR

    @property
    def has_true_oracle(self) -> bool:
        """Whether `atom` needs no stand-in."""
        return all(s.has_lmo or s is self._affine for s in (self.a, self.b))

    @property
    def may_be_curved(self) -> bool:
        """Whether it is not known to be a polyhedron."""
        return not all(isinstance(s.structure(), (Corners, *LINEAR)) for s in (self.a, self.b))

    def reach_farther(self) -> None:
        """Along a face that is nearly level, a stand-in's answer falls short of the face's end."""
        self._reach = min(_GROWTH * self._reach, _FARTHEST)

    def move_to(self, y_a: Array, y_b: Array) -> tuple[Array, Array]:
        """Set `pair`. A stand-in's answers have the rounding of a far point, which this removes."""
        if not self.a.has_lmo and self.a is not self._affine:
            y_a = self.a.project(y_a)
        if not self.b.has_lmo and self.b is not self._affine:
            y_b = self.b.project(y_b)
        self.pair = y_a, y_b
        return self.pair

    def atom(self, direction: Array) -> Atom:
        """The difference that is least along the direction."""
        unit, (y_a, y_b) = direction / (norm(direction) or 1), self.pair
        return self.atom_of(self._lowest(self.a, y_a, unit), self._lowest(self.b, y_b, -unit))

    def atom_of(self, y_a: Array, y_b: Array) -> Atom:
        """From a point of each set."""
        if self._affine is self.a:
            y_a = self.a.project(y_b)
        elif self._affine is self.b:
            y_b = self.b.project(y_a)
        return Atom.between(y_a, y_b)

    def _lowest(self, s: Geometry, present: Array, unit: Array) -> Array:
        if s is self._affine:
            return present
        if s.has_lmo:
            return s.lmo(unit)
        # One projection will do, where `with_oracle` takes several: `present` closes in.
        return s.project(present - self._reach * self.length * unit)
