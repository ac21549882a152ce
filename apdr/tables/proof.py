"""How far a plane separates two classes, with the proof."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.sets.half_space import HalfSpace
from apdr.sets.hull import ConvexHull
from apdr.solver.decision.plan import decide
from apdr.solver.result import Verdict
from apdr.tables import planes
from apdr.tables.classes import Classes
from apdr.tables.overlap import find_overlap

Separation = Literal["complete", "quasi", "none"]

_NEGLIGIBLE_WEIGHT = 1e-13  # a weight this small is rounding error
# Of the search for ties, tried until one leads to a proof. The finer ones tell a near miss from a
# tie. The coarser are for columns that almost repeat others, which magnify rounding errors.
_TOLERANCES = (1e-9, 1e-12, 1e-15, 1e-7, 1e-5)


@dataclass(frozen=True, eq=False)
class Proof:
    """An answer and its evidence. Each pair has, for each class, an entry for each row.

    Attributes
    ----------
    verdict : whether the convex hulls of the classes meet.
    separation : None if rounding prevents a proof.
    rule : for complete separation, the half-space that holds the first class alone.
    weights : if the hulls meet, a few rows of each class whose weighted averages coincide.
    boundary : for quasi-complete separation, the half-space that holds the first class, and
        has rows of the second only on its boundary.
    overlap : weights that make the averages coincide too, and are positive on every row that no
        plane can separate: those on `boundary`, or else all.
    """

    classes: Classes
    verdict: Verdict
    separation: Separation | None = None
    rule: HalfSpace | None = None
    weights: tuple[Array, Array] | None = None
    boundary: HalfSpace | None = None
    overlap: tuple[Array, Array] | None = None

    @property
    def plane(self) -> HalfSpace | None:
        """That of complete or quasi-complete separation."""
        return self.rule or self.boundary

    @property
    def causes(self) -> list[str]:
        """The table's columns that `plane` depends on."""
        columns, categories = self.classes.columns, self.classes.categories
        used = [] if self.plane is None else [columns[j] for j in np.flatnonzero(self.plane.normal)]
        return [*dict.fromkeys(categories[n].name if n in categories else n for n in used)]

    @property
    def separated(self) -> list[NDArray[np.bool_]]:
        """For each class, which of its rows lie strictly on their own side of `plane`."""
        if self.overlap is None:
            return [np.full(len(points), self.rule is not None) for points in self.classes.points]
        return [weights == 0 for weights in self.overlap]

    @property
    def tied_lines(self) -> list[int]:
        """The lines of the other rows, in order."""
        pairs = zip(self.classes.lines, self.separated, strict=True)
        return np.sort(np.concatenate([lines[~apart] for lines, apart in pairs])).tolist()

    @property
    def mixtures(self) -> list[list[tuple[int, float]]]:
        """For each class, the lines and the `weights` that are not 0."""
        return [
            list(zip(lines[weights > 0].tolist(), weights[weights > 0].tolist(), strict=True))
            for lines, weights in zip(self.classes.lines, self.weights or (), strict=False)
        ]


def _by_hulls(classes: Classes) -> Proof:
    a, b = (ConvexHull(points) for points in classes.points)
    result = decide(a, b)
    if result.separator is not None:
        rule = planes.shortened(result.separator, *classes.points)
        return Proof(classes, result.verdict, "complete", rule)
    if result.point is None:
        return Proof(classes, result.verdict)
    first, second = (
        np.where(weights > _NEGLIGIBLE_WEIGHT, weights, 0)
        for weights in (a.weights(result.point), b.weights(result.point))
    )
    return Proof(classes, result.verdict, weights=(first, second))


def prove(classes: Classes) -> Proof:
    """By `decide` on the two convex hulls, and if they meet, by the rows that overlap."""
    found = _by_hulls(classes)
    if found.rule is not None:
        return found
    points, count = np.vstack(classes.points), len(classes.points[0])
    signs = np.where(np.arange(len(points)) < count, -1.0, 1.0)
    for tolerance in _TOLERANCES:
        overlap = find_overlap(points, signs, tolerance)
        if overlap is None:
            continue
        first, second = np.split(overlap.weights, [count])
        weights, tied = (first / first.sum(), second / second.sum()), overlap.weights > 0
        if tied.all():
            return replace(found, separation="none", overlap=weights)
        boundary = planes.through(points, signs, tied, overlap.normals)
        if boundary is not None:
            return replace(found, separation="quasi", boundary=boundary, overlap=weights)
    return found
