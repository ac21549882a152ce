"""Wolfe's method on a bounded set less the other: the sets meet if 0 is a mixture of differences.

It needs only oracles, does not care about units, and ends with either proof in hand.
"""

from itertools import islice

import numpy as np

from apdr.checks import Array
from apdr.inner.mixture import Atom, Mixture
from apdr.sets.geometry import Geometry
from apdr.sets.linear.equations import Equations
from apdr.sets.structures import Bounds
from apdr.solver.decision.state import Case

_KEPT_NUMBERS = 1e7  # in each of the few arrays that hold the atoms
_WORK = 4e9  # oracle calls times the numbers in the factorisation
_GLANCE = 32  # steps between tests of the mixture so far


class _Difference:
    """The set `s` less another that has an oracle. An atom's sources are a point of each."""

    def __init__(self, case: Case, s: Geometry) -> None:
        self.case, self.s, self.other = case, s, case.other(s)

    def frame(self) -> tuple[Array, Array]:
        """A typical difference, and how much each of its coordinates varies."""
        widths = sum(np.ptp(self.case.extent(s), axis=0) for s in (self.s, self.other))
        return self.s.anchor - self.other.anchor, np.asarray(widths)

    def atom(self, direction: Array) -> Atom:
        own, other = self.s.lmo(direction), self.other.lmo(-direction)
        return Atom(own - other, np.abs(own) + np.abs(other), (own, other))

    def part(self, direction: Array, atom: Atom) -> bool:
        """Try a direction along which all differences are positive."""
        own, other = atom.sources
        return self.case.try_direction(self.other, direction, (other, own))

    def counterpart(self, mixture: Mixture, own: Array) -> Array:
        """The point of the other set that goes with the mixture's point of `s`."""
        return mixture.mixed(1)

    def pair(self, mixture: Mixture) -> tuple[Array, Array]:
        """The mixture's point of `s`, and its counterpart."""
        own = mixture.mixed(0)
        other = self.counterpart(mixture, own)
        self.case.take_pair(self.s, own, other)
        return own, other


class _LessBox(_Difference):
    """The box is cut down to the surroundings of `s`, and sides that never matter are left out."""

    def __init__(self, case: Case, s: Geometry, bounds: Bounds) -> None:
        super().__init__(case, s)
        low, high = case.extent(s)
        self._rows = np.flatnonzero((bounds.lower > low) | (bounds.upper < high))
        self._widths = (high - low)[self._rows]
        self._true = np.array(bounds)[:, self._rows]
        around = np.array([low, high])[:, self._rows] + np.outer([-1, 1], self._widths / 8)
        self._cut = np.clip(around, *self._true)

    def frame(self) -> tuple[Array, Array]:
        return self.s.anchor[self._rows] - self._cut.mean(axis=0), self._widths

    def _whole(self, direction: Array) -> Array:
        whole = np.zeros_like(self.s.anchor)
        whole[self._rows] = direction
        return whole

    def atom(self, direction: Array) -> Atom:
        own = self.s.lmo(self._whole(direction))
        seen, corner = own[self._rows], np.where(direction > 0, self._cut[1], self._cut[0])
        return Atom(seen - corner, np.abs(seen) + np.abs(corner), (own,))

    def part(self, direction: Array, atom: Atom) -> bool:
        # Leaning on a side that was cut only loses room, so that entry can go.
        lower_is_real, upper_is_real = self._cut == self._true
        is_real = np.where(direction > 0, upper_is_real, lower_is_real)
        return self.case.try_direction(self.other, self._whole(np.where(is_real, direction, 0)))

    def counterpart(self, mixture: Mixture, own: Array) -> Array:
        return self.other.project(own)


class _LessFlat(_Difference):
    """The differences are what the points of `s` miss the equations by."""

    def __init__(self, case: Case, s: Geometry, equations: Equations) -> None:
        super().__init__(case, s)
        self._equations = equations

    def frame(self) -> tuple[Array, Array]:
        widths = np.ptp(self.case.extent(self.s), axis=0)
        return self._equations.residual(self.s.anchor), self._equations.abs_matrix @ widths

    def atom(self, direction: Array) -> Atom:
        own = self.s.lmo(direction @ self._equations.matrix)
        return Atom(self._equations.residual(own), self._equations.magnitude(own), (own,))

    def part(self, direction: Array, atom: Atom) -> bool:
        return self.case.try_planes(self.other, self._equations.supporting_plane(direction))

    def counterpart(self, mixture: Mixture, own: Array) -> Array:
        return self.other.project(own)


def _difference(case: Case, s: Geometry) -> _Difference:
    structure = case.other(s).structure()
    if isinstance(structure, Bounds):
        return _LessBox(case, s, structure)
    if isinstance(structure, Equations):
        return _LessFlat(case, s, structure)
    return _Difference(case, s)


def _budget(rows: int, dimension: int) -> int:
    """Oracle calls. There are never more atoms than calls, nor than `rows` + 1."""
    if (rows + 1) * dimension > _KEPT_NUMBERS:
        return int(_KEPT_NUMBERS / dimension)
    return int(min(2000 + 400 * rows, _WORK / rows**2))


def wolfe(case: Case, s: Geometry) -> None:
    """`s` is bounded, and the other set is bounded, a box or flat."""
    difference = _difference(case, s)
    guess, widths = difference.frame()
    if not guess.size:  # no side of the box is within reach
        case.offer(s.anchor, s)
        return
    mixture = Mixture(difference.atom, widths + np.abs(guess), case.proofs.slack / 2)
    for direction, atom in islice(mixture.search(guess), _budget(guess.size, s.anchor.size)):
        case.steps += 1
        if direction.dot(atom.vector) > 0 and difference.part(direction, atom):
            break
        if case.steps % _GLANCE == 0 and _glance(difference, mixture):
            break
    own, other = difference.pair(mixture)
    if mixture.cancels:
        _offer(case, s, mixture, own, other)


def _glance(difference: _Difference, mixture: Mixture) -> bool:
    """Where membership is cheap, a mixture is often in the other set long before they coincide."""
    case, s, t = difference.case, difference.s, difference.other
    if isinstance(difference, _LessFlat) or not (s.cheap_membership or t.cheap_membership):
        return False
    own, other = difference.pair(mixture)
    if t.cheap_membership and case.offer(own, s):
        return True
    if s.cheap_membership:
        return case.offer(other, t)
    return False


def _offer(case: Case, s: Geometry, mixture: Mixture, own: Array, other: Array) -> None:
    """The two points differ by rounding. Either counts as in a set whose rounding covers that."""
    magnitudes = [
        mixture.weights.dot(np.abs(rows))
        for rows in zip(*(a.sources for a in mixture.atoms), strict=True)
    ]
    t = case.other(s)
    if len(magnitudes) == 2:
        case.offer(np.where(magnitudes[0] <= magnitudes[1], own, other), s, t)
    elif (np.abs(own - other) <= 2 * case.proofs.slack * magnitudes[0]).all():
        case.offer(other, s, t)
    if not case.offer(own, s):
        case.offer(other, t)
