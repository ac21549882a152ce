"""`solve_many`: check the arguments, and choose how the runs are done."""

import math
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.sets.base import ConvexSet
from apdr.sets.geometry import Geometry, geometries
from apdr.solver.batch import planar
from apdr.solver.batch.chunks import Batch, run_batches
from apdr.solver.batch.cycling import CycleWatch, is_worth_watching
from apdr.solver.batch.result import BatchResult, empty_batch
from apdr.solver.driver import run
from apdr.solver.methods.projector import Forcing, Method, Step
from apdr.solver.options import PAPER_EPSILON, Options

_VECTORISED_CHUNK = 32768  # hides the cost of each NumPy call, in about 20 MB
_LOOPED_CHUNK = 16


def solve_many(
    a: ConvexSet,
    b: ConvexSet,
    starts: ArrayLike,
    method: str | Method = "apdr",
    *,
    epsilon: ArrayLike | Forcing = PAPER_EPSILON,
    delta: ArrayLike | Forcing | None = None,
    executor: Executor | None = None,
    chunk_size: int | None = None,
    progress: Callable[[int, int], object] | None = None,
    **options: Any,
) -> BatchResult:
    """Run `solve` from many starts, with many values of epsilon and delta, keeping no traces.

    ApDR and exact DR on ellipses, half-planes and lines are vectorised; anything else goes through
    `solve`, one run at a time. The answers do not depend on `executor` or `chunk_size`.

    Parameters
    ----------
    starts : an array of points, such as (m, n) or a grid (rows, columns, n).
    epsilon, delta : numbers, schedules or arrays. Arrays broadcast with the starts as in NumPy:
        with m starts, shape (m,) gives each its own value and shape (e, 1) gives e x m runs.
    executor : runs the chunks: a process pool, say, or Dask's ``client.get_executor()``.
    chunk_size : runs in a chunk.
    progress : called with (runs done, runs in all) after each chunk.
    **options : as for `solve`, except `trace` and `callback`.

    Raises
    ------
    RuntimeError : if a chunk fails. It names the runs, and its cause is the original error.
    """
    batch = plan_batch(a, b, starts, method, epsilon, delta, options, chunk_size)
    return run_batches([batch], executor, progress)[0]


def solve_many_until_cycles(
    a: ConvexSet,
    b: ConvexSet,
    starts: ArrayLike,
    method: str = "apdr",
    *,
    epsilon: ArrayLike,
    delta: ArrayLike | None = None,
    **options: Any,
) -> BatchResult:
    """`solve_many`, for a caller that reads no more of an unfinished run than that it is one.

    A run that is seen to cycle ends there, unfinished, with the counts that it then has.
    """
    batch = plan_batch(a, b, starts, method, epsilon, delta, options, stop_cycles=True)
    return run_batches([batch])[0]


def plan_batch(
    a: ConvexSet,
    b: ConvexSet,
    starts: ArrayLike,
    method: str | Method,
    epsilon: ArrayLike | Forcing,
    delta: ArrayLike | Forcing | None,
    options: dict[str, Any],
    chunk_size: int | None = None,
    *,
    stop_cycles: bool = False,
) -> Batch:
    """Check the arguments of `solve_many`, and say how to run each chunk. Nothing runs yet."""
    space, _ = geometries(a, b)
    unknown = options.keys() - vars(Options()).keys()
    if unknown:
        raise TypeError(f"solve_many got an unexpected keyword argument {unknown.pop()!r}")
    settings = Options(
        method=method,
        epsilon=epsilon if callable(epsilon) else 0,
        delta=delta if callable(delta) or delta is None else 0,
        **options,
    )
    points, epsilons, deltas = _broadcast(space, starts, epsilon, delta)
    vectorised = planar.applies(a, b, settings)
    if chunk_size is None:
        chunk_size = _VECTORISED_CHUNK if vectorised else _LOOPED_CHUNK

    def job(first: int, stop: int) -> Callable[[], BatchResult]:
        runs = np.unravel_index(np.arange(first, stop), epsilons.shape)
        work = planar.run_planar if vectorised else _run_each
        chosen = points[runs], epsilons[runs], deltas[runs]
        return partial(work, a, b, *chosen, settings, stop_cycles=stop_cycles)

    return Batch(epsilons.shape, checks.count("chunk_size", chunk_size), job)


def _values(name: str, value: ArrayLike | Forcing) -> Array:
    """A forcing parameter as an array. A schedule gives 0 here, and is passed in the options."""
    values = np.zeros(()) if callable(value) else checks.array(name, value)
    checks.non_negative(name, values.min())
    return values


def _broadcast(
    a: Geometry, starts: ArrayLike, epsilon: ArrayLike | Forcing, delta: ArrayLike | Forcing | None
) -> tuple[Array, Array, Array]:
    """Views with a flat start, an epsilon and a delta for every run; nothing is repeated."""
    points = checks.array("starts", starts)
    depth = len(a.shape)
    if points.shape[-depth:] != a.shape:
        raise ValueError(
            f"starts must be an array of points of shape {a.shape}, not {points.shape}"
        )
    grid = points.shape[:-depth]
    epsilons = _values("epsilon", epsilon)
    deltas = epsilons if delta is None else _values("delta", delta)
    try:
        shape = np.broadcast_shapes((1,), grid, epsilons.shape, deltas.shape)
    except ValueError:
        raise ValueError(
            f"starts {grid}, epsilon {epsilons.shape} and delta {deltas.shape} do not broadcast: "
            "to try every epsilon from every start, pass it as a column, epsilon[:, None]"
        ) from None
    length = math.prod(a.shape)
    return (
        np.broadcast_to(points.reshape(*grid, length), (*shape, length)),
        np.broadcast_to(epsilons, shape),
        np.broadcast_to(deltas, shape),
    )


def _cycle_test() -> Callable[[int, Step], bool]:
    """For one run: whether it cycles, given each iteration in turn."""
    watch = CycleWatch()

    def is_cycling(k: int, step: Step) -> bool:
        return watch.wants(k) and watch.observe(k, list(np.concatenate(step)[:, None])).size > 0

    return is_cycling


def _run_each(
    a: ConvexSet,
    b: ConvexSet,
    starts: Array,
    epsilon: Array,
    delta: Array,
    options: Options,
    *,
    stop_cycles: bool,
) -> BatchResult:
    batch = empty_batch(len(starts))
    for i, start in enumerate(starts):
        own = replace(
            options,
            epsilon=options.epsilon if callable(options.epsilon) else epsilon[i],
            delta=options.delta if callable(options.delta) or options.delta is None else delta[i],
        )
        is_watched = stop_cycles and is_worth_watching(options.method, epsilon[i], delta[i])
        until = _cycle_test() if is_watched else None
        result = run(a, b, start, own, trace=False, until=until)
        for name, values in vars(batch).items():
            values[i] = getattr(result, name) or 0
    return batch
