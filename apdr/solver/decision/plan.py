"""`decide`: choose the methods that suit a pair of sets, and run them until one has a proof."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from apdr import checks
from apdr.checks import Array
from apdr.rounding import SLACK, norm
from apdr.sets.base import ConvexSet
from apdr.sets.geometry import Geometry, geometries
from apdr.sets.linear.equations import Equations
from apdr.sets.linear.inequalities import Inequalities
from apdr.sets.structures import Bounds, Corners, Inequality, Quadric
from apdr.solver.decision.formulas import against_half_space, two_boxes
from apdr.solver.decision.least_distance import polyhedron_and_quadric
from apdr.solver.decision.least_squares import affine_and_known_entries, two_affine_sets
from apdr.solver.decision.linear_programs import LINEAR, linear_program
from apdr.solver.decision.projection_oracle import is_projection_only, with_oracle
from apdr.solver.decision.quadrics import two_quadrics
from apdr.solver.decision.reflections import reflections
from apdr.solver.decision.state import DecisionState, OutOfTime
from apdr.solver.decision.wolfe import wolfe
from apdr.solver.huge_bounds import without_huge_bounds
from apdr.solver.result import Decision, Result, StopReason

# Up to this dimension Wolfe's method is the quicker on curved sets too.
_FEW_DIMENSIONS = 12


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
    state = DecisionState(*geometries(a, b), seconds=seconds)
    try:
        seek_proof(state)
        return result_of(state, a, b)
    except OutOfTime:
        return result_of(state, a, b, out_of_time=True)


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
    for method, attempt in _plan(state):
        state.method = method
        attempt(state)
        if state.proofs.found:
            return
        state.seconds_left()


def _run_plan_with_projection_oracles(state: DecisionState) -> None:
    length = max(norm(y - s.anchor) for y in state.proofs.nearest for s in (state.a, state.b))
    sets = (with_oracle(s, length) if is_projection_only(s) else s for s in (state.a, state.b))
    probed = DecisionState(*sets)  # its sets call those of `state`, which keep the deadline
    try:
        _run_plan(probed)
    finally:
        state.method = probed.method
        state.steps += probed.steps
        state.proofs.merge(probed.proofs, np.ones(1), state.steps)


def _plan(state: DecisionState) -> Iterator[tuple[str, Callable[[DecisionState], None]]]:
    """Names and methods, the most promising first."""
    sets = (state.a, state.b)
    structures = [s.structure() for s in sets]

    def with_structure(*kinds: type) -> list[Geometry]:
        return [
            s for s, structure in zip(sets, structures, strict=True) if isinstance(structure, kinds)
        ]

    boxes, half_spaces = with_structure(Bounds), with_structure(Inequality)
    affine_sets, polyhedra = with_structure(Equations), with_structure(Inequalities)
    quadrics = with_structure(Quadric)
    bounded = [s for s in sets if s.has_lmo]
    if len(boxes) == 2:
        yield "formula", two_boxes
        return
    if half_spaces and (boxes or bounded):
        yield "formula", partial(against_half_space, half_space=half_spaces[0])
        return
    if len(affine_sets + half_spaces) == 2:
        yield "least_squares", two_affine_sets
    elif len(with_structure(*LINEAR)) == 2:
        if affine_sets and any(isinstance(s, Bounds) and s.only_fixes_entries for s in structures):
            yield "least_squares", partial(affine_and_known_entries, affine=affine_sets[0])
        yield "highs", linear_program
        if state.a.anchor.size > _FEW_DIMENSIONS:
            yield "dr", partial(reflections, exact=True)
    elif len(quadrics) == 2:
        yield "perram_wertheim", two_quadrics
    elif polyhedra and quadrics:
        yield "least_distance", partial(polyhedron_and_quadric, polyhedron=polyhedra[0])

    general = []
    if bounded and not any(map(is_projection_only, sets)):
        # A box is better as the other set, where it can be cut down to size.
        s = min(bounded, key=lambda s: isinstance(s.structure(), Bounds))
        general.append(("wolfe", partial(wolfe, s=s)))
    if bounded:
        polytopes = len(with_structure(Corners, *LINEAR)) == 2
        apdr = ("apdr", partial(reflections, exact=False))
        if not polytopes and state.a.anchor.size > _FEW_DIMENSIONS:
            general.insert(0, apdr)
        else:
            general.append(apdr)
    yield from general
    if all(s.has_projection and not s.is_curved_sum for s in sets):
        yield "dr", partial(reflections, exact=True)
