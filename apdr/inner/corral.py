"""Wolfe's nearest-point method, and its corral: a few points and their best convex combination."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from apdr.checks import Array
from apdr.inner.qr import back_substitute, without_column
from apdr.rounding import EPS, norm

KEPT_NUMBERS = 1e7  # in all the atoms: on a curved set there can be as many as dimensions


class Atom(NamedTuple):
    """An answer of the oracle.

    Attributes
    ----------
    vector : a difference, such as a corner of a set less the point in question.
    magnitude : the size of the terms in each of its coordinates, which sets their rounding error.
    sources : what it was made from, to be mixed in the same proportions.
    """

    vector: Array
    magnitude: Array
    sources: tuple[Array, ...] = ()

    @classmethod
    def between(cls, own: Array, other: Array) -> "Atom":
        """The difference of two points, which are its sources."""
        return cls(own - other, np.abs(own) + np.abs(other), (own, other))


AtomOracle = Callable[[Array], Atom]  # direction -> the atom with the least <direction, vector>
Call = tuple[Array, Atom]  # a direction, and the oracle's answer


def call_limit(dimension: int) -> int:
    """Wolfe's method ends by itself on a polytope; this guards against a cycle made by rounding."""
    return 1000 + 100 * dimension


class Corral:
    """Affinely independent points, the atoms, with weights that add up to 1 and a label each.

    They are kept as a QR factorisation of the columns (lift, atom - origin). It does not depend
    on the point being approached, and is updated as atoms come and go.

    Parameters
    ----------
    origin : a point near the atoms.
    lift : about their distance from it, or 0 if `first` is the origin and that is unknown.
    """

    def __init__(self, origin: Array, lift: float, first: Array, label: Any = None) -> None:
        self._origin, self._lift = origin, lift
        self.restart(first, label)

    def restart(self, first: Array, label: Any) -> None:
        """Keep this one atom alone."""
        self.atoms, self.weights, self.labels = first[None, :], np.ones(1), [label]
        column = self._column(first)
        self._q = column[:, None] / norm(column) if self._lift else np.eye(column.size, 1)
        self._r = np.array([[norm(column)]])

    @property
    def point(self) -> Array:
        """The weighted sum of the atoms."""
        return self.weights.dot(self.atoms)

    def descend(self, u: Array, oracle: AtomOracle, units: Array | float = 1.0) -> Iterator[Call]:
        """Wolfe's method: each call of the oracle, once its answer has been taken in.

        It ends when rounding allows no progress towards u. The corral holds the atoms' vectors
        divided by `units`, with the atoms as their labels.
        """
        helped = True
        while helped and np.count_nonzero(direction := self.normal(self.point - u) / units):
            atom = oracle(direction)
            helped = self.add_and_approach(u, atom.vector / units, atom)
            yield direction, atom

    def add(self, atom: Array, label: Any = None) -> bool:
        """Add an atom with weight 0, unless it lies in the affine hull of the others."""
        if self._lift == 0:
            self._lift = self._r[0, 0] = norm(atom - self._origin)
        column = self._column(atom)
        known = column.dot(self._q)
        new = column - self._q.dot(known)
        again = new.dot(self._q)  # Gram-Schmidt twice keeps Q orthogonal
        new -= self._q.dot(again)
        length = norm(new)
        if length <= 16 * EPS * norm(column):
            return False
        count = len(known)
        r = np.zeros((count + 1, count + 1))
        r[:count, :count], r[:count, count], r[count, count] = self._r, known + again, length
        self._q, self._r = np.concatenate((self._q, (new / length)[:, None]), axis=1), r
        self.atoms = np.concatenate((self.atoms, atom[None, :]))
        self.weights = np.concatenate((self.weights, (0.0,)))
        self.labels.append(label)
        return True

    def approach(self, u: Array) -> None:
        """Move towards the affine minimiser, dropping each atom whose weight reaches 0."""
        while len(self.weights) > 1:
            target = self._affine_weights(u)
            if target.min() >= 0:
                self.weights = target / target.sum()
                return
            negative = np.flatnonzero(target < 0)
            step_limits = self.weights[negative] / (self.weights[negative] - target[negative])
            self.weights = np.maximum(self.weights + step_limits.min() * (target - self.weights), 0)
            self._drop(int(negative[step_limits.argmin()]))
        self.weights = np.ones(1)

    def add_and_approach(self, u: Array, atom: Array, label: Any) -> bool:
        """`add`, then `approach`. False if the atom did not help, which only rounding causes."""
        if not self.add(atom, label):
            return False
        self.approach(u)
        return self.labels[-1] is label

    def normal(self, residual: Array) -> Array:
        """The part of `residual`, which is `point` - u, that is orthogonal to the atoms' hull.

        In exact arithmetic that is all of it. But a short residual carries the rounding error of
        long atoms. That would change its direction so much that a gap below 1e-8 of their length
        could never be detected.
        """
        first_row, other_rows = self._q[0], self._q[1:]
        for _ in range(2):
            along = residual.dot(other_rows)
            residual = residual - other_rows.dot(
                along - first_row * (first_row.dot(along) / first_row.dot(first_row))
            )
        return residual

    def _column(self, point: Array) -> Array:
        return np.concatenate(((self._lift,), point - self._origin))

    def _drop(self, index: int) -> None:
        self._q, self._r = without_column(self._q, self._r, index)
        kept = np.arange(len(self.weights)) != index
        self.atoms, self.weights = self.atoms[kept], self.weights[kept]
        del self.labels[index]

    def _affine_weights(self, u: Array) -> Array:
        """Weights, adding up to 1, of the point of the atoms' affine hull nearest to u."""
        free, first_row = self._column(u).dot(self._q), self._q[0]
        shortfall = (self._lift - first_row.dot(free)) / first_row.dot(first_row)
        return back_substitute(self._q, self._r, free + first_row * shortfall)
