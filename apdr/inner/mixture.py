"""Wolfe's method, with scaled coordinates: is 0 a mixture (convex combination) of atoms?"""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from apdr.checks import Array
from apdr.inner.corral import Atom, AtomOracle, Call, Corral
from apdr.rounding import EPS, SLACK, norm, power_of_two

_RESCALINGS = 3
_POLISHING_ROUNDS = 3


class Mixture:
    """The search for weights that make the atoms' vectors cancel in every coordinate.

    Parameters
    ----------
    units : a typical length for each coordinate. The answer does not depend on them; the work does.
    slack : the residual allowed in each coordinate, relative to the magnitude of its terms.
    """

    def __init__(self, oracle: AtomOracle, units: Array, slack: float) -> None:
        self._oracle, self._units, self._slack = oracle, power_of_two(units), slack
        self._zero = np.zeros_like(units)
        self.atoms: list[Atom] = []
        self.weights = np.empty(0)
        self.cancels = False

    def search(self, guess: Array) -> Iterator[Call]:
        """Each call of the oracle, from a `guess` at a typical vector.

        If <direction, vector> is positive, the direction separates the atoms from 0. The calls end
        when the mixture `cancels`, or when rounding leaves no progress to be made.
        """
        direction = guess / self._units**2
        atom = self._oracle(direction)
        self.atoms, self.weights = [atom], np.ones(1)
        yield direction, atom
        for rescaled in range(_RESCALINGS + 1):
            corral = self._corral(rescaled > 0)
            self.atoms, self.weights = corral.labels, corral.weights
            yield from self._descend(corral)
            if self.cancels or self._polish():
                return
            # An outlier, or an offset, may have made the units wrong for where the search ended.
            magnitude = self.weights.dot([atom.magnitude for atom in self.atoms])
            self._units = np.where(magnitude > 0, power_of_two(magnitude), self._units)

    def _corral(self, rescaled: bool) -> Corral:
        vectors = np.array([atom.vector for atom in self.atoms]) / self._units
        lift = self.weights.dot(np.linalg.norm(vectors, axis=1)) if rescaled else 1.0
        corral = Corral(self._zero, lift or 1.0, vectors[0], self.atoms[0])
        for vector, atom in zip(vectors[1:], self.atoms[1:], strict=True):
            corral.add_and_approach(self._zero, vector, atom)
        return corral

    def _descend(self, corral: Corral) -> Iterator[Call]:
        polish_below = np.inf  # polishing is costly, so each try waits for a far smaller residual
        for call in corral.descend(self._zero, self._oracle, self._units):
            self.atoms, self.weights, residual = corral.labels, corral.weights, norm(corral.point)
            yield call
            if residual <= min(polish_below, SLACK * norm(self.atoms[-1].magnitude / self._units)):
                if self._polish():
                    return
                polish_below = residual / 4

    def _polish(self) -> bool:
        """Whether the mixture cancels, after correcting each weight by a share of itself.

        That also rids it of weights that are only noise, which would keep a coordinate from 0.
        """
        vectors = np.array([atom.vector for atom in self.atoms])
        magnitudes = np.array([atom.magnitude for atom in self.atoms])
        weights = self.weights
        for rounds_left in range(_POLISHING_ROUNDS, -1, -1):
            residual, magnitude = weights.dot(vectors), weights.dot(magnitudes)
            if (np.abs(residual) <= self._slack * magnitude).all():
                self.weights = weights
                self.cancels = True
            if self.cancels or rounds_left == 0:
                break
            shares = (weights[:, None] * vectors / np.where(magnitude > 0, magnitude, 1)).T
            rows = np.vstack((shares, weights * max(np.abs(shares).max(), EPS)))
            factors = 1 - np.linalg.lstsq(rows, np.append(shares.sum(axis=1), 0))[0]
            weights = np.where(factors > 1e-6, weights * factors, 0)
            if not weights.any():
                break
            weights /= weights.sum()
        return self.cancels

    def mixed(self, source: int) -> Array:
        """One of the atoms' sources, mixed."""
        return mixed_source(self.weights, self.atoms, source)

    def magnitudes(self, source: int) -> Array:
        """The size of the terms in each coordinate of `mixed`."""
        return self.weights.dot(np.abs([atom.sources[source] for atom in self.atoms]))


def mixed_source(weights: Array, atoms: list[Atom], source: int) -> Array:
    """A convex combination of one source. A coordinate in which all the atoms agree stays exact."""
    rows = np.array([atom.sources[source] for atom in atoms])
    mean = weights.dot(rows)
    mean += weights.dot(rows - mean)
    return np.clip(mean, rows.min(axis=0), rows.max(axis=0))


def mixture_at(
    point: Array, oracle: AtomOracle, inside: Array, widths: Array, slack: float, calls: int
) -> Mixture | None:
    """Points of a set that mix to `point`; None if it is outside, or so many calls do not do.

    The atoms of the `oracle` are points of the set less `point`. The set holds `inside`.
    """
    mixture = Mixture(oracle, widths, slack)
    for direction, atom in islice(mixture.search(inside - point), calls):
        magnitude = np.maximum(atom.magnitude, np.abs(point))  # a corner at the origin has none
        if direction.dot(atom.vector) > slack * np.abs(direction).dot(magnitude):
            break  # the oracle's plane cuts the point off
    return mixture if mixture.cancels else None
