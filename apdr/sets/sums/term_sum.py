"""A centre plus a flat list of terms: every sum, shift and linear image is brought to this form."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np

from apdr.checks import Array
from apdr.inner.active_set import project_to_rounding
from apdr.inner.bfgs import LARGEST_DIMENSION, Trial, bfgs
from apdr.inner.corral import KEPT_NUMBERS, Atom, call_limit
from apdr.inner.least_norm import LeastNorm
from apdr.inner.mixture import mixture_at
from apdr.rounding import EPS, SLACK, norm, power_of_two
from apdr.sets.ball_image import BallImage
from apdr.sets.sums.terms import Ellipsoids, Term, batched

# Up to this dimension, a ball or a box is written out as a matrix, and batched with ellipsoids.
BATCHED_DIMENSIONS = 100


@dataclass(frozen=True, eq=False)
class TermSum:
    """A bounded set of flat vectors. Its methods are as `ConvexSet`'s own.

    Attributes
    ----------
    anchor, widths : a point of the set, and how far each coordinate can stray from it.
    magnitude : the size of the numbers that make up each coordinate, the centre's apart.
    error_box, error_generators : the rounding in forming the set lies in this box plus this
        zonotope. An image turns the box into generators, since a box around the image of a box
        would grow exponentially in a loop of rotations.
    """

    center: Array
    terms: tuple[Term, ...]
    anchor: Array
    widths: Array
    magnitude: Array
    error_box: Array
    error_generators: tuple[Array, ...] = ()

    @classmethod
    def of(cls, center: Array, *terms: Term, error: Array | float = 0.0) -> "TermSum":
        """From numbers that may each be off in their last place, and by `error` more."""
        anchor, widths, magnitude = center, np.zeros(center.size), np.zeros(center.size)
        for term in terms:
            extent = term.extent()
            anchor = anchor + extent.anchor
            widths += extent.widths
            magnitude += extent.magnitude
        error_box = error + EPS * (np.abs(center) + magnitude)
        return cls(center, terms, anchor, widths, magnitude, error_box)

    @classmethod
    def of_ellipsoid(cls, center: Array, root: Array, error: float = 0.0) -> "TermSum":
        """The points center + root @ u, for |u| <= 1."""
        return cls.of(center, Ellipsoids.exact(root[:, None, :]), error=error)

    @classmethod
    def of_segments(cls, center: Array, generators: Array) -> "TermSum":
        """A zonotope."""
        return cls.of(center, Ellipsoids.exact(generators[:, :, None]))

    def plus(self, other: "TermSum") -> "TermSum":
        """The Minkowski sum. Batching waits for the first use, so a long sum stays quick."""
        center = self.center + other.center
        return TermSum(
            center,
            self.terms + other.terms,
            self.anchor + other.anchor,
            self.widths + other.widths,
            self.magnitude + other.magnitude,
            self.error_box + other.error_box + EPS * np.abs(center),
            self.error_generators + other.error_generators,
        )

    def mapped(self, matrix: Array) -> "TermSum":
        """The linear image."""
        terms = (term.mapped(matrix) for term in self._batched_terms)
        error = (matrix.shape[1] + 1) * EPS * np.abs(matrix).dot(self._whole_magnitude)
        image = TermSum.of(matrix.dot(self.center), *terms, error=error)
        generators = np.hstack((matrix.dot(self._error_columns), matrix * self.error_box))
        return replace(image, error_generators=(generators,))

    def scaled(self, factor: float) -> "TermSum":
        """The image under a multiple of the identity, which is too large to write out."""
        terms = (term.scaled(factor) for term in self._batched_terms)
        error = abs(factor) * (self.error_box + EPS * self._whole_magnitude)
        image = TermSum.of(factor * self.center, *terms, error=error)
        return replace(image, error_generators=(factor * self._error_columns,))

    @cached_property
    def is_polytope(self) -> bool:
        """Whether the oracle returns corners."""
        return all(term.is_polytope for term in self._batched_terms)

    @cached_property
    def _batched_terms(self) -> tuple[Term, ...]:
        return batched(self.terms)

    @cached_property
    def _whole_magnitude(self) -> Array:
        return np.abs(self.center) + self.magnitude

    @cached_property
    def _error_columns(self) -> Array:
        return np.hstack((np.empty((self.center.size, 0)), *self.error_generators))

    @cached_property
    def _one_ellipsoid(self) -> BallImage | None:
        """If the set is no more than that, its projection has a formula."""
        match self._batched_terms:
            case (Ellipsoids(roots, _),) if roots.shape[1] == 1:
                return BallImage(self.center, roots[:, 0])
        return None

    def lmo(self, direction: Array) -> Array:
        """The sum of the terms' answers."""
        return self.center + sum(term.lmo(direction) for term in self._batched_terms)

    def support(self, direction: Array, roundoff: Array) -> float:
        """The sum of the terms' bounds, and of all the rounding."""
        bounds = [term.support(direction, roundoff) for term in self._batched_terms]
        errors = np.abs(direction).dot(self.error_box)
        errors += np.abs(direction.dot(self._error_columns)).sum()
        errors += roundoff.dot(self._whole_magnitude)
        return math.fsum((direction.dot(self.center), *bounds, errors))

    def contains(self, point: Array, slack: float) -> bool:
        """Whether some answers of the oracle mix to the point, which proves that it is inside.

        On a curved edge such a mixture is out of reach. There, unless the `slack` is that of a
        proof, it is enough that no plane is found to cut the point off.
        """
        if self._one_ellipsoid:
            return self._one_ellipsoid.contains(point, slack)
        if self._mixes_to(point, slack):
            return True
        if self.is_polytope or slack < SLACK or point.size > LARGEST_DIMENSION:
            return False
        return not self._is_cut_off(point, slack)

    def _mixes_to(self, point: Array, slack: float) -> bool:
        def atom(direction: Array) -> Atom:
            return Atom(self.lmo(direction) - point, self._whole_magnitude)

        calls = call_limit(point.size) if self.is_polytope else 100 + 10 * point.size
        if point.size**2 > KEPT_NUMBERS:
            calls = int(KEPT_NUMBERS / point.size)
        return mixture_at(point, atom, self.anchor, self.widths, slack, calls) is not None

    def _is_cut_off(self, point: Array, slack: float) -> bool:
        """With h the support, h(d)^2 / 2 - <d, point> is least at the normal that cuts deepest."""
        units = power_of_two(np.where(self.widths > 0, self.widths, self._whole_magnitude))
        offset, allowed = (point - self.anchor) / units, slack * self._whole_magnitude / units

        def evaluate(normal: Array) -> Trial:
            farthest = (self.lmo(-normal / units) - self.anchor) / units
            support, height = normal.dot(farthest), normal.dot(offset)
            is_cut_off = height - support > np.abs(normal).dot(allowed)
            return Trial(normal, support**2 / 2 - height, support * farthest - offset, is_cut_off)

        trials = islice(bfgs(evaluate, offset), 3 * call_limit(point.size))
        return any(trial.answer for trial in trials)

    def project(self, point: Array) -> Array:
        """Until the bounds on the point's distance agree to rounding."""
        if self._one_ellipsoid:
            return self._one_ellipsoid.project(point)
        if self.contains(point, SLACK):
            return point
        if self.is_polytope:
            return project_to_rounding(self.lmo, point, self.anchor)

        def atom(direction: Array) -> Atom:
            answer = self.lmo(direction)
            return Atom(answer - point, self._whole_magnitude, (answer,))

        nearest = LeastNorm(atom, atom(self.anchor - point), norm(self.widths), use_dual=True)
        for direction, found in islice(nearest.search(), 3 * call_limit(point.size)):
            if direction.dot(found.vector) >= (1 - EPS) * norm(direction) * norm(nearest.point):
                break
        return nearest.mixed(0)
