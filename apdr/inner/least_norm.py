"""The point of least norm in a set that has an oracle, to the accuracy that rounding allows."""

from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from apdr.checks import Array
from apdr.inner.bfgs import LARGEST_DIMENSION, Trial, bfgs
from apdr.inner.corral import KEPT_NUMBERS, Atom, AtomOracle, Call, Corral
from apdr.inner.mixture import mixed_source
from apdr.rounding import norm

_WOLFE_CALLS = 100  # and two for each dimension, before BFGS is tried


class LeastNorm:
    """Wolfe's method, unscaled. If it is slow, BFGS on the dual chooses directions for a time.

    Parameters
    ----------
    first : an atom of the set.
    length : about the set's radius.
    use_dual : whether BFGS may help: the set may be curved, and the oracle is a true one.
    """

    def __init__(self, oracle: AtomOracle, first: Atom, length: float, *, use_dual: bool) -> None:
        self._oracle, self._length = oracle, max(length, norm(first.vector))
        self._zero = np.zeros_like(first.vector)
        self._use_dual = use_dual and self._zero.size <= LARGEST_DIMENSION
        self._corral = Corral(self._zero, self._length or 1.0, first.vector, first)

    @property
    def point(self) -> Array:
        """The shortest vector so far."""
        return self._corral.point

    @property
    def direction(self) -> Array:
        """That of `point`, without the rounding error of the atoms that it is made from."""
        return self._corral.normal(self.point)

    def mixed(self, source: int) -> Array:
        """One of the atoms' sources, mixed as they are in `point`."""
        return mixed_source(self._corral.weights, self._corral.labels, source)

    def search(self) -> Iterator[Call]:
        """Each call of the oracle, until rounding allows no progress."""
        calls = self._corral.descend(self._zero, self._oracle)
        if self._use_dual:
            again = self._corral.descend(self._zero, self._oracle)
            calls = chain(islice(calls, _WOLFE_CALLS + 2 * self._zero.size), self._dual(), again)
        for direction, atom in calls:
            yield direction, atom
            if self._corral.atoms.size > KEPT_NUMBERS:
                sources = tuple(map(self.mixed, range(len(atom.sources))))
                self._corral.restart(self.point, Atom(self.point, atom.magnitude, sources))

    def _dual(self) -> Iterator[Call]:
        """The least of |d|^2 / 2 - min <d, z> is reached where d is the point of least norm."""

        def evaluate(d: Array) -> Trial:
            atom = self._oracle(d)
            return Trial(d, d.dot(d / 2 - atom.vector), d - atom.vector, atom)

        start = self.direction
        if start.any():
            for trial in bfgs(evaluate, start, norm(start) / self._length):
                self._corral.add_and_approach(self._zero, trial.answer.vector, trial.answer)
                yield trial.x, trial.answer
