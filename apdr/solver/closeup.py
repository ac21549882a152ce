"""Replay a run to see inside one of its projections."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from apdr.checks import Array
from apdr.inner.condg import InnerStep, Oracle, condg
from apdr.rounding import norm
from apdr.sets.base import ConvexSet
from apdr.sets.geometry import geometry
from apdr.solver.methods.counting import CountingProjector
from apdr.solver.methods.douglas_rachford import approximate_douglas_rachford
from apdr.solver.options import Options

_SEARCHED = 60
_FEW_CALLS = range(3, 7)  # enough to see the method, and few enough to tell apart


@dataclass(frozen=True)
class Closeup:
    """One projection of ApDR.

    Attributes
    ----------
    u, y : the point that was projected, and the answer.
    warm_start : this set's answer of the iteration before.
    tolerance : the inner gap allowed; None for an exact projection.
    last_gap : |y_A - y_B| of the iteration before, which set the tolerance.
    steps : one for each oracle call; none if the projection was exact or u was in the set.
    corrective : whether they are the active-set method's rather than CondG's.
    """

    u: Array
    y: Array
    warm_start: Array
    tolerance: float | None
    last_gap: float
    steps: list[InnerStep]
    corrective: bool


def _projectors(a: ConvexSet, b: ConvexSet, options: Options) -> dict[str, CountingProjector]:
    sets = {"a": a, "b": b}
    return {side: CountingProjector(side, geometry(s), options) for side, s in sets.items()}


def closeup(
    a: ConvexSet, b: ConvexSet, start: Array, options: Options, k: int, side: str
) -> Closeup:
    """The projection onto set `side`, "a" or "b", at iteration k. Only its steps are kept."""
    onto = _projectors(a, b, options)
    run = approximate_douglas_rachford(onto["a"], onto["b"], start)
    last_a, last_b = onto["a"].anchor, onto["b"].anchor
    if k > 1:
        _, last_a, last_b = next(islice(run, k - 2, None))
    method, steps = onto[side].inner, []

    def recorded(lmo: Oracle, y: Array, u: Array) -> Iterator[InnerStep]:
        for step in method(lmo, y, u):
            steps.append(step)
            yield step

    onto[side].inner = recorded
    x, y_a, y_b = next(run)
    if side == "a":
        u, y, warm = x, y_a, last_a
    else:
        u, y, warm = 2 * y_a - x, y_b, last_b
    tolerance = onto[side].tolerance(k, last_a, last_b)
    return Closeup(u, y, warm, tolerance, norm(last_a - last_b), steps, method is not condg)


def instructive_projection(
    a: ConvexSet, b: ConvexSet, start: Array, options: Options, iterations: int
) -> tuple[int, str]:
    """k and the side of the first projection that takes a few oracle calls, or the next best."""
    onto = _projectors(a, b, options)
    run = approximate_douglas_rachford(onto["a"], onto["b"], start)
    scores = {}
    for k, (x, y_a, y_b) in enumerate(islice(run, min(iterations, _SEARCHED)), start=1):
        for side, moved in (("a", y_a - x), ("b", y_b - (2 * y_a - x))):
            calls = onto[side].oracle_calls
            onto[side].oracle_calls = 0
            fixed = k == 1 and options.first_inner_tolerance is not None  # epsilon plays no part
            scores[k, side] = (not fixed, calls in _FEW_CALLS, min(calls, 3), bool(moved.any()))
        depends_on_epsilon, takes_few_calls, _, _ = max(scores.values())
        if depends_on_epsilon and takes_few_calls:
            break
    return max(scores, key=scores.__getitem__)
