"""What the paper's convergence theorem says of a run."""

from typing import Literal, NamedTuple

import numpy as np

from apdr.checks import Array
from apdr.sets.base import ConvexSet
from apdr.sets.geometry import geometry, is_bounded
from apdr.solver.driver import solve
from apdr.solver.methods.catalogue import traits
from apdr.solver.result import Result, Verdict


class Coverage(NamedTuple):
    """Whether the theorem applies, and why in a sentence."""

    status: Literal["yes", "maybe", "no"]
    text: str


def epsilon_bound(a: ConvexSet, b: ConvexSet, delta: float | None = None) -> float:
    """The theorem needs epsilon below this. `delta` None means that it follows epsilon."""
    if not is_bounded(b):
        return 0.5
    if delta is None:
        return 0.25 if is_bounded(a) else 0.5
    return max(0.5 - delta, 0.0)


def forcing_sum(result: Result, epsilon: float, delta: float | None) -> float:
    """2 (epsilon + delta), the theorem's epsilon-bar, counting exact projections as 0."""
    if not traits(result.method).uses_epsilon:
        return 0.0
    total = 0.0
    if is_bounded(result.a):
        total += epsilon
    if is_bounded(result.b):
        total += epsilon if delta is None else delta
    return 2 * total


def coverage(result: Result, epsilon: float, delta: float | None) -> Coverage:
    """Check the theorem's conditions, and name those that fail."""
    if not traits(result.method).has_theorem:
        return Coverage("no", "The theorem is about Douglas\N{EN DASH}Rachford, not this method.")
    total = forcing_sum(result, epsilon, delta)
    formula = f"{'2(ε + δ)' if is_bounded(result.b) else '2ε'} = {total:.4g}"
    failures = []
    if not is_bounded(result.a):
        failures.append("A is unbounded")
    if result.verdict is Verdict.DISJOINT:
        failures.append("the sets do not meet")
    if total >= 1:
        failures.append(f"{formula} is not below 1")
    if result.inner_cut_short > 0:
        failures.append("some projections missed their tolerance")
    if failures:
        text = f"Outside the theorem: {', and '.join(failures)}."
        if failures == ["A is unbounded"] and total == 0:
            text += " With exact projections, it converges if the sets meet."
        return Coverage("no", text)
    reason = "every projection is exact" if total == 0 else f"{formula} < 1"
    if result.verdict is Verdict.INTERSECT:
        return Coverage("yes", f"The theorem covers this scene: {reason}.")
    return Coverage("maybe", f"The theorem covers this scene if the sets meet: {reason}.")


def fixed_point(result: Result) -> Array | None:
    """A fixed point of exact DR: a common point, or its limit to 1e-11 of the sets' size."""
    if result.point is not None or result.verdict is Verdict.DISJOINT:
        return result.point
    size = max(geometry(result.a).size, geometry(result.b).size)
    exact = solve(result.a, result.b, result.x[0], "dr", tolerance=1e-11 * size, max_iterations=300)
    if exact.point is None and exact.verdict is Verdict.NEAR:
        return exact.x[-1]
    return exact.point


def descent(result: Result, fixed: Array, epsilon_bar: float) -> tuple[Array, Array]:
    """For each k, the theorem's quantity and the plain squared distance inside it.

    They are |x^{k+1} - fixed|^2 + epsilon_bar |y_A^k - y_B^k|^2 and |x^{k+1} - fixed|^2.
    """
    away = (result.x + result.y_b - result.y_a - fixed).reshape(result.iterations, -1)
    plain = np.square(away).sum(axis=1)
    return plain + epsilon_bar * result.gaps**2, plain
