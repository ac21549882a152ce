"""Time each method on one problem, from the same inputs, with its set-up included."""

import math
import time
from collections.abc import Sequence
from typing import Literal, NamedTuple

from apdr.problems.base import Problem
from apdr.server.interruption import Interrupted, interrupted_when
from apdr.server.pool import killed_after
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.result import Progress
from apdr.tables.phrases import joined

SECONDS = 5  # for each method
_GRACE_SECONDS = 0.3  # for a method to stop when it is interrupted, before its worker is ended
_METHODS = ("apdr", "dr", "ap_condg", "alm")
_TIE = 1.2  # timings on a shared machine do not tell closer ones apart
_WORTHWHILE = 0.002  # seconds; the best of nine such short runs is often only the luckiest
_REPEATS, _REPEAT_SECONDS = 7, 0.5


class Timing(NamedTuple):
    """One method's run. The counts are None if it does not use them."""

    label: str
    seconds: float
    ending: Literal["done", "out of time", "gave up"]
    oracle_calls: int | None = None
    exact_projections: int | None = None

    @property
    def time(self) -> float:
        """To the goal: infinite if it never got there."""
        return self.seconds if self.ending == "done" else math.inf


def entrants(problem: Problem) -> list[str]:
    """ApDR, exact DR, the other oracle methods, then the specialists."""
    return [*_METHODS, *problem.specialists]


def time_entrant(problem: Problem, entrant: str, limit: float = SECONDS) -> Timing:
    """The best of a few tries, if they are short. For a process's main thread.

    In a pool, a method that overruns inside compiled code fails the job with TimeoutError.
    """
    inputs, tries = problem.inputs(), list[Timing]()
    while len(tries) < _REPEATS and sum(each.seconds for each in tries[1:]) < _REPEAT_SECONDS:
        tries.append(_try(problem, entrant, inputs, limit))
        if tries[-1].seconds > limit / 3:
            break
    return min(tries, key=lambda each: each.seconds)


def _label(entrant: str) -> str:
    return METHODS[entrant].label if entrant in METHODS else entrant


def out_of_time(entrant: str) -> Timing:
    """The timing of a method whose worker had to be ended."""
    return Timing(_label(entrant), SECONDS, "out of time")


def _try(problem: Problem, entrant: str, inputs: object, limit: float) -> Timing:
    latest: list[Progress] = []

    def watch(now: Progress) -> None:
        latest[:] = [now]

    # ApDR's is the run on show. A rival is held back by the clock alone.
    budget = {} if entrant == "apdr" else {"max_iterations": 10**9, "max_oracle_calls": None}
    ending: Literal["done", "out of time", "gave up"] = "done"
    deadline = time.perf_counter() + limit
    try:
        with (
            killed_after(limit + _GRACE_SECONDS),
            interrupted_when(lambda: time.perf_counter() > deadline),
        ):
            began = time.perf_counter()
            try:
                if entrant not in METHODS:
                    problem.specialists[entrant](inputs)
                elif not problem.reached(problem.run(inputs, entrant, callback=watch, **budget)):
                    ending = "gave up"
            except RuntimeError:  # a specialist that did not converge
                ending = "gave up"
            seconds = time.perf_counter() - began
    except Interrupted:
        if time.perf_counter() < deadline:
            raise  # from whoever asked for the race
        seconds, ending = limit, "out of time"
    if not latest:
        return Timing(_label(entrant), seconds, ending)
    calls, projections = latest[0].oracle_calls, latest[0].exact_projections
    return Timing(_label(entrant), seconds, ending, calls or None, projections or None)


def standing(timings: Sequence[Timing]) -> str:
    """Who won, and how ApDR, whose timing is first, did against each of the others."""
    ours, best = timings[0], min(timings, key=lambda each: each.time)
    if best.time == math.inf:
        return "**No method got there.**"
    level = [each.label for each in timings if each.time <= _TIE * best.time]
    words = f"**{best.label} wins.**" if len(level) == 1 else f"**{joined(level)} tie.**"
    if ours.time == math.inf:
        return f"{words} ApDR did not get there."
    ahead = [f"{e.label} ({ours.time / e.time:.1f}×)" for e in timings if _TIE * e.time < ours.time]
    behind = [
        f"{e.label} ({f'{e.time / ours.time:.1f}×' if e.ending == 'done' else e.ending})"
        for e in timings
        if e.time > _TIE * ours.time
    ]
    for relation, rivals in (("slower", ahead), ("faster", behind)):
        words += f" ApDR is {relation} than {joined(rivals)}." if rivals else ""
    return words


def better_epsilon(timings: dict[float, Timing], own: float) -> float | None:
    """The quickest epsilon, if it clearly beats this one."""
    best = min(timings, key=lambda epsilon: timings[epsilon].time)
    to_beat = max(_TIE * timings[best].time, timings[best].time + _WORTHWHILE)
    return best if to_beat < timings[own].time else None
