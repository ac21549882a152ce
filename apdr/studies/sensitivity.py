"""How far a run's counts depend on rounding.

A long inner loop amplifies rounding error. Runs from starts that differ in their last digits then
have different counts, and so do `solve` and the vectorised `solve_many` from one start.
"""

import math

import numpy as np

from apdr.checks import Array
from apdr.scene.model import Scene
from apdr.sets.base import ConvexSet
from apdr.sets.geometry import geometry
from apdr.solver.driver import solve
from apdr.solver.result import Result
from apdr.studies.grids import Columns
from apdr.studies.scene_costs import map_solver
from apdr.studies.scene_sweeps import is_vectorised, within_budgets

_NUDGE = 2e-15  # of the start, as a share of the scene's size
_STARTS = 256
_SEARCH_WORK = 60_000  # oracle calls and iterations in all, which take about two seconds


def nudged_starts(a: ConvexSet, b: ConvexSet, start: tuple[float, float]) -> Array:
    """Starts that differ from this one in their last digits, the same ones each time."""
    size = max(math.hypot(*start), geometry(a).size, geometry(b).size)
    return start + _NUDGE * size * np.random.default_rng(0).uniform(-1, 1, (_STARTS, 2))


def is_worth_probing(scene: Scene, result: Result) -> bool:
    """Whether the run has a count that a vectorised study may have plotted differently.

    Exact projections do not amplify errors, and a study plots no count for a run that it stops.
    """
    if result.oracle_calls == 0 or not result.finished or not is_vectorised(scene):
        return False
    study = within_budgets(scene)
    return (
        result.iterations <= study.max_iterations and result.oracle_calls <= study.max_oracle_calls
    )


def nudged_runs(scene: Scene) -> Columns:
    """The counts of the scene's run, and then, if it is worth probing, from each nudged start."""
    own = within_budgets(scene).solve()
    names = ("finished", "iterations", "oracle_calls")
    if not is_worth_probing(scene, own):
        return {name: np.array([getattr(own, name)]) for name in names}
    others = map_solver(scene)(nudged_starts(own.a, own.b, scene.start))
    return {name: np.append(getattr(own, name), getattr(others, name)) for name in names}


def start_with_cost(scene: Scene, cost: str, plotted: float) -> list[float]:
    """The scene's start or a nudged one, from which `solve` has the cost that a study plotted.

    If a bounded search finds none, it is the one whose cost came nearest.
    """
    if math.isinf(plotted) or not is_vectorised(scene):
        return list(scene.start)
    a, b, options = scene.a.build(), scene.b.build(), scene.options()
    best, least_miss, work = list(scene.start), math.inf, 0
    for start in (best, *nudged_starts(a, b, scene.start).tolist()):
        result = solve(a, b, start, trace=False, **options)
        miss = abs(_cost(result, cost) - plotted)
        if miss < least_miss:
            best, least_miss = start, miss
        work += result.oracle_calls + result.iterations
        if miss == 0 or work > _SEARCH_WORK:
            break
    return best


def _cost(result: Result, cost: str) -> float:
    """As `summary.costs`, for one run."""
    if cost == "first_common_iteration":
        return result.first_common_iteration or math.inf
    return float(getattr(result, cost)) if result.finished else math.inf
