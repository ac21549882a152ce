"""The point of least norm in a set that has an oracle, to the accuracy that rounding allows."""

from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from apdr.checks import Array
from apdr.inner.bfgs import LARGEST_DIMENSION, Trial, bfgs
from apdr.inner.corral import Corral
from apdr.inner.mixture import Atom, weighted_mean
from apdr.rounding import norm

_KEPT_NUMBERS = 1e7  # in all the atoms
_WOLFE_CALLS = 100  # and two for each dimension, before BFGS is tried


class LeastNorm:
    """Wolfe's method, unscaled. If it is slow, BFGS on the dual chooses directions for a time.

    Parameters
    ----------
    oracle : direction -> the atom with the least <direction, vector>.
    first : an atom of the set.
    length : about the set's radius.
    use_dual : whether BFGS may help: the set may be curved, and the oracle is a true one.
    """

    def __init__(
        self, oracle: Callable[[Array], Atom], first: Atom, length: float, *, use_dual: bool
    ) -> None:
        self._oracle, self._length = oracle, max(length, norm(first.vector))
        self._zero = np.zeros_like(first.vector)
        self._use_dual = use_dual and self._zero.size <= LARGEST_DIMENSION
        self._start_from(first)

    def _start_from(self, atom: Atom) -> None:
        self._corral = Corral(self._zero, self._length or 1.0, atom.vector, atom)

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
        rows = np.array([atom.sources[source] for atom in self._corral.labels])
        return weighted_mean(self._corral.weights, rows)

    def search(self) -> Iterator[tuple[Array, Atom]]:
        """The direction and the answer of each oracle call, until rounding allows no progress."""
        if self._use_dual:
            yield from islice(self._wolfe(), _WOLFE_CALLS + 2 * self._zero.size)
            yield from self._dual()
        yield from self._wolfe()

    def _wolfe(self) -> Iterator[tuple[Array, Atom]]:
        helped = True
        while helped and (direction := self.direction).any():
            atom = self._oracle(direction)
            helped = self._take(atom)
            yield direction, atom

    def _dual(self) -> Iterator[tuple[Array, Atom]]:
        """The least of |d|^2 / 2 - min <d, z> is reached where d is the point of least norm."""

        def evaluate(d: Array) -> Trial:
            atom = self._oracle(d)
            return Trial(d, d.dot(d / 2 - atom.vector), d - atom.vector, atom)

        start = self.direction
        if start.any():
            for trial in bfgs(evaluate, start, norm(start) / self._length):
                self._take(trial.answer)
                yield trial.x, trial.answer

    def _take(self, atom: Atom) -> bool:
        """Move to the best point of the hull with this atom, and say if the atom helped."""
        if self._corral.atoms.size > _KEPT_NUMBERS:
            sources = tuple(map(self.mixed, range(len(atom.sources))))
            self._start_from(Atom(self.point, atom.magnitude, sources))
        return self._corral.add_and_approach(self._zero, atom.vector, atom)
