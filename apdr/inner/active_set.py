"""Fully corrective Frank-Wolfe for polytopes: Wolfe's nearest-point method."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from apdr.checks import Array
from apdr.inner.condg import InnerStep, Oracle
from apdr.inner.corral import KEPT_NUMBERS, Atom, Corral, call_limit
from apdr.rounding import EPS


class ActiveSet:
    """An inner method that remembers the oracle's answers, from one projection to the next.

    The iterate is a convex combination of a few of them. After each oracle call it moves to the
    best point of their hull, so it can slide along a face where CondG zig-zags. Its steps report
    the same gap as CondG's, so unlike `Corral.descend` it asks the oracle along w - u itself.

    Parameters
    ----------
    origin : the first iterate, a point of the set.
    size : about the set's radius, or 0 if that is unknown.
    """

    def __init__(self, origin: Array, size: float) -> None:
        self._corral = Corral(origin, size, origin)

    def __call__(self, lmo: Oracle, y: Array, u: Array) -> Iterator[InnerStep]:
        """Steps towards the projection of u. The kept atoms are the warm start, in place of y."""
        while True:
            self._corral.approach(u)
            w = self._corral.point
            z = lmo(w - u)
            yield w, z, (u - w).dot(z - w)
            if self._corral.atoms.size > KEPT_NUMBERS:
                self._corral = Corral(w, 0.0, w)
            if not self._corral.add(z):
                return  # only rounding separates w from the projection


def project_to_rounding(lmo: Oracle, u: Array, inside: Array) -> Array:
    """The same method run to its end: the exact projection onto a polytope that holds `inside`."""

    def oracle(direction: Array) -> Atom:
        corner = lmo(direction)
        return Atom(corner, np.abs(corner))

    w = lmo(inside - u)
    corral = Corral(w, 0.0, w)
    for direction, atom in islice(corral.descend(u, oracle), call_limit(u.size)):
        step = w - atom.vector
        if direction.dot(step) <= EPS * np.abs(direction).dot(np.abs(step)):
            break
        w = corral.point
    return w
