"""Batches over epsilon, delta and the start, as tables with a row a run."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.rounding import SLACK, norm
from apdr.sets.base import ConvexSet
from apdr.sets.geometry import geometries
from apdr.sets.line import crossing
from apdr.solver.batch.many import solve_many
from apdr.solver.batch.result import BatchResult
from apdr.solver.methods.catalogue import name_of
from apdr.studies.columns import Columns as Columns
from apdr.studies.columns import StudyTable, Subject

# Dense where the cost turns, and on both sides of the theorem's bounds, 0.25 and 0.5.
EPSILONS = (
    *(0.001, 0.002, 0.005, 0.01, 0.02, 0.035, 0.05, 0.08, 0.12, 0.16, 0.2, 0.245),
    *(0.3, 0.35, 0.4, 0.49, 0.7, 1.0),
)


def start_region(set_a: ConvexSet, set_b: ConvexSet) -> tuple[Array, float]:
    """The centre and half-width of a cube that holds both sets, or the crossing of two lines."""
    a, b = geometries(set_a, set_b)
    # An unbounded set is represented by its point nearest to the other.
    p = a.anchor if a.has_lmo else a.project(b.anchor)
    q = b.anchor if b.has_lmo else b.project(p)
    if (centre := crossing(set_a, set_b)) is not None:
        return centre, max(norm(p - centre), 1.0)
    size = max(a.size, b.size)
    if size == 0 and norm(p - q) <= SLACK * norm(p):  # they differ only by rounding
        return p, 1.0
    return (p + q) / 2, max(float(np.abs(p - q).max()) / 2 + size, 1.5 * size) or 1.0


def random_starts(a: ConvexSet, b: ConvexSet, count: int = 150, seed: int = 0) -> Array:
    """Starts drawn uniformly from a cube around both sets."""
    space, _ = geometries(a, b)
    centre, half = start_region(a, b)
    spread = np.random.default_rng(seed).uniform(-1, 1, (checks.count("count", count), centre.size))
    return (centre + half * spread).reshape(-1, *space.shape)


def rows_of_points(a: ConvexSet, b: ConvexSet, starts: ArrayLike) -> Array:
    """A user's starts, checked."""
    space, _ = geometries(a, b)
    points = checks.array("starts", starts)
    if points.shape[1:] != space.shape:
        raise ValueError(f"starts must hold a point in each row, not have shape {points.shape}")
    return points


def _subject(a: ConvexSet, b: ConvexSet, options: dict[str, Any]) -> Subject:
    return Subject((a, b), name_of(options.get("method", "apdr")))


def _table(
    a: ConvexSet, b: ConvexSet, starts: ArrayLike, epsilon: Array, delta: Array, **options: Any
) -> Columns:
    """Every pair (epsilon[i], delta[i]) from every start."""
    points = rows_of_points(a, b, starts)
    batch = solve_many(a, b, points, epsilon=epsilon[:, None], delta=delta[:, None], **options)
    return StudyTable(tabulate(batch, points, epsilon, delta), _subject(a, b, options))


def tabulate(batch: BatchResult, points: Array, epsilon: Array, delta: Array) -> Columns:
    """The table of a batch that has a row for each epsilon and delta, and a column a start."""
    start = np.tile(np.arange(len(points)), len(epsilon))
    table: Columns = {
        "epsilon": np.repeat(epsilon, len(points)),
        "delta": np.repeat(delta, len(points)),
        "start": start,
    }
    if points.shape[1:] == (2,):
        table |= {"start_x": points[start, 0], "start_y": points[start, 1]}
    return table | {name: values.ravel() for name, values in vars(batch).items()}


def sweep(
    a: ConvexSet,
    b: ConvexSet,
    starts: ArrayLike,
    epsilons: ArrayLike | None = None,
    *,
    delta: float | None = None,
    **options: Any,
) -> Columns:
    """Each epsilon from each start, with a fixed `delta`, or by default with delta = epsilon.

    By default epsilon goes from 0.001 to 1, after 0 if the sets allow it. That is exact DR, unless
    `delta` is above 0. `options` go to `solve_many`. The column "start" is the row of `starts`.
    """
    if callable(delta) or callable(epsilons):
        raise TypeError("sweep takes numbers for epsilons and delta: to try schedules, use compare")
    if epsilons is None:
        exact_a, exact_b = (s.has_projection for s in geometries(a, b))
        exact = exact_a and (exact_b or delta is not None)
        epsilons = (0.0, *EPSILONS) if exact else EPSILONS
    values = checks.array("epsilons", epsilons).ravel()
    deltas = values if delta is None else np.full(values.size, checks.non_negative("delta", delta))
    return _table(a, b, starts, values, deltas, **options)


def epsilon_delta_map(
    a: ConvexSet, b: ConvexSet, starts: ArrayLike, values: ArrayLike | None = None, **options: Any
) -> Columns:
    """Each pair of epsilon and delta from `values`, by default 0.025 to 0.725, from each start."""
    axis = checks.array("values", np.arange(1, 30, 2) / 40 if values is None else values).ravel()
    return _table(a, b, starts, np.tile(axis, axis.size), np.repeat(axis, axis.size), **options)


def start_map(a: ConvexSet, b: ConvexSet, resolution: int = 64, **options: Any) -> Columns:
    """One run from the middle of each cell of a square grid around two sets in the plane."""
    space, _ = geometries(a, b)
    centre, half = start_region(a, b)
    if space.shape != (2,):
        raise ValueError(f"a and b must lie in the plane, not have shape {space.shape}")
    cells = checks.count("resolution", resolution)
    offsets = half * (2 * np.arange(cells) + 1 - cells) / cells
    starts = centre + np.stack(np.meshgrid(offsets, offsets), axis=-1).reshape(-1, 2)
    batch = solve_many(a, b, starts, **options)
    columns = {"start_x": starts[:, 0], "start_y": starts[:, 1], **vars(batch)}
    return StudyTable(columns, _subject(a, b, options))
