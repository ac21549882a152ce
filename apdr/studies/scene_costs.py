"""What a scene's runs cost, against epsilon and over the starts, in parts that are soon done.

A run that is seen to cycle is stopped, so the counts of an unfinished run mean nothing here.
"""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from apdr.checks import Array
from apdr.scene.model import Scene
from apdr.solver.batch.many import solve_many_until_cycles
from apdr.solver.batch.result import BatchResult
from apdr.studies.grids import Columns, tabulate
from apdr.studies.scene_sweeps import (
    SWEEP_EPSILONS,
    as_swept,
    is_vectorised,
    sweep_starts,
    within_budgets,
)

# Larger values come in a part of their own: their runs may go on until the budget ends.
_QUICK_EPSILONS = sum(epsilon <= 1 for epsilon in SWEEP_EPSILONS)
_VECTORISED_STARTS = 16_384
_LOOPED_SECONDS = 0.3


def sweep_part(scene: Scene, first: int) -> Columns:
    """Tune's sweep, for a few of `SWEEP_EPSILONS` from the one at index `first`."""
    scene = as_swept(scene)
    if not is_vectorised(scene):
        last = first + 1
    elif first < _QUICK_EPSILONS:
        last = _QUICK_EPSILONS
    else:
        last = len(SWEEP_EPSILONS)
    options = scene.options("epsilon")
    a, b = scene.a.build(), scene.b.build()
    starts, values = sweep_starts(scene), np.array(SWEEP_EPSILONS[first:last])
    batch = solve_many_until_cycles(a, b, starts, epsilon=values[:, None], **options)
    deltas = values if scene.delta is None else np.full_like(values, scene.delta)
    return tabulate(batch, starts, values, deltas)


def grid_of_starts(window: Array, columns: int, rows: int) -> Array:
    """The middle of each cell of the window, row by row from the top left, as in an image."""
    (left, bottom), (right, top) = window
    x = left + (right - left) * (np.arange(columns) + 0.5) / columns
    y = top - (top - bottom) * (np.arange(rows) + 0.5) / rows
    return np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)


def map_solver(scene: Scene) -> Callable[[Array], BatchResult]:
    """A function from starts to the scene's own run from each, within a study's budgets."""
    options = within_budgets(scene).options()
    a, b = scene.a.build(), scene.b.build()
    return partial(solve_many_until_cycles, a, b, **options)


def _costs(runs: BatchResult) -> Array:
    both = np.column_stack((runs.iterations, runs.oracle_calls))
    return np.where(runs.finished[:, None], both, 0)


def whole_map(scene: Scene, starts: Array) -> Array:
    """Iterations and oracle calls from each start, a row each. An unfinished run has zeros."""
    return _costs(map_solver(scene)(starts))


def map_part(scene: Scene, starts: Array) -> Array:
    """The first few rows of `whole_map`."""
    if is_vectorised(scene):
        return whole_map(scene, starts[:_VECTORISED_STARTS])
    solve_from = map_solver(scene)
    rows, deadline = [], time.monotonic() + _LOOPED_SECONDS
    for start in starts:
        rows.append(_costs(solve_from(start[None])))
        if time.monotonic() > deadline:
            break
    return np.vstack(rows)
