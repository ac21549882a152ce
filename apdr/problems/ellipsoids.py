"""Two dense ellipsoids that barely meet, or barely miss."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar

import numpy as np

from apdr.problems.base import DO_THEY_MEET, EPSILON, Answer, Control, Problem
from apdr.problems.film import Film, zooming_windows
from apdr.problems.projection_panel import projection_panel
from apdr.sets.ellipsoid import Ellipsoid
from apdr.solver.result import Result, Verdict
from apdr.studies.ellipsoid_pair import ellipsoid_pair
from apdr.studies.specialists import cholesky_search

_DIMENSION = Control("n", "Dimensions", (2, 5, 10, 20, 50, 100, 200, 500, 1000), "{:,}")
_OVERLAPS = (-20, -5, -2, -0.5, -0.05, -0.01, 0.01, 0.05, 0.5, 2, 5, 20)


def _by_cholesky_search(inputs: Any) -> bool:
    return cholesky_search(inputs[0])


@dataclass(frozen=True, kw_only=True)
class Ellipsoids(Problem):
    """`overlap` is in per cent of the distance at which they would touch."""

    title = "Ellipsoids in n dimensions"
    sentences = (
        "Do two randomly turned ellipsoids meet, when they are only just touching or apart?",
        "**A** and **B** are the ellipsoids, each given by a dense $n × n$ matrix.",
        "An oracle call is one product with that matrix, where an exact projection first needs "
        "all its eigenvectors.",
    )
    controls = (
        _DIMENSION,
        Control("overlap", "Overlap (below 0, they are apart)", _OVERLAPS, "{:g}%"),
        EPSILON,
    )
    specialists: ClassVar = {"Cholesky search": _by_cholesky_search}
    size = _DIMENSION

    n: int = 500
    overlap: float = 0.05

    @property
    def recipe(self) -> partial[Any]:
        """The same pair for each n."""
        return partial(ellipsoid_pair, n=self.n, overlap=self.overlap / 100)

    @staticmethod
    def pose(inputs: tuple[Any, np.ndarray]) -> dict[str, Any]:
        """Stop at the first proof, and at no gap short of it."""
        (first, second), start = inputs
        sets = {"a": Ellipsoid(*first), "b": Ellipsoid(*second)}
        return sets | {"start": start, "stop_at_proof": True, "tolerance": 0}

    @staticmethod
    def conclusion(inputs: object, result: Result) -> str:
        """What the run has proved."""
        if result.verdict == Verdict.INTERSECT:
            return "They meet."
        if result.verdict == Verdict.DISJOINT:
            return "They do not meet."
        return "There is no proof either way."

    def answer(self) -> Answer:
        """The verdict, and a film of the run: one panel whole, and one zooming in on the shadow."""
        inputs = self.inputs()
        result = self.run(inputs, trace=True)
        headline, detail = self.conclusion(inputs, result), "Try a smaller ε."
        if result.verdict == Verdict.INTERSECT:
            detail = "The common point satisfies both ellipsoids’ inequalities."
        elif result.verdict == Verdict.DISJOINT:
            detail = f"A plane parts them, with at least {result.distance[0]:.2g} between them."
        whole = projection_panel(result, result.iterations)
        moving = [mark.points.reshape(-1, 1, 2) for mark in whole.marks if mark.kind == "square"]
        moving += [mark.points[:, None] for mark in whole.marks if mark.style == "shadow"]
        windows = zooming_windows(np.hstack(moving), 1.5 * result.gaps[-2:].max())
        close = replace(whole, title="Closing in on the shadow", window=windows, axes=("", ""))
        film = Film([[whole, close]], result.gaps)
        yes_or_no = DO_THEY_MEET.get(result.verdict, "unsure")
        return Answer(yes_or_no, headline, detail, self.run_summary(result), film)
