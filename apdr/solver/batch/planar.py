"""ApDR on ellipses, half-planes and lines, for many runs in lock step.

This mirrors `driver.run` and `Proofs`; a property test checks that they agree.
"""

import math
from itertools import product

import numpy as np

from apdr.checks import Array
from apdr.sets.affine import AffineSet
from apdr.sets.base import ConvexSet
from apdr.sets.ellipse import Ellipse
from apdr.sets.geometry import Geometry, geometries, geometry
from apdr.sets.half_space import HalfSpace, unit_form
from apdr.sets.line import is_line, line_sides
from apdr.sets.structures import SupportingPlane
from apdr.solver.batch.cycling import CycleWatch, is_worth_watching
from apdr.solver.batch.kernels import (
    CALLS,
    CUT,
    EXACT,
    MEMORY_ROWS,
    EllipseKernel,
    HalfPlaneKernel,
    LineKernel,
)
from apdr.solver.batch.result import BatchResult, empty_batch
from apdr.solver.defaults import NEAR_SHARE, default_tolerance, least_half_width
from apdr.solver.methods.catalogue import traits
from apdr.solver.options import Options
from apdr.solver.proofs import DISTANCE_ACCURACY, Proofs
from apdr.solver.result import Verdict

Kernel = EllipseKernel | HalfPlaneKernel

# The state is one array with a column a run, so that finished runs drop out in one call.
_RUN, _X, _Y, _GAP2, _EPSILON, _DELTA, _LOOSE, _STRICT, _COMMON, _LOWER, _UPPER = range(11)
_A = slice(11, 11 + MEMORY_ROWS)
_B = slice(_A.stop, _A.stop + MEMORY_ROWS)


def applies(a: ConvexSet, b: ConvexSet, options: Options) -> bool:
    """Whether these runs can be vectorised."""
    return (
        _has_kernel(a)
        and _has_kernel(b)
        and traits(options.method).vectorised
        and not (callable(options.epsilon) or callable(options.delta))
    )


def _has_kernel(s: ConvexSet) -> bool:
    if type(s) is AffineSet:
        return is_line(s)
    if type(s) is Ellipse:
        return bool(s.semi_axes.all())
    return type(s) is HalfSpace and geometry(s).shape == (2,)


def _kernel(convex_set: ConvexSet, options: Options) -> Kernel:
    if isinstance(convex_set, Ellipse):
        return EllipseKernel(convex_set, options)
    if sides := line_sides(convex_set):
        return LineKernel(sides[0])
    assert isinstance(convex_set, HalfSpace)
    return HalfPlaneKernel(convex_set)


def _supporting_planes(s: ConvexSet) -> list[SupportingPlane | None]:
    """A half-plane has one and a line has two. A bounded set gives its support instead."""
    view = geometry(s)
    if sides := line_sides(s):
        outside = [view.anchor + (1 + abs(level)) * n for n, level in map(unit_form, sides)]
        return [view.supporting_plane(point) for point in outside]
    if isinstance(s, HalfSpace):
        return [view.supporting_plane(view.anchor)]
    return [None]


def _fixed_margin(a: ConvexSet, b: ConvexSet) -> float:
    """The margin by which a half-plane's or a line's normal separates the sets, or 0.

    No other direction can separate such a set from another, so it is the same for every run.
    """
    proofs = Proofs(*geometries(a, b))
    for planes in product(_supporting_planes(a), _supporting_planes(b)):
        proofs.try_planes(*planes)
    return proofs.lower


class _BatchProofs:
    """Seeks proofs for all runs. Once any run has one kind, none can find the other."""

    def __init__(self, a: Kernel, b: Kernel, fixed_margin: float) -> None:
        self._a, self._b, self._fixed_margin = a, b, fixed_margin
        self._may_meet = self._may_be_disjoint = True

    def observe(self, k: int, state: Array, pair: tuple[Array, ...], gap: Array) -> None:
        if self._may_meet:
            self._seek_common_points(k, state, pair)
        if self._may_be_disjoint:
            self._seek_separators(state, pair, gap)
            np.minimum(state[_UPPER], gap, out=state[_UPPER])
            if self._may_meet and state[_LOWER].any():
                self._may_meet = False

    def _seek_common_points(self, k: int, state: Array, pair: tuple[Array, ...]) -> None:
        runs = np.flatnonzero(state[_COMMON] == 0)
        if runs.size == 0:
            return
        if runs.size < state.shape[1]:
            pair = tuple(values[runs] for values in pair)
        ax, ay, bx, by = pair
        common = runs[self._b.contains(ax, ay) | self._a.contains(bx, by)]
        state[_COMMON][common] = k
        if common.size:
            self._may_be_disjoint = False

    def _seek_separators(self, state: Array, pair: tuple[Array, ...], gap: Array) -> None:
        if isinstance(self._a, HalfPlaneKernel) or isinstance(self._b, HalfPlaneKernel):
            state[_LOWER] = self._fixed_margin
            return
        ax, ay, bx, by = pair
        away_x, away_y = state[_X] - ax, state[_Y] - ay
        length = np.sqrt(away_x * away_x + away_y * away_y)
        for dx, dy in (((bx - ax) / gap, (by - ay) / gap), (away_x / length, away_y / length)):
            margin = -self._b.support(-dx, -dy) - self._a.support(dx, dy)
            np.fmax(state[_LOWER], margin, out=state[_LOWER])


def _default_tolerances(
    views: tuple[Geometry, Geometry], kernels: tuple[Kernel, Kernel], starts: Array
) -> Array:
    """`default_tolerance` and `near_tolerance`, as two rows with an entry for each start."""
    rows = np.full((2, len(starts)), np.inf)
    if not any(view.size for view in views):
        rows[0] = [default_tolerance(*views, start) for start in starts]
        return rows
    rows[0] = default_tolerance(*views, starts[0])
    for kernel, view in zip(kernels, views, strict=True):
        length: Array | float = least_half_width(view)
        if isinstance(kernel, HalfPlaneKernel):
            length = np.where(
                kernel.contains(*starts.T),
                np.hypot(*(starts - view.anchor).T),
                np.abs(kernel.violation(*starts.T)),
            )
        rows[1] = np.minimum(rows[1], NEAR_SHARE * np.where(length > 0, length, np.inf))
    return rows


def run_planar(
    set_a: ConvexSet,
    set_b: ConvexSet,
    starts: Array,
    epsilon: Array,
    delta: Array,
    options: Options,
    *,
    stop_cycles: bool,
) -> BatchResult:
    """One run for each row of `starts`, with that row's epsilon and delta."""
    a, b = geometry(set_a), geometry(set_b)
    onto_a, onto_b = _kernel(set_a, options), _kernel(set_b, options)
    proofs = _BatchProofs(onto_a, onto_b, _fixed_margin(set_a, set_b))
    result = empty_batch(len(starts))
    state = np.zeros((_B.stop, len(starts)))
    state[_RUN], state[_UPPER] = np.arange(len(starts)), np.inf
    state[_X], state[_Y] = starts.T
    state[_GAP2] = np.square(a.anchor - b.anchor).sum()
    if traits(options.method).uses_epsilon:
        state[_EPSILON], state[_DELTA] = epsilon, delta
    given = options.tolerance
    tolerances = _default_tolerances((a, b), (onto_a, onto_b), starts) if given is None else given
    state[_LOOSE : _STRICT + 1] = np.maximum(tolerances, math.ulp(0))  # a gap of 0 always stops
    is_watched = stop_cycles and is_worth_watching(options.method, epsilon, delta)
    watch = CycleWatch() if is_watched else None

    for k in range(1, options.max_iterations + 1):
        x, y, forcing = state[_X], state[_Y], state[_EPSILON : _DELTA + 1]
        if k == 1 and options.first_inner_tolerance is not None:
            allowed = np.where(forcing > 0, options.first_inner_tolerance, 0.0)
        else:
            allowed = forcing * state[_GAP2]
        ax, ay = onto_a.project(x, y, allowed[0], state[_A])
        bx, by = onto_b.project(2 * ax - x, 2 * ay - y, allowed[1], state[_B])
        dx, dy = bx - ax, by - ay
        gap = np.sqrt(np.add(dx * dx, dy * dy, out=state[_GAP2]))
        with np.errstate(invalid="ignore", divide="ignore"):  # a length of 0 has no direction
            proofs.observe(k, state, (ax, ay, bx, by), gap)
        cycling = None
        if watch is not None and watch.wants(k):
            cycling = watch.observe(k, (x, y, ax, ay, bx, by))
        state[_X], state[_Y] = x + bx - ax, y + by - ay

        converged = gap < state[_LOOSE]
        if options.tolerance is None and converged.any():
            converged &= (gap < state[_STRICT]) | (state[_COMMON] > 0) | (state[_LOWER] > 0)
        if options.stop_at_proof:
            finished = converged | (state[_COMMON] > 0) | (state[_LOWER] > 0)
        else:
            finished = converged | (state[_LOWER] >= (1 - DISTANCE_ACCURACY) * state[_UPPER])
        ended = finished | (k == options.max_iterations)
        if options.max_oracle_calls is not None:
            ended |= state[_A][CALLS] + state[_B][CALLS] >= options.max_oracle_calls
        if cycling is not None:
            ended[cycling] = True
        if ended.any():
            done = np.flatnonzero(ended)
            _record(result, k, state.take(done, axis=1), converged[done], finished[done])
            if done.size == ended.size:
                break
            going = np.flatnonzero(~ended)
            state = state.take(going, axis=1)
            if watch is not None:
                watch.keep(k, going)
    return result


def _record(
    result: BatchResult, k: int, state: Array, converged: np.ndarray, finished: np.ndarray
) -> None:
    runs, work = state[_RUN].astype(np.intp), state[_A] + state[_B]
    result.verdict[runs] = Verdict.UNDECIDED  # each line below overrides those before it
    result.verdict[runs[converged]] = Verdict.NEAR
    result.verdict[runs[state[_LOWER] > 0]] = Verdict.DISJOINT
    result.verdict[runs[state[_COMMON] > 0]] = Verdict.INTERSECT
    result.converged[runs], result.finished[runs], result.iterations[runs] = converged, finished, k
    result.first_common_iteration[runs] = state[_COMMON]
    result.oracle_calls[runs] = work[CALLS]
    result.exact_projections[runs] = work[EXACT]
    result.inner_cut_short[runs] = work[CUT]
