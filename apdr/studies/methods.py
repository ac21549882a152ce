"""All the methods on one problem, under one stopping test."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from apdr.sets.base import ConvexSet
from apdr.solver.driver import solve
from apdr.solver.methods.catalogue import METHODS, name_of
from apdr.solver.methods.projector import Method
from apdr.solver.result import Progress
from apdr.studies.columns import Columns

_PROGRESS = ("iteration", "gap", "oracle_calls", "exact_projections")
_COLUMNS = ("method", *_PROGRESS, "verdict", "finished")


def _record(steps: list[list[float]], now: Progress) -> None:
    steps.append([getattr(now, name) for name in _PROGRESS])


def _names(methods: list[str | Method]) -> list[str]:
    """As in `Result.method`, with a number for a function whose name is taken, as a lambda's is."""
    names: list[str] = []
    for method in methods:
        name, number = name_of(method), 1
        while callable(method) and name in names:
            number += 1
            name = f"{name_of(method)} ({number})"
        names.append(name)
    return names


def race(
    a: ConvexSet,
    b: ConvexSet,
    start: ArrayLike,
    methods: Iterable[str | Method] | Method = tuple(METHODS),
    **options: Any,
) -> Columns:
    """The gap and the work so far, for each iteration of each method.

    Oracle calls and exact projections have a column each. "verdict" and "finished" describe the
    whole run. `methods` may hold functions of your own, and `options` go to `solve`.
    """
    entrants: list[Any] = (
        [methods] if isinstance(methods, str) or callable(methods) else list(methods)
    )
    rows = []
    for method, name in zip(entrants, _names(entrants), strict=True):
        steps: list[list[float]] = []
        watch = partial(_record, steps)
        result = solve(a, b, start, method, trace=False, callback=watch, **options)
        rows += [(name, *step, result.verdict.value, result.finished) for step in steps]
    return {name: np.array([row[i] for row in rows]) for i, name in enumerate(_COLUMNS)}
