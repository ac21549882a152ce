"""What a scene's runs cost, against epsilon and over the starts, in parts that are soon done."""

import time

import numpy as np

from apdr.checks import Array
from apdr.scene.model import Scene
from apdr.solver.batch import planar
from apdr.solver.batch.many import solve_many
from apdr.solver.options import Options
from apdr.studies.grids import Columns, sweep
from apdr.studies.scene_sweeps import SWEEP_EPSILONS, as_swept, sweep_starts, within_budgets

# Larger values come in a part of their own: their runs may cycle until the budget ends.
_QUICK_EPSILONS = sum(epsilon <= 1 for epsilon in SWEEP_EPSILONS)
_VECTORISED_STARTS = 16_384
_LOOPED_SECONDS = 0.3


def is_vectorised(scene: Scene) -> bool:
    """Whether many of its runs can be done at once."""
    return planar.applies(scene.a.build(), scene.b.build(), Options(method=scene.method))


def sweep_part(scene: Scene, first: int) -> Columns:
    """Tune's sweep, for a few of `SWEEP_EPSILONS` from the one at index `first`."""
    scene = as_swept(scene)
    if not is_vectorised(scene):
        last = first + 1
    elif first < _QUICK_EPSILONS:
        last = _QUICK_EPSILONS
    else:
        last = len(SWEEP_EPSILONS)
    options = scene.options("epsilon", "delta")
    a, b = scene.a.build(), scene.b.build()
    return sweep(a, b, sweep_starts(scene), SWEEP_EPSILONS[first:last], **options)


def grid_of_starts(window: Array, columns: int, rows: int) -> Array:
    """The middle of each cell of the window, row by row from the top left, as in an image."""
    (left, bottom), (right, top) = window
    x = left + (right - left) * (np.arange(columns) + 0.5) / columns
    y = top - (top - bottom) * (np.arange(rows) + 0.5) / rows
    return np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)


def map_part(scene: Scene, starts: Array) -> Array:
    """Iterations and oracle calls from the first few of the starts, a row each.

    The runs are the scene's own, within a study's budgets. One that does not finish has zeros.
    """
    scene = within_budgets(scene).but(method=scene.method)
    a, b, options = scene.a.build(), scene.b.build(), scene.options()

    def costs(points: Array) -> Array:
        batch = solve_many(a, b, points, **options)
        both = np.column_stack((batch.iterations, batch.oracle_calls))
        return np.where(batch.finished[:, None], both, 0)

    if is_vectorised(scene):
        return costs(starts[:_VECTORISED_STARTS])
    rows, deadline = [], time.monotonic() + _LOOPED_SECONDS
    for start in starts:
        rows.append(costs(start[None]))
        if time.monotonic() > deadline:
            break
    return np.vstack(rows)
