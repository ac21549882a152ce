"""`decide`: run the methods that suit a pair of sets until one has a proof."""

import math

import numpy as np

from apdr import checks
from apdr.checks import Array
from apdr.rounding import SLACK, norm
from apdr.sets.base import ConvexSet
from apdr.sets.geometry import geometries
from apdr.solver.decision.projection_oracle import is_projection_only, with_oracle
from apdr.solver.decision.state import DecisionState, OutOfTime
from apdr.solver.decision.table import methods_for
from apdr.solver.huge_bounds import without_huge_bounds
from apdr.solver.result import Decision, Result, StopReason


def decide(a: ConvexSet, b: ConvexSet, time_limit: float | None = None) -> Result:
    """Prove that two convex sets meet, or that they do not, with nothing to tune.

    The methods that suit the pair are tried in turn, each with a bounded amount of work. The
    result's `method` names the one that found the proof, or else the last. It holds no trace,
    and its `distance` is true but may be loose: `distance` narrows it.

    Parameters
    ----------
    time_limit : in seconds. It is checked between steps, so the last one can overrun it.

    Raises
    ------
    ValueError, TypeError : naming the argument that is wrong.
    """
    seconds = math.inf if time_limit is None else checks.positive("time_limit", time_limit)
    state = first_state(a, b, seconds)
    try:
        seek_proof(state)
        return result_of(state, a, b)
    except OutOfTime:
        return result_of(state, a, b, out_of_time=True)


def first_state(a: ConvexSet, b: ConvexSet, seconds: float = math.inf) -> DecisionState:
    """For the user's sets."""
    sets = geometries(a, b)
    if any(map(is_projection_only, sets)):  # no method for those cuts a huge box down to size
        sets = without_huge_bounds(*sets)
    return DecisionState(*sets, seconds=seconds)


def result_of(
    state: DecisionState, a: ConvexSet, b: ConvexSet, *, out_of_time: bool = False
) -> Decision:
    """What the state has found about the user's sets."""
    proofs = state.proofs
    y_a, y_b = proofs.nearest
    rounding = np.zeros_like(y_a) if proofs.found or out_of_time else _rounding(state)
    near = bool((np.abs(y_a - y_b) <= rounding).all())
    stop: StopReason
    if proofs.found:
        stop = "proof"
    elif near:
        stop = "tolerance"
    elif out_of_time:
        stop = "time_limit"
    else:
        stop = "methods"
    return Decision(
        **proofs.result_fields(converged=near),
        stopped_by=stop,
        iterations=max(state.steps, 1),
        x=state.a.shaped(y_a)[None],
        y_a=state.a.shaped(y_a)[None],
        y_b=state.a.shaped(y_b)[None],
        gaps=np.array([proofs.upper]),
        cumulative_oracle_calls=np.array([state.calls["lmo"]], np.int64),
        oracle_calls=state.calls["lmo"],
        exact_projections=state.calls["project"],
        inner_cut_short=0,
        a=a,
        b=b,
        method=state.method,
        tolerance=norm(rounding),
    )


def _rounding(state: DecisionState) -> Array:
    """How far apart, in each coordinate, the nearest points of sets that touch may be found."""
    sets = zip((state.a, state.b), without_huge_bounds(state.a, state.b), strict=True)
    spans = [np.ptp(state.extent(s), axis=0) for s, adjusted in sets if adjusted.has_lmo]
    return SLACK * np.sum(np.abs([*state.proofs.nearest, *spans]), axis=0)


def seek_proof(state: DecisionState) -> None:
    """Follow the plan; and again, with makeshift oracles, if a set has only a projection."""
    _run_plan(state)
    if not state.proofs.found and any(map(is_projection_only, (state.a, state.b))):
        _run_plan_with_projection_oracles(state)


def _run_plan(state: DecisionState) -> None:
    """To its first proof or its end."""
    for method in methods_for(state.a, state.b):
        state.method = method.name
        method.run(state)
        if state.proofs.found:
            return
        state.seconds_left()


def _run_plan_with_projection_oracles(state: DecisionState) -> None:
    length = max(norm(y - s.anchor) for y in state.proofs.nearest for s in (state.a, state.b))
    # These sets call those of `state`, which keep the deadline.
    probed = DecisionState(with_oracle(state.a, length), with_oracle(state.b, length))
    try:
        _run_plan(probed)
    finally:
        state.method = probed.method
        state.steps += probed.steps
        state.proofs.merge(probed.proofs, np.ones(1), state.steps)
