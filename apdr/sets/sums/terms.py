"""The two kinds of term in a Minkowski sum: many ellipsoids at once, or any one bounded set."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from apdr.checks import Array
from apdr.inner.condg import Oracle
from apdr.rounding import EPS, dot_roundoff, power_of_two


class Extent(NamedTuple):
    """A point of a term, how far each coordinate can stray from it, and the size of its numbers."""

    anchor: Array
    widths: Array
    magnitude: Array


class Ellipsoids(NamedTuple):
    """The sum over i of the sets roots[:, i] @ u, |u| <= 1. A root of one column is a segment.

    Attributes
    ----------
    roots : of shape (dimension, count, columns).
    root_errors : the same for further columns, which cover the rounding of a root that was
        computed from its square. They count in the support alone.
    """

    roots: Array
    root_errors: Array

    @classmethod
    def exact(cls, roots: Array) -> "Ellipsoids":
        """From roots that are as the user gave them."""
        return cls(roots, np.empty((*roots.shape[:2], 0)))

    def extent(self) -> Extent:
        """They lie around the origin."""
        widths = np.sqrt(_squared_lengths(self.roots)).sum(axis=1)
        return Extent(np.zeros(widths.size), widths, widths)

    @property
    def is_polytope(self) -> bool:
        """Whether they are all segments."""
        return self.roots.shape[2] == 1

    def lmo(self, direction: Array) -> Array:
        """The sum of all their oracles, by one product with the roots and one back."""
        on_balls = _times(direction, self.roots)
        lengths = np.sqrt(_squared_lengths(on_balls))
        on_balls /= np.where(lengths > 0, lengths, 1)[:, None]
        return -self.roots.reshape(len(direction), -1).dot(on_balls.ravel())

    def support(self, direction: Array, roundoff: Array) -> float:
        """An upper bound, but for the rounding of the products, which the sum adds."""
        squares = sum(_squared_lengths(_times(direction, stack)) for stack in self)
        return np.sqrt(squares).sum() * (1 + EPS * sum(self.roots.shape[1:]))

    def mapped(self, matrix: Array) -> "Ellipsoids":
        """Their image."""
        return Ellipsoids(_times(matrix, self.roots), _times(matrix, self.root_errors))

    def scaled(self, factor: float) -> "Ellipsoids":
        """Their multiple."""
        return Ellipsoids(factor * self.roots, factor * self.root_errors)


def _times(left: Array, stack: Array) -> Array:
    dimension, count, columns = stack.shape
    product = left.dot(stack.reshape(dimension, count * columns))
    return product.reshape(*left.shape[:-1], count, columns)


def _squared_lengths(rows: Array) -> Array:
    return np.einsum("...i,...i->...", rows, rows)


class BoundedSet(NamedTuple):
    """What a sum needs of any bounded set. The fields are as those of `Geometry`."""

    lmo: Oracle
    support: Callable[[Array, Array, Array], float]
    anchor: Array
    widths: Array
    is_polytope: bool


class Image(NamedTuple):
    """matrix @ source, or the source itself if there is no matrix."""

    source: BoundedSet
    matrix: Array | None = None

    def extent(self) -> Extent:
        """That of the image of a box around the source."""
        anchor, widths = self.source.anchor, self.source.widths
        magnitude = np.abs(anchor) + widths
        return Extent(self._forwards(anchor), self._spread(widths), self._spread(magnitude))

    @property
    def is_polytope(self) -> bool:
        """As the source is."""
        return self.source.is_polytope

    def lmo(self, direction: Array) -> Array:
        """The image of the source's answer."""
        return self._forwards(self._source_lmo(self._backwards(direction)))

    def support(self, direction: Array, roundoff: Array) -> float:
        """The source's own bound."""
        if self.matrix is not None:
            direction = self._backwards(direction)
            roundoff = roundoff.dot(np.abs(self.matrix)) + dot_roundoff(direction)
        return self.source.support(direction, roundoff, self._source_lmo(-direction))

    def mapped(self, matrix: Array) -> "Image":
        """The matrices are multiplied, so images of images do not nest."""
        return Image(self.source, matrix if self.matrix is None else matrix.dot(self.matrix))

    def scaled(self, factor: float) -> "Image":
        """A multiple of the identity is kept as an array of no dimensions."""
        return Image(self.source, np.asarray(factor * (1 if self.matrix is None else self.matrix)))

    def _source_lmo(self, direction: Array) -> Array:
        """The matrix may have made the direction tiny, which a user's oracle may take for 0."""
        return self.source.lmo(direction / power_of_two(np.abs(direction).max()))

    def _forwards(self, point: Array) -> Array:
        return point if self.matrix is None else self.matrix.dot(point)

    def _backwards(self, direction: Array) -> Array:
        return direction if self.matrix is None else direction.dot(self.matrix)

    def _spread(self, sizes: Array) -> Array:
        return sizes if self.matrix is None else np.dot(np.abs(self.matrix), sizes)


Term = Ellipsoids | Image


def batched(terms: Iterable[Term]) -> tuple[Term, ...]:
    """The same sum, with all ellipsoids whose roots have one shape in one term."""
    images: list[Term] = []
    by_shape = defaultdict(list)
    for term in terms:
        if isinstance(term, Image):
            images.append(term)
        else:
            by_shape[term.roots.shape[2], term.root_errors.shape[2]].append(term)
    stacks = [
        Ellipsoids(*(np.concatenate(parts, axis=1) for parts in zip(*alike, strict=True)))
        for alike in by_shape.values()
    ]
    return (*stacks, *images)
