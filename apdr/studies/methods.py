"""All the methods on one problem, under one stopping test."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from apdr.sets.base import ConvexSet
from apdr.solver.driver import solve
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.result import Progress
from apdr.studies.grids import Columns

_COLUMNS = (
    "method",
    "iteration",
    "gap",
    "oracle_calls",
    "exact_projections",
    "verdict",
    "finished",
)


def _record(steps: list[tuple[int, float, int, int]], now: Progress) -> None:
    steps.append((now.iteration, now.gap, now.oracle_calls, now.exact_projections))


def race(
    a: ConvexSet,
    b: ConvexSet,
    start: ArrayLike,
    methods: Iterable[str] = tuple(METHODS),
    **options: Any,
) -> Columns:
    """The gap and the work so far, for each iteration of each method.

    Oracle calls and exact projections have a column each. "verdict" and "finished" describe the
    whole run. `options` go to `solve`.
    """
    rows = []
    for method in methods:
        steps: list[tuple[int, float, int, int]] = []
        watch = partial(_record, steps)
        result = solve(a, b, start, method, trace=False, callback=watch, **options)
        rows += [(method, *step, result.verdict.value, result.finished) for step in steps]
    return {name: np.array([row[i] for row in rows]) for i, name in enumerate(_COLUMNS)}
