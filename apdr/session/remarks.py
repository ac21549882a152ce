"""What a page says of a run: its outcome, and remarks that explain its surprising features."""

import math

import numpy as np

from apdr.rounding import SLACK
from apdr.scene.model import Scene
from apdr.sets.geometry import is_bounded
from apdr.sets.half_space import unit_form
from apdr.sets.line import crossing, is_line, line_sides
from apdr.solver import theorem
from apdr.solver.decision.plan import decide
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.result import Result, Verdict, describe, ending
from apdr.studies.grids import Columns

_PLATEAU_CHANGE = 0.05  # a gap that changes by less than this share is level
_PLATEAU_ITERATIONS = 6  # iterations
_EXACT = "This is exact Douglas\N{EN DASH}Rachford"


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


def _approaches_crossing(result: Result) -> bool:
    """Whether the sets are lines that clearly cross, and no iterate has reached the crossing."""
    if result.verdict in (Verdict.INTERSECT, Verdict.DISJOINT):
        return False
    return is_line(result.a) and is_line(result.b) and crossing(result.a, result.b) is not None


def outcome(result: Result) -> str:
    """`Result.message`, for a reader who has no Python at hand."""
    if not _approaches_crossing(result):
        return describe(result, suggest_decide=False)
    if result.converged:
        return f"The run converges to where the lines cross: {ending(result)}."
    return (
        f"The run converges to where the lines cross: the gap was still {result.gaps[-1]:.2g} "
        f"when {ending(result)}."
    )


def _factor(value: float, shortfall: float) -> str:
    """A number just under 1 is written by how far it falls short."""
    text = f"{value:.3g}"
    return f"1 \N{MINUS SIGN} {shortfall:.2g}" if text == "1" else text


def _rate_on_lines(result: Result) -> str | None:
    """The closed form of a step on two lines that cross, if the run is long enough to show it."""
    sides_a, sides_b = line_sides(result.a), line_sides(result.b)
    if not sides_a or not sides_b or result.iterations < 3:
        return None
    (ax, ay), (bx, by) = unit_form(sides_a[0])[0], unit_form(sides_b[0])[0]
    angle = math.atan2(abs(ax * by - ay * bx), abs(ax * bx + ay * by))
    if angle <= SLACK:
        return None
    method, degrees = METHODS[result.method], f"{math.degrees(angle):.3g}°"
    if method.has_theorem:
        factor = _factor(math.cos(angle), 2 * math.sin(angle / 2) ** 2)
        return (
            f"Each step turns x by {degrees} about the crossing, "
            f"and scales its distance by cos {degrees} = {factor}."
        )
    if method.path == "zigzag":  # on lines, each such method is alternating projections
        factor = _factor(math.cos(angle) ** 2, math.sin(angle) ** 2)
        return (
            "Once x is on B, each iteration scales its distance from the crossing "
            f"by cos² {degrees} = {factor}."
        )
    return None


def remark(result: Result) -> str | None:
    """The rate on two lines, why the run goes on after a common point, and why its gap is level."""
    if rate := _rate_on_lines(result):
        return rate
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


def _status_and_text(scene: Scene, result: Result) -> tuple[str, str]:
    method = METHODS[scene.method]
    if not method.uses_epsilon:
        if method.has_theorem:
            return "plain", f"{_EXACT}, which has no ε."
        return "plain", f"The method of {method.label.lower()} has no ε."
    if not (is_bounded(result.a) or is_bounded(result.b)):
        reason = "Both sets are projected exactly, so ε plays no part."
        return "plain", f"{_EXACT}. {reason}" if method.has_theorem else reason
    if not is_bounded(result.a) and scene.delta is not None:
        return "plain", "A is projected exactly and B has its own δ, so ε plays no part."
    status, text = theorem.coverage(result, scene.epsilon, scene.delta)
    if not method.has_theorem:
        return "plain", text
    if theorem.forcing_sum(result, scene.epsilon, scene.delta) > 0:
        return status, text
    return "plain" if status == "no" else status, f"{_EXACT}, which converges if the sets meet."


def epsilon_remark(scene: Scene, result: Result) -> dict[str, str | float]:
    """What the theorem says of the run, or why epsilon has no bearing on it.

    The status "plain" has neither tick nor cross. `bound` ends the slider's green part.
    """
    status, text = _status_and_text(scene, result)
    bound = 0.0
    if METHODS[scene.method].has_theorem:
        bound = theorem.epsilon_bound(result.a, result.b, scene.delta)
    return {"status": status, "text": text, "bound": bound}


def spread_remark(runs: Columns) -> str | None:
    """The range of the counts over runs that differ only by rounding, if they differ."""
    finished, ranges = runs["finished"], []
    if not finished.any():
        return None
    for cost in ("oracle_calls", "iterations"):
        least, most = runs[cost][finished].min(), runs[cost][finished].max()
        if least < most:
            ranges.append(f"{least:,} to {most:,} {cost.replace('_', ' ')}")
    findings = [" and ".join(ranges)] if ranges else []
    if not finished.all():
        findings.append("some runs do not finish")
    if not findings:
        return None
    return f"Sensitive to rounding: {', and '.join(findings)}, as the start's last digits change."


def decide_remark(result: Result) -> str | None:
    """What `decide` finds, if the run has no proof and the answer is not plain to see."""
    if result.verdict in (Verdict.INTERSECT, Verdict.DISJOINT) or _approaches_crossing(result):
        return None
    decided = decide(result.a, result.b)
    finding = {
        Verdict.INTERSECT: "that the sets do share a point",
        Verdict.DISJOINT: f"that the sets are disjoint, at least {decided.distance[0]:.2g} apart",
        Verdict.NEAR: "that the sets touch, to within rounding",
        Verdict.UNDECIDED: "no proof either",
    }[decided.verdict]
    return f"A separate check finds {finding}."
