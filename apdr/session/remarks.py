"""Remarks that explain a run's surprising features. Each is given only where it applies."""

import math

import numpy as np

from apdr.rounding import SLACK
from apdr.sets.half_space import unit_form
from apdr.sets.line import line_sides
from apdr.solver.decision.plan import decide
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.result import Result, Verdict

_PLATEAU_CHANGE = 0.05  # a gap that changes by less than this share is level
_PLATEAU_ITERATIONS = 6  # iterations


def plateau(result: Result) -> tuple[int, int] | None:
    """The ends of the longest stretch with a level gap, if x nears its shadow in it."""
    if not METHODS[result.method].has_theorem or result.verdict is Verdict.DISJOINT:
        return None
    gaps, distances_to_shadow = result.gaps, np.hypot(*(result.x - result.y_a).T)
    steady = np.abs(np.diff(gaps)) <= _PLATEAU_CHANGE * gaps[1:]
    ends = np.flatnonzero(np.diff(steady, prepend=False, append=False)).reshape(-1, 2).tolist()
    first, last = max(ends, key=lambda pair: pair[1] - pair[0], default=(0, 0))
    stretch = gaps[first : last + 1]
    level = len(stretch) >= _PLATEAU_ITERATIONS and stretch.max() <= 1.5 * stretch.min()
    nears_shadow = distances_to_shadow[first] - distances_to_shadow[last] > stretch[:-1].sum() / 2
    return (first + 1, last + 1) if level and nears_shadow else None


def _spiral(result: Result) -> str | None:
    """The closed form of a step on two lines that cross, if the run is long enough to show it."""
    sides_a, sides_b = line_sides(result.a), line_sides(result.b)
    if (
        not sides_a
        or not sides_b
        or not METHODS[result.method].has_theorem
        or result.iterations < 3
    ):
        return None
    (ax, ay), (bx, by) = unit_form(sides_a[0])[0], unit_form(sides_b[0])[0]
    angle = math.atan2(abs(ax * by - ay * bx), abs(ax * bx + ay * by))
    if angle <= SLACK:
        return None
    degrees, factor = f"{math.degrees(angle):.3g}°", f"{math.cos(angle):.3g}"
    if factor == "1":
        factor = f"1 \N{MINUS SIGN} {2 * math.sin(angle / 2) ** 2:.2g}"
    return (
        f"Each step turns x by {degrees} about the crossing, "
        f"and scales its distance by cos {degrees} = {factor}."
    )


def remark(result: Result) -> str | None:
    """Why x spirals, why the run goes on after a common point, and why its gap stands still."""
    if spiral := _spiral(result):
        return spiral
    first_common, stretch = result.first_common_iteration, plateau(result)
    level_text = None
    if stretch is not None:
        level_text = f"is level from k = {stretch[0]} to {stretch[1]} while x walks back"
    if first_common is not None and first_common < result.iterations:
        found = f"k = {first_common} found a common point, but the run waits for the gap"
        if level_text is None:
            return f"{found} to close."
        return f"{found}, which {level_text}."
    if level_text is None:
        return None
    return f"The gap {level_text}: each step moves x by just the gap."


def decide_remark(result: Result) -> str | None:
    """What `decide` finds, if the run has no proof."""
    if result.verdict in (Verdict.INTERSECT, Verdict.DISJOINT):
        return None
    decided = decide(result.a, result.b)
    finding = {
        Verdict.INTERSECT: "the sets do share a point",
        Verdict.DISJOINT: f"the sets are disjoint, at least {decided.distance[0]:.2g} apart",
        Verdict.NEAR: "the sets touch, to within rounding",
        Verdict.UNDECIDED: "no proof either",
    }[decided.verdict]
    return f"Apart from this run, apdr.decide finds: {finding}."
