"""Wolfe's method on the Minkowski difference of a bounded set and the other set.

The sets meet if 0 is a convex combination of differences. The method needs only oracles, does not
depend on the units, and ends with a common point or a separator.
"""

from itertools import islice

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.inner.mixture import Atom, Mixture
from apdr.sets.geometry import Geometry
from apdr.sets.linear.equations import Equations
from apdr.sets.linear.inequalities import Inequalities
from apdr.sets.structures import Bounds
from apdr.solver.decision.state import DecisionState

Mask = NDArray[np.bool_]

_KEPT_NUMBERS = 1e7  # in each of the few arrays that hold the atoms
_WORK = 4e9  # oracle calls times the numbers in the factorisation
_MEMBERSHIP_TEST_INTERVAL = 32  # steps between tests of the mixture so far


class _Difference:
    """The set `s` minus another that has an oracle. An atom's sources are a point of each."""

    def __init__(self, state: DecisionState, s: Geometry) -> None:
        self.state, self.s, self.other = state, s, state.other(s)

    def guess_and_widths(self) -> tuple[Array, Array]:
        """A typical difference, and how much each of its coordinates varies."""
        widths = sum(np.ptp(self.state.extent(s), axis=0) for s in (self.s, self.other))
        return self.s.anchor - self.other.anchor, np.asarray(widths)

    def atom(self, direction: Array) -> Atom:
        own, other = self.s.lmo(direction), self.other.lmo(-direction)
        return Atom(own - other, np.abs(own) + np.abs(other), (own, other))

    def try_separator(self, direction: Array, atom: Atom) -> bool:
        """Try a direction along which all differences are positive."""
        own, other = atom.sources
        return self.state.try_direction(self.other, direction, (other, own))

    def counterpart(self, mixture: Mixture, own: Array) -> Array:
        """The point of the other set that goes with the mixture's point of `s`."""
        return mixture.mixed(1)

    def pair(self, mixture: Mixture) -> tuple[Array, Array]:
        """The mixture's point of `s`, and its counterpart."""
        own = mixture.mixed(0)
        other = self.counterpart(mixture, own)
        self.state.record_pair(self.s, own, other)
        return own, other


class _MinusBox(_Difference):
    """The box is clipped to just around `s`. Coordinates where it holds all of `s` are left out."""

    def __init__(self, state: DecisionState, s: Geometry, bounds: Bounds) -> None:
        super().__init__(state, s)
        low, high = state.extent(s)
        self._rows = np.flatnonzero((bounds.lower > low) | (bounds.upper < high))
        self._widths = (high - low)[self._rows]
        self._original = np.array(bounds)[:, self._rows]
        around = np.array([low, high])[:, self._rows] + np.outer([-1, 1], self._widths / 8)
        self._clipped = np.clip(around, *self._original)

    def guess_and_widths(self) -> tuple[Array, Array]:
        return self.s.anchor[self._rows] - self._clipped.mean(axis=0), self._widths

    def _in_all_coordinates(self, direction: Array) -> Array:
        full = np.zeros_like(self.s.anchor)
        full[self._rows] = direction
        return full

    def atom(self, direction: Array) -> Atom:
        own = self.s.lmo(self._in_all_coordinates(direction))
        kept, corner = own[self._rows], np.where(direction > 0, self._clipped[1], self._clipped[0])
        return Atom(kept - corner, np.abs(kept) + np.abs(corner), (own,))

    def try_separator(self, direction: Array, atom: Atom) -> bool:
        # A bound that came from clipping is not one of the real box. An entry of the direction
        # that points at one can only reduce the margin, so it is set to 0.
        lower_is_real, upper_is_real = self._clipped == self._original
        is_real = np.where(direction > 0, upper_is_real, lower_is_real)
        normal = self._in_all_coordinates(direction * is_real)
        return self.state.try_direction(self.other, normal)

    def counterpart(self, mixture: Mixture, own: Array) -> Array:
        return self.other.project(own)


class _MinusAffine(_Difference):
    """The differences are the residuals of the equations at points of `s`."""

    def __init__(self, state: DecisionState, s: Geometry, equations: Equations) -> None:
        super().__init__(state, s)
        self._equations = equations

    def guess_and_widths(self) -> tuple[Array, Array]:
        widths = np.ptp(self.state.extent(self.s), axis=0)
        return self._equations.residual(self.s.anchor), self._equations.abs_matrix @ widths

    def atom(self, direction: Array) -> Atom:
        own = self.s.lmo(direction @ self._equations.matrix)
        return Atom(self._equations.residual(own), self._equations.magnitude(own), (own,))

    def try_separator(self, direction: Array, atom: Atom) -> bool:
        return self.state.try_planes(self.other, self._equations.supporting_plane(direction))

    def counterpart(self, mixture: Mixture, own: Array) -> Array:
        return self.other.project(own)


class _MinusPolyhedron(_Difference):
    """The differences are the residuals of some rows at points of `s`, plus slack variables."""

    def __init__(self, state: DecisionState, s: Geometry, rows: Equations, chosen: Mask) -> None:
        super().__init__(state, s)
        self._rows, self._chosen = rows, chosen
        self._widths = (rows.abs_matrix @ np.ptp(state.extent(s), axis=0))[chosen]
        self._guess = rows.residual(s.anchor)[chosen]
        self._largest_slacks = np.maximum(self._widths - self._guess, 0)

    def guess_and_widths(self) -> tuple[Array, Array]:
        return self._guess + self._largest_slacks / 2, self._widths

    def _in_all_rows(self, direction: Array) -> Array:
        full = np.zeros_like(self._rows.values)
        full[self._chosen] = direction
        return full

    def atom(self, direction: Array) -> Atom:
        own = self.s.lmo(self._in_all_rows(direction) @ self._rows.matrix)
        residual, magnitude = self._rows.residual(own), self._rows.magnitude(own)
        slacks = np.where(direction > 0, 0, self._largest_slacks)
        return Atom(residual[self._chosen] + slacks, magnitude[self._chosen] + slacks, (own,))

    def try_separator(self, direction: Array, atom: Atom) -> bool:
        multipliers = self._in_all_rows(np.maximum(direction, 0))
        return self.state.try_planes(self.other, self._rows.supporting_plane(multipliers))

    def counterpart(self, mixture: Mixture, own: Array) -> Array:
        return self.other.project(own)


def _difference(state: DecisionState, s: Geometry) -> _Difference:
    structure = state.other(s).structure()
    if isinstance(structure, Bounds):
        return _MinusBox(state, s, structure)
    if isinstance(structure, Equations):
        return _MinusAffine(state, s, structure)
    return _Difference(state, s)


def _budget(rows: int, dimension: int) -> int:
    """Oracle calls. There are never more atoms than calls, nor than `rows` + 1."""
    if (rows + 1) * dimension > _KEPT_NUMBERS:
        return int(_KEPT_NUMBERS / dimension)
    return int(min(2000 + 400 * rows, _WORK / rows**2))


def wolfe(state: DecisionState, s: Geometry) -> None:
    """`s` is bounded, and the other set is bounded, a box, affine or a polyhedron."""
    structure = state.other(s).structure()
    if isinstance(structure, Inequalities):
        _against_polyhedron(state, s, structure)
    else:
        _search(_difference(state, s))


def _against_polyhedron(state: DecisionState, s: Geometry, inequalities: Inequalities) -> None:
    """Satisfy the most broken rows, then add those that the answer breaks, until it breaks none."""
    rows, point = inequalities.rows, s.anchor
    widths = rows.abs_matrix @ np.ptp(state.extent(s), axis=0)
    chosen = np.zeros(len(widths), bool)
    while not state.try_common_point(point, s):
        broken = np.flatnonzero(inequalities.violated(point, state.proofs.slack) & ~chosen)
        if not broken.size:
            return
        shares = widths[broken] / rows.residual(point)[broken]
        chosen[broken[np.argsort(shares)[: 2 * point.size]]] = True
        point = _search(_MinusPolyhedron(state, s, rows, chosen))


def _search(difference: _Difference) -> Array:
    """Run Wolfe's method to a proof or its end, and return its last point of the bounded set."""
    state, s = difference.state, difference.s
    guess, widths = difference.guess_and_widths()
    if not guess.size:  # the box holds all of `s`
        state.try_common_point(s.anchor, s)
        return s.anchor
    mixture = Mixture(difference.atom, widths + np.abs(guess), state.proofs.slack / 2)
    for direction, atom in islice(mixture.search(guess), _budget(guess.size, s.anchor.size)):
        state.steps += 1
        if direction.dot(atom.vector) > 0 and difference.try_separator(direction, atom):
            break
        test_is_due = state.steps % _MEMBERSHIP_TEST_INTERVAL == 0
        if test_is_due and _try_current_points(difference, mixture):
            break
    own, other = difference.pair(mixture)
    if mixture.cancels:
        try_mixed_points(state, s, mixture, own, other)
    return own


def _try_current_points(difference: _Difference, mixture: Mixture) -> bool:
    """Test the current point of each set for membership of the other, where that is cheap.

    One of them is often a common point long before the two coincide.
    """
    state, s, t = difference.state, difference.s, difference.other
    if isinstance(difference, _MinusPolyhedron):
        return state.try_common_point(mixture.mixed(0), s)
    if isinstance(difference, _MinusAffine) or not (s.cheap_membership or t.cheap_membership):
        return False
    own, other = difference.pair(mixture)
    if t.cheap_membership and state.try_common_point(own, s):
        return True
    if s.cheap_membership:
        return state.try_common_point(other, t)
    return False


def try_mixed_points(
    state: DecisionState, s: Geometry, mixture: Mixture, own: Array, other: Array
) -> None:
    """Try to make a common point of two points, one of each set, that differ only by rounding.

    A point counts as in the other set if that set's own rounding error covers the difference.
    """
    magnitudes = [
        mixture.weights.dot(np.abs(rows))
        for rows in zip(*(a.sources for a in mixture.atoms), strict=True)
    ]
    t = state.other(s)
    if len(magnitudes) == 2:
        state.try_common_point(np.where(magnitudes[0] <= magnitudes[1], own, other), s, t)
    elif (np.abs(own - other) <= 2 * state.proofs.slack * magnitudes[0]).all():
        state.try_common_point(other, s, t)
    if not state.try_common_point(own, s):
        state.try_common_point(other, t)
