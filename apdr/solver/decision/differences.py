"""A bounded set minus another set, as atoms for Wolfe's method, in a form that suits the pair."""

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.inner.corral import Atom
from apdr.inner.mixture import Mixture
from apdr.sets.geometry import Geometry
from apdr.sets.linear.equations import Equations
from apdr.sets.structures import Bounds
from apdr.solver.decision.state import DecisionState

Mask = NDArray[np.bool_]


class Difference:
    """The set `s` minus another that has an oracle. An atom's sources are a point of each."""

    def __init__(self, state: DecisionState, s: Geometry) -> None:
        self.state, self.s, self.other = state, s, state.other(s)

    def guess_and_widths(self) -> tuple[Array, Array]:
        """A typical difference, and how much each of its coordinates varies."""
        widths = sum(np.ptp(self.state.extent(s), axis=0) for s in (self.s, self.other))
        return self.s.anchor - self.other.anchor, np.asarray(widths)

    def atom(self, direction: Array) -> Atom:
        return Atom.between(self.s.lmo(direction), self.other.lmo(-direction))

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


class MinusBox(Difference):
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


class MinusAffine(Difference):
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


class MinusPolyhedron(Difference):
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


def difference_of(state: DecisionState, s: Geometry) -> Difference:
    """For another set that is bounded, a box or affine."""
    structure = state.other(s).structure()
    if isinstance(structure, Bounds):
        return MinusBox(state, s, structure)
    if isinstance(structure, Equations):
        return MinusAffine(state, s, structure)
    return Difference(state, s)
