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

_PROGRESS = ("iteration", "gap", "oracle_calls", "exact_projections")
_COLUMNS = ("method", *_PROGRESS, "verdict", "finished")


def _record(steps: list[list[float]], now: Progress) -> None:
    steps.append([getattr(now, name) for name in _PROGRESS])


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
        steps: list[list[float]] = []
        watch = partial(_record, steps)
        result = solve(a, b, start, method, trace=False, callback=watch, **options)
        rows += [(method, *step, result.verdict.value, result.finished) for step in steps]
    return {name: np.array([row[i] for row in rows]) for i, name in enumerate(_COLUMNS)}
