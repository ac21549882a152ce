"""A bounded set minus another set, as atoms for Wolfe's method, in a form that suits the pair."""

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.inner.corral import Atom
from apdr.inner.mixture import Mixture
from apdr.sets.geometry import Geometry
from apdr.sets.linear.inequalities import Inequalities
from apdr.sets.linear.stacked import System, rows_of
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

    def pair(self, mixture: Mixture) -> tuple[Array, Array]:
        """The mixture's point of `s`, and the point of the other set that goes with it."""
        own = mixture.mixed(0)
        has_both = len(mixture.atoms[0].sources) == 2
        other = mixture.mixed(1) if has_both else self.other.project(own)
        self.state.record_pair(self.s, own, other)
        return own, other


class MinusBox(Difference):
    """The box is clipped to just around `s`. Coordinates where it holds all of `s` are left out."""

    def __init__(self, state: DecisionState, s: Geometry, bounds: Bounds) -> None:
        super().__init__(state, s)
        low, high = state.extent(s)
        self._chosen = (bounds.lower > low) | (bounds.upper < high)
        self._widths = (high - low)[self._chosen]
        self._original = np.array(bounds)[:, self._chosen]
        around = np.array([low, high])[:, self._chosen] + np.outer([-1, 1], self._widths / 8)
        self._clipped = np.clip(around, *self._original)

    def guess_and_widths(self) -> tuple[Array, Array]:
        return self.s.anchor[self._chosen] - self._clipped.mean(axis=0), self._widths

    def atom(self, direction: Array) -> Atom:
        own = self.s.lmo(_with_zeros(direction, self._chosen))
        kept, corner = (
            own[self._chosen],
            np.where(direction > 0, self._clipped[1], self._clipped[0]),
        )
        return Atom(kept - corner, np.abs(kept) + np.abs(corner), (own,))

    def try_separator(self, direction: Array, atom: Atom) -> bool:
        # A bound that came from clipping is not one of the real box. An entry of the direction
        # that points at one can only reduce the margin, so it is set to 0.
        lower_is_real, upper_is_real = self._clipped == self._original
        is_real = np.where(direction > 0, upper_is_real, lower_is_real)
        return self.state.try_direction(self.other, _with_zeros(direction * is_real, self._chosen))


class MinusRows(Difference):
    """The differences are the residuals of the `chosen` rows at points of `s`.

    If the rows are inequalities, each residual has a slack variable added.
    """

    def __init__(self, state: DecisionState, s: Geometry, system: System, chosen: Mask) -> None:
        super().__init__(state, s)
        self._rows, self._chosen = rows_of(system), chosen
        self._has_slacks = isinstance(system, Inequalities)
        self._widths = (self._rows.abs_matrix @ np.ptp(state.extent(s), axis=0))[chosen]
        self._guess = self._rows.residual(s.anchor)[chosen]
        self._largest_slacks = np.maximum(self._widths - self._guess, 0) * self._has_slacks

    def guess_and_widths(self) -> tuple[Array, Array]:
        return self._guess + self._largest_slacks / 2, self._widths

    def atom(self, direction: Array) -> Atom:
        own = self.s.lmo(_with_zeros(direction, self._chosen) @ self._rows.matrix)
        residual, magnitude = self._rows.residual(own), self._rows.magnitude(own)
        slacks = np.where(direction > 0, 0, self._largest_slacks)
        return Atom(residual[self._chosen] + slacks, magnitude[self._chosen] + slacks, (own,))

    def try_separator(self, direction: Array, atom: Atom) -> bool:
        multipliers = np.maximum(direction, 0) if self._has_slacks else direction
        plane = self._rows.supporting_plane(_with_zeros(multipliers, self._chosen))
        return self.state.try_planes(self.other, plane)


def _with_zeros(values: Array, chosen: Mask) -> Array:
    """The values in the chosen places, and 0 in the others."""
    full = np.zeros(len(chosen))
    full[chosen] = values
    return full
