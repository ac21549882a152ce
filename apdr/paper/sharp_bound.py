"""Our own construction, not the paper's: cycles that obey Algorithm 2. docs/bound.md has proofs."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from apdr.checks import Array
from apdr.plane.region import inner_gap
from apdr.sets.hull import ConvexHull
from apdr.solver.driver import solve
from apdr.solver.methods.projector import Projector, Step
from apdr.solver.result import Result

_FIRST_SHADOW = -0.18786756 + 0.59571078j  # of the triangles, whose first iterate is 1


@dataclass(frozen=True)
class Projections:
    """Those onto one set: row k of `chosen` stands for the projection of row k of `targets`."""

    targets: Array
    chosen: Array

    @property
    def hull(self) -> ConvexHull:
        """The set, whose corners are the chosen points."""
        return ConvexHull(self.chosen)


@dataclass(frozen=True)
class Cycle:
    """One period of a run, with a row for each iteration. The last row also gives y^0."""

    x: Array
    y_a: Array

    @property
    def y_b(self) -> Array:
        """The points that lead from each iterate to the next."""
        return self.y_a + np.roll(self.x, -1, axis=0) - self.x

    @property
    def onto_a(self) -> Projections:
        return Projections(self.x, self.y_a)

    @property
    def onto_b(self) -> Projections:
        return Projections(2 * self.y_a - self.x, self.y_b)

    def tolerances(self, epsilon: float) -> Array:
        """What Algorithm 2 allows each iteration's inner gaps."""
        squared_gaps: Array = ((self.y_a - self.y_b) ** 2).sum(axis=1)
        return epsilon * np.roll(squared_gaps, 1)

    def least_epsilon(self, *sides: Projections) -> float:
        """The least at which every chosen point is accepted; by default, those of both sets."""
        gaps = [
            inner_gap(side.hull, side.targets, side.chosen)
            for side in sides or (self.onto_a, self.onto_b)
        ]
        return float((gaps / self.tolerances(1)).max())

    def with_condg(self, epsilon: float, tolerance: float) -> Result:
        """Algorithm 2 on the same sets, from the same x^1 and y^0, with Algorithm 1's points."""

        def steps(a: Projector, b: Projector, x: Array) -> Iterator[Step]:
            y_a, y_b = self.y_a[-1], self.y_b[-1]
            for k in count(1):
                last_a, last_b = y_a, y_b
                y_a = a.inexact(k, last_a, last_b, x)
                y_b = b.inexact(k, last_b, last_a, 2 * y_a - x)
                yield x, y_a, y_b
                x = x + y_b - y_a

        return solve(
            self.onto_a.hull,
            self.onto_b.hull,
            self.x[0],
            steps,
            epsilon=epsilon,
            tolerance=tolerance,
            inner="condg",
            inside_is_free=False,
        )


def triangles() -> Cycle:
    """Period 3, in the plane. Each iteration is the one before, turned by 120 degrees about 0."""
    x = np.exp(2j * np.pi * np.arange(3) / 3)
    return Cycle(*(np.column_stack((z.real, z.imag)) for z in (x, _FIRST_SHADOW * x)))


def polytopes(period: int) -> Cycle:
    """In 3 * period dimensions. No cycle of this period is accepted at a smaller epsilon."""
    steps = np.eye(period) - 1 / period
    places = np.cumsum(steps, axis=0) - steps
    places -= places.mean(axis=0)
    zeros = np.zeros_like(places)
    return Cycle(np.hstack((places, zeros, zeros)), np.hstack((places, places, steps)) / 2)
