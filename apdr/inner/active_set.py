"""Fully corrective Frank-Wolfe for polytopes: Wolfe's nearest-point method."""

from collections.abc import Iterator

import numpy as np

from apdr.checks import Array
from apdr.inner.condg import InnerStep, Oracle
from apdr.rounding import EPS, norm


class ActiveSet:
    """An inner method that remembers the oracle's answers, from one projection to the next.

    The iterate is a convex combination of a few affinely independent points of the set, the
    atoms. After each oracle call it moves to the best point of their hull, so it can slide
    along a face where CondG zig-zags. Its steps report the same gap as CondG's.

    The atoms are kept as a QR factorisation of the columns (lift, atom - origin). It does not
    depend on the point being projected, and is updated as atoms come and go.
    """

    def __init__(self, origin: Array, size: float) -> None:
        self._origin = origin
        self._lift = size
        self._atoms = origin[None, :]
        self._weights = np.ones(1)
        self._q = np.eye(origin.size + 1, 1)
        self._r = np.array([[size]])

    def __call__(self, lmo: Oracle, y: Array, u: Array) -> Iterator[InnerStep]:
        """Steps towards the projection of u. The kept atoms are the warm start, in place of y."""
        while True:
            self._correct(u)
            w = self._weights.dot(self._atoms)
            z = lmo(w - u)
            yield w, z, (u - w).dot(z - w)
            if not self._add(z):
                return  # only rounding separates w from the projection

    def _column(self, point: Array) -> Array:
        return np.concatenate(([self._lift], point - self._origin))

    def _add(self, atom: Array) -> bool:
        """Add an atom with weight 0, unless it lies in the affine hull of the others."""
        if self._lift == 0:  # the set's size was not known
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
        self._q, self._r = np.column_stack((self._q, new / length)), r
        self._atoms = np.vstack((self._atoms, atom))
        self._weights = np.append(self._weights, 0.0)
        return True

    def _drop(self, index: int) -> None:
        from scipy.linalg import qr_delete

        q, r = qr_delete(self._q, self._r, index, which="col", check_finite=False)
        self._q, self._r = q[:, : r.shape[1]], r[: r.shape[1]]
        self._atoms = np.delete(self._atoms, index, axis=0)
        self._weights = np.delete(self._weights, index)

    def _affine_weights(self, u: Array) -> Array:
        """Weights, adding up to 1, of the point of the atoms' affine hull nearest to u."""
        from scipy.linalg.blas import dtrsv

        free, top = self._column(u).dot(self._q), self._q[0]
        return dtrsv(self._r, free + top * ((self._lift - top.dot(free)) / top.dot(top)))

    def _correct(self, u: Array) -> None:
        """Move towards the affine minimiser, dropping each atom whose weight reaches 0."""
        while len(self._weights) > 1:
            target = self._affine_weights(u)
            negative = np.flatnonzero(target < 0)
            if negative.size == 0:
                self._weights = target / target.sum()
                return
            room = self._weights[negative] / (self._weights[negative] - target[negative])
            self._weights = np.maximum(self._weights + room.min() * (target - self._weights), 0)
            self._drop(int(negative[room.argmin()]))
        self._weights = np.ones(1)
