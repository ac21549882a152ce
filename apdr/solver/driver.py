"""Run a method until it may stop, and say what it has proved."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from apdr.checks import Array
from apdr.rounding import norm
from apdr.sets.base import ConvexSet
from apdr.sets.geometry import geometries, geometry
from apdr.solver.cycles import CycleDetector, parameters_to_lower
from apdr.solver.defaults import default_start, default_tolerance, near_tolerance
from apdr.solver.huge_bounds import without_huge_bounds
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.methods.counting import CountingProjector
from apdr.solver.methods.projector import Forcing, Method, Step
from apdr.solver.options import (
    MAX_INNER_ITERATIONS,
    MAX_ITERATIONS,
    PAPER_EPSILON,
    Options,
)
from apdr.solver.own_method.far_points import FarPoints
from apdr.solver.own_method.supervisor import Supervisor
from apdr.solver.proofs import Proofs
from apdr.solver.result import Cycle, Progress, Result, StopReason

Callback = Callable[[Progress], object]


def solve(
    a: ConvexSet,
    b: ConvexSet,
    start: ArrayLike | None = None,
    method: str | Method = "apdr",
    *,
    epsilon: Forcing = PAPER_EPSILON,
    delta: Forcing | None = None,
    tolerance: float | None = None,
    max_iterations: int = MAX_ITERATIONS,
    first_inner_tolerance: float | None = None,
    stop_at_proof: bool = False,
    inner: str = "auto",
    max_inner_iterations: int = MAX_INNER_ITERATIONS,
    max_oracle_calls: int | None = None,
    inside_is_free: bool = True,
    trace: bool = True,
    callback: Callback | None = None,
) -> Result:
    """Look for a point in both of two convex sets, or for proof that there is none.

    The run ends when the gap |y_A - y_B| falls below `tolerance`, when the sets are proved
    disjoint and their distance is known to 1%, or when a budget is spent.

    Parameters
    ----------
    a, b : the sets. One with no oracle, such as a half-space, is projected exactly.
    start : the first iterate, x^1. By default the centre of the smaller set, or an unbounded
        set's point nearest to the other.
    method : "apdr"; "dr", exact Douglas-Rachford; "ap", alternating projections; "ap_condg",
        the same by CondG; "alm", alternating linear minimisation; "ccrm", centralised
        circumcentred reflections. Or a generator function of your own, ``method(a, b, x)``, which
        is given two `Projector`s and the start, and yields ``x, y_a, y_b`` for ever.
    epsilon, delta : how inexact the projections onto A and B may be, as a number or a function
        of k = 1, 2, ... 0 is exact. `delta` defaults to `epsilon`. Convergence is proved for
        2 (epsilon + delta) < 1, where an exact projection counts as 0.
    tolerance : on the gap; by default 1e-6 of the larger set's radius, and until there is
        a proof, at most 1e-3 of either set's least width.
    max_iterations : the budget of outer iterations.
    first_inner_tolerance : replaces epsilon |y_A - y_B|^2 at k = 1. The paper's runs use 10.
    stop_at_proof : stop at the first common point or separator.
    inner : "auto" gives each set the inner method that suits it; "condg" is Algorithm 1 for all.
    max_inner_iterations : oracle calls allowed in one projection.
    max_oracle_calls : stop after the iteration that brings the total to this.
    inside_is_free : a point that is already in a set is its own inexact projection, for no oracle
        call, if the set has a cheap test of membership. If false, the inner loop runs as for any.
    trace : keep every iterate. Without it, memory does not grow with the iterations.
    callback : called with a `Progress` after each iteration; a true answer stops the run.

    Raises
    ------
    ValueError, TypeError : naming the argument that is wrong.
    """
    options = Options(
        method=method,
        epsilon=epsilon,
        delta=delta,
        tolerance=tolerance,
        max_iterations=max_iterations,
        first_inner_tolerance=first_inner_tolerance,
        stop_at_proof=stop_at_proof,
        inner=inner,
        max_inner_iterations=max_inner_iterations,
        max_oracle_calls=max_oracle_calls,
        inside_is_free=inside_is_free,
    )
    view_a, _ = geometries(a, b)
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function, not {callback!r}")
    first = None if start is None else view_a.flat("start", start)
    return run(a, b, first, options, trace, callback)


def _read_only_view(point: Array, shape: tuple[int, ...]) -> Array:
    view = point.reshape(shape)
    view.setflags(write=False)
    return view


def run(
    set_a: ConvexSet,
    set_b: ConvexSet,
    start: Array | None,
    options: Options,
    trace: bool = True,
    callback: Callback | None = None,
    until: Callable[[int, Step], bool] | None = None,
) -> Result:
    """`solve`, for arguments that are already checked and a flat start.

    `until` stops the run as a callback does, but is given only k and the step, which costs less.
    """
    keep_oracles = options.inner == "condg"
    a, b = without_huge_bounds(geometry(set_a), geometry(set_b), keep_oracles=keep_oracles)
    if start is None:
        start = default_start(a, b)
    if options.tolerance is None:
        loose = default_tolerance(a, b, start)
        strict = min(loose, near_tolerance(a, b, start))
    else:
        loose = strict = options.tolerance
    onto_a, onto_b = CountingProjector("a", a, options), CountingProjector("b", b, options)
    proofs, cycles = Proofs(a, b), CycleDetector(a, b)
    oracle_budget = options.max_oracle_calls or math.inf
    steps: list[Step] = []
    gaps: list[float] = []
    calls_so_far: list[int] = []
    stop: StopReason | None = None
    if isinstance(options.method, str):
        supervisor, iterations = None, METHODS[options.method].steps(onto_a, onto_b, start)
    else:
        far_points = FarPoints((set_a, set_b), a, b, start)
        supervisor = Supervisor(options.method, onto_a, onto_b, options, far_points)
        iterations = supervisor.steps(start)

    for k, step in enumerate(iterations, start=1):
        x, y_a, y_b = step
        gap = norm(y_a - y_b)
        calls = onto_a.oracle_calls + onto_b.oracle_calls
        if not trace:
            steps, gaps, calls_so_far = [], [], []
        steps.append(step)
        gaps.append(gap)
        calls_so_far.append(calls)
        cycles.observe(k, step, gap)
        # `Proofs` takes it that y_A is in A and y_B in B, which a user's method need not honour.
        # Its run has converged only if both its own gap and that of two such points are small.
        proved_gap = gap
        if supervisor is not None:
            y_a, y_b = supervisor.points_in_sets
            proved_gap = norm(y_a - y_b)
            gap = max(gap, proved_gap)
        if proofs.point is None:
            proofs.observe(k, x, y_a, y_b, proved_gap)
        # A costly membership test is made only where it can end the run, and at its end.
        is_due = options.stop_at_proof and k.bit_count() == 1
        tested_in_full = gap < loose or (is_due and proofs.is_worth_a_full_test(k, x, y_a, y_b))
        if tested_in_full:
            proofs.seek_common_point(k, y_a, y_b, cheap=False)
        projections = onto_a.exact_projections + onto_b.exact_projections
        interrupted: object = False
        if callback is not None:
            points = [_read_only_view(v, a.shape) for v in step]
            interrupted = callback(Progress(k, gaps[-1], calls, projections, *points))
        proved_enough = proofs.found if options.stop_at_proof else proofs.distance_known

        if gap < strict or (gap < loose and proofs.found) or gap == 0:
            stop = "tolerance"
        elif proved_enough:
            stop = "proof"
        elif interrupted or (until is not None and until(k, step)):
            stop = "callback"
        elif k == options.max_iterations:
            stop = "max_iterations"
        elif calls >= oracle_budget:
            stop = "max_oracle_calls"
        if stop is not None:
            break

    assert stop is not None
    if not tested_in_full:
        proofs.seek_common_point(k, y_a, y_b, cheap=False)
    cycle = None
    may_cycle = stop not in ("tolerance", "proof") and proofs.separator is None
    if may_cycle and (length := cycles.length()):
        cycle = Cycle(length, parameters_to_lower(a, b, options))
    xs, ys_a, ys_b = (
        np.concatenate(rows).reshape(-1, *a.shape) for rows in zip(*steps, strict=True)
    )
    return Result(
        **proofs.result_fields(converged=stop == "tolerance"),
        stopped_by=stop,
        iterations=k,
        x=xs,
        y_a=ys_a,
        y_b=ys_b,
        gaps=np.array(gaps),
        cumulative_oracle_calls=np.array(calls_so_far, np.int64),
        oracle_calls=calls,
        exact_projections=projections,
        inner_cut_short=onto_a.cut_short + onto_b.cut_short,
        a=set_a,
        b=set_b,
        method=options.method_name,
        tolerance=loose if proofs.found else strict,
        _cycle=cycle,
        _remarks=() if supervisor is None else tuple(supervisor.remarks),
    )
