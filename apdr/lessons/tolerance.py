"""Whether a goal that is missed here may have been met on the student's machine.

A long inner loop amplifies rounding error until a count changes by up to a third. A run from a
start that differs in its last digits stands for another machine's, and the goal is met if any such
run meets it. Most misses are ruled out more cheaply: by the run's own counts, or by one probe.
"""

import math
from itertools import islice, pairwise
from typing import Any, NamedTuple

import numpy as np

from apdr.checks import Array
from apdr.lessons.goals import Goal, is_met
from apdr.scene.model import Scene
from apdr.sets.geometry import geometry
from apdr.solver import theorem
from apdr.solver.batch import planar
from apdr.solver.batch.many import solve_many
from apdr.solver.driver import solve
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.methods.counting import CountingProjector
from apdr.solver.options import Options
from apdr.solver.result import Result
from apdr.studies.sensitivity import nudged_starts

_DRIFT = 1e-4  # as a share of the gap; runs that stay closer than this make the same decisions
_REACH = 3  # a count over this many times its limit is not put down to rounding
# Measured on 1,500 runs of ApDR on ellipses. One of few iterations is sensitive only if some
# iteration makes many oracle calls. Rounding then saves at most a share of each iteration's calls
# beyond the steady ones, in 99.8% of the runs where it saves any.
_FEW_ITERATIONS = 30
_MANY_CALLS = 20
_SURELY_SENSITIVE = 25  # from here most are, so a probe would save little
_STEADY_CALLS = 16
_SAVED_SHARE = 0.7
_SAVED_ITERATIONS = 2
_LOOPED_TRIES = 32
_LOOPED_CALLS = 250_000  # in all the tries of one answer


class Run(NamedTuple):
    """A scene, its result, and the oracle calls of each iteration."""

    scene: Scene
    result: Result
    calls: list[int]


def run_scene(scene: Scene) -> Run:
    """Solve it, and count."""
    totals = [0]
    result = scene.solve(lambda progress: totals.append(progress.oracle_calls))
    return Run(scene, result, [after - before for before, after in pairwise(totals)])


def is_met_within_rounding(goal: Goal, run: Run) -> bool:
    """For a run that misses the goal: whether one that differs only by rounding meets it."""
    scene, result, _ = run
    if _is_out_of_reach(goal, scene, result) or _is_steady(goal, run):
        return False
    starts = nudged_starts(result.a, result.b, scene.start)
    options = scene.options() | _budgets(goal, scene)
    settings = Options(**options)
    if max(run.calls) < _SURELY_SENSITIVE and not _is_sensitive(result, starts[0], settings):
        return False
    if goal.cycles is None and planar.applies(result.a, result.b, settings):
        return _any_of_batch(goal, result, starts, options)
    calls = min(result.oracle_calls, options["max_oracle_calls"])
    tries = min(_LOOPED_TRIES, 1 + _LOOPED_CALLS // max(calls, 1))
    runs = (solve(result.a, result.b, start, **options) for start in starts[:tries])
    return any(is_met(goal, scene, run) for run in runs)


def _is_out_of_reach(goal: Goal, scene: Scene, result: Result) -> bool:
    if result.oracle_calls == 0:  # exact projections do not amplify errors
        return True
    if goal.within_theorem is not None:
        is_within = theorem.coverage(result, scene.epsilon, scene.delta).status != "no"
        if is_within != goal.within_theorem:
            return True
    if {goal.verdict, result.verdict.value} == {"intersect", "disjoint"}:  # each is a proof
        return True
    counts = (result.iterations, goal.max_iterations), (result.oracle_calls, goal.max_oracle_calls)
    return any(most is not None and count > _REACH * most for count, most in counts)


def _is_steady(goal: Goal, run: Run) -> bool:
    """Whether the run's inner loops are too short for rounding to save what it is over by."""
    result = run.result
    if result.method != "apdr" or not result.finished or result.iterations > _FEW_ITERATIONS:
        return False
    if max(run.calls) < _MANY_CALLS:
        return True
    saved = _SAVED_SHARE * sum(max(calls - _STEADY_CALLS, 0) for calls in run.calls)
    if result.oracle_calls - saved > (goal.max_oracle_calls or math.inf):
        return True
    return result.iterations - _SAVED_ITERATIONS > (goal.max_iterations or math.inf)


def _budgets(goal: Goal, scene: Scene) -> dict[str, Any]:
    """These end a run as soon as it has missed the goal."""
    return {
        "max_iterations": min(scene.max_iterations, goal.max_iterations or scene.max_iterations),
        "max_oracle_calls": min(
            scene.max_oracle_calls, (goal.max_oracle_calls or scene.max_oracle_calls) + 1
        ),
    }


def _is_sensitive(result: Result, start: Array, options: Options) -> bool:
    """Whether the steps from a nudged start leave the result's. This needs no proofs."""
    onto_a = CountingProjector("a", geometry(result.a), options)
    onto_b = CountingProjector("b", geometry(result.b), options)
    steps = METHODS[options.method_name].steps(onto_a, onto_b, start)
    rows = zip(result.y_a.tolist(), result.y_b.tolist(), result.gaps.tolist(), steps, strict=False)
    for y_a, y_b, gap, (_, other_a, other_b) in islice(rows, options.max_iterations):
        drift = math.dist(y_a, other_a.tolist()) + math.dist(y_b, other_b.tolist())
        if drift > _DRIFT * max(gap, result.tolerance):
            return True
        if onto_a.oracle_calls + onto_b.oracle_calls >= (options.max_oracle_calls or math.inf):
            break
    return False


def _any_of_batch(goal: Goal, result: Result, starts: Array, options: dict[str, Any]) -> bool:
    """`goals.is_met`, for the fields that `solve_many` gives."""
    runs = solve_many(result.a, result.b, starts, **options)
    met = np.ones(len(starts), bool)
    if goal.verdict is not None:
        met &= runs.verdict == goal.verdict
    if goal.finishes is not None:
        met &= runs.finished == goal.finishes
    if goal.max_iterations is not None:
        met &= runs.finished & (runs.iterations <= goal.max_iterations)
    if goal.max_oracle_calls is not None:
        met &= runs.finished & (runs.oracle_calls <= goal.max_oracle_calls)
    return bool(met.any())
