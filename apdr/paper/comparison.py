"""Compare recomputed runs with the published ones."""

from dataclasses import dataclass

import numpy as np

from apdr.paper.experiments import EXPERIMENTS, PublishedRun
from apdr.solver.result import Result

ALLOWED_DEVIATION = 1e-8


def cell(iterations: int, first_common: int | None) -> str:
    """An entry of Table 1: iterations, and in brackets the first with a common point."""
    return f"{iterations}" if first_common is None else f"{iterations} ({first_common})"


@dataclass(frozen=True)
class Comparison:
    """A published run and ours. `deviation` is the largest difference in any plotted number."""

    published: PublishedRun
    result: Result
    deviation: float

    @property
    def reproduces(self) -> bool:
        """Whether the iteration count and every coordinate agree."""
        same_count = self.result.iterations == self.published.iterations
        return same_count and self.deviation <= ALLOWED_DEVIATION

    @property
    def cells(self) -> tuple[str, str]:
        """The entry of Table 1, as computed and as published."""
        return (
            cell(self.result.iterations, self.result.first_common_iteration),
            cell(self.published.iterations, self.published.first_common_iteration),
        )

    @property
    def remark(self) -> str:
        """How the brackets differ, if they do."""
        ours, theirs = self.result.first_common_iteration, self.published.first_common_iteration
        if ours == theirs:
            return ""
        return "bracket not in the paper" if theirs is None else "bracket differs"


def compare(published: PublishedRun, *, as_printed: bool = False) -> Comparison:
    """Recompute one run."""
    result = published.scene(as_printed=as_printed).solve()
    # The exact runs' figures plot one more x, and its shadow, than there are iterations.
    after = result.x[-1] + result.y_b[-1] - result.y_a[-1]
    pairs = (
        (np.vstack((result.x, after)), published.x),
        (np.vstack((result.y_a, result.a.project(after))), published.y_a),
        (result.gaps, published.gaps),
    )
    deviations = [
        np.abs(ours[: len(theirs)] - theirs[: len(ours)]).max()
        for ours, theirs in pairs
        if theirs is not None
    ]
    return Comparison(published, result, float(np.max(deviations)))


def compare_all(*, as_printed: bool = False) -> dict[str, list[Comparison]]:
    """All twelve runs, by experiment."""
    return {
        name: [compare(run, as_printed=as_printed) for run in experiment.runs]
        for name, experiment in EXPERIMENTS.items()
    }
