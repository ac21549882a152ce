"""A goal, and whether a run meets it."""

from typing import Annotated, Literal, NamedTuple

from pydantic import Field, StrictBool

from apdr.scene.model import Model, Scene
from apdr.solver import theorem
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.result import Result, cycle_length
from apdr.wording import counted

Count = Annotated[int, Field(ge=1, le=10**9, strict=True)]


class Goal(Model):
    """What a run must do. A limit on a count also asks that the run finishes."""

    verdict: Literal["intersect", "disjoint", "near", "undecided"] | None = None
    finishes: StrictBool | None = None
    cycles: StrictBool | None = None
    within_theorem: StrictBool | None = None
    max_iterations: Count | None = None
    max_oracle_calls: Count | None = None


class Condition(NamedTuple):
    """One key of a goal, in words for a student."""

    text: str
    met: bool


def conditions(goal: Goal, scene: Scene, result: Result) -> list[Condition]:
    """One for each key that the goal gives. `result` is the scene's own run."""
    found = []
    if goal.verdict is not None:
        now = result.verdict.value
        found.append(Condition(f"The verdict is “{goal.verdict}” (now {now})", now == goal.verdict))
    if goal.finishes is not None:
        found.append(_finishes(goal.finishes, result))
    if goal.cycles is not None:
        found.append(_cycles(goal.cycles, result))
    if goal.within_theorem is not None:
        found.append(_within_theorem(goal.within_theorem, scene, result))
    if goal.max_iterations is not None:
        found.append(_at_most(goal.max_iterations, "iteration", result.iterations, result))
    if goal.max_oracle_calls is not None:
        found.append(_oracle_calls(goal.max_oracle_calls, scene, result))
    return found


def is_met(goal: Goal, scene: Scene, result: Result) -> bool:
    """Whether the run meets every condition."""
    return all(condition.met for condition in conditions(goal, scene, result))


def _finishes(wanted: bool, result: Result) -> Condition:
    if not wanted:
        return Condition("The run does not finish within its budget", not result.finished)
    return Condition("The run finishes", bool(result.finished))


def _cycles(wanted: bool, result: Result) -> Condition:
    length = cycle_length(result)
    text = "The run cycles" if wanted else "The run does not cycle"
    now = "" if length is None else f" (now every {counted(length, 'iteration')})"
    return Condition(text + now, (length is not None) == wanted)


def _within_theorem(wanted: bool, scene: Scene, result: Result) -> Condition:
    """A run is within the theorem unless one of its conditions is known to fail."""
    coverage = theorem.coverage(result, scene.epsilon, scene.delta)
    text = "Within the theorem" if wanted else "Outside the theorem"
    if coverage.status != "no":
        return Condition(text, wanted)
    if METHODS[scene.method].has_theorem:
        now = coverage.text.removeprefix("Outside the theorem: ").split(". ")[0].rstrip(".")
    else:
        now = "the method is not Douglas–Rachford"
    return Condition(f"{text} (now {now})", not wanted)


def _at_most(most: int, noun: str, count: int, result: Result) -> Condition:
    now = f"{count:,}" if result.finished else f"{count:,}, and not finished"
    met = result.finished and count <= most
    return Condition(f"At most {counted(most, noun)} (now {now})", bool(met))


def _oracle_calls(most: int, scene: Scene, result: Result) -> Condition:
    """Exact projections call no oracle, so choosing them would meet every such goal."""
    is_exact = scene.epsilon == 0 or not METHODS[scene.method].uses_epsilon
    if is_exact and result.exact_projections and not result.oracle_calls:
        text = f"At most {counted(most, 'oracle call')} (exact projections do not qualify)"
        return Condition(text, False)
    return _at_most(most, "oracle call", result.oracle_calls, result)
