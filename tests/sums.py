"""A sum of images that keeps its parts, for the exact checks and the twins to read."""

from itertools import islice
from typing import NamedTuple

import numpy as np

from apdr.inner.corral import Atom
from apdr.inner.mixture import Mixture


class Summed(NamedTuple):
    """shift + the sum of matrix @ s over the parts. A matrix of None leaves its set as it is."""

    shift: np.ndarray
    parts: list

    def built(self):
        return sum(s if matrix is None else matrix @ s for matrix, s in self.parts) + self.shift

    def flat_parts(self):
        """Each with a matrix, and the shape of its points."""
        for matrix, s in self.parts:
            if matrix is None:
                yield np.eye(self.shift.size), s, self.shift.shape
            else:
                yield matrix, s, matrix.shape[1:]

    def points_that_add_up_to(self, point):
        """One of each part, from their own oracles. They are only a witness, to be checked."""
        parts, target = list(self.flat_parts()), (point - self.shift).ravel()

        def atom(direction):
            points = [s.lmo((direction @ m).reshape(shape)).ravel() for m, s, shape in parts]
            terms = np.array([m @ z for (m, _, _), z in zip(parts, points, strict=True)])
            return Atom(terms.sum(0) - target, abs(terms).sum(0) + abs(point.ravel()), points)

        axes = np.eye(target.size)
        widths = np.array([atom(-d).vector - atom(d).vector for d in axes]).diagonal()
        mixture = Mixture(atom, widths, 1e-14)
        for direction, found in islice(mixture.search(widths), 3000):
            if direction @ found.vector > 1e-13 * abs(direction) @ found.magnitude:
                break
        return [mixture.mixed(i).reshape(shape) for i, (_, _, shape) in enumerate(parts)]
