"""What the figures of a race, a sweep and the two maps show, whatever draws them."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.plotting.gaps import zero_level
from apdr.sets.base import ConvexSet
from apdr.solver.methods.catalogue import METHODS
from apdr.studies.columns import Columns

Rows = NDArray[np.intp]
WORK = {
    "iteration": "iterations",
    "oracle_calls": "oracle calls",
    "exact_projections": "exact projections",
}
_MOST_CELLS = 4096  # along a side of a map


def method_label(method: str) -> str:
    """Our name for a method, or a user's."""
    return METHODS[method].label if method in METHODS else method


def unfinished_name(label: str) -> str:
    """What is said of runs that have no cost of this kind."""
    return "never got there" if label.startswith("First") else "hit the budget"


class Race(NamedTuple):
    """The gap against the column `work`. `lanes` holds each method's rows, by iteration."""

    table: Columns
    work: str
    lanes: dict[str, Rows]

    @property
    def drawn(self) -> dict[str, Rows]:
        """The methods that do any of this work."""
        return {
            name: rows for name, rows in self.lanes.items() if self.table[self.work][rows].any()
        }

    @property
    def notes(self) -> list[str]:
        """What the curves leave out."""
        drawn, notes = self.drawn, []
        if absent := [method_label(name) for name in self.lanes if name not in drawn]:
            notes.append(f"No {WORK[self.work]}, so no curve: {'; '.join(absent)}.")
        exact = [name for name in drawn if self.table["exact_projections"][drawn[name]].any()]
        if exact and self.work == "oracle_calls":
            names = "; ".join(map(method_label, exact))
            notes.append(f"Exact projections are not counted, for: {names}.")
        return notes

    def points(self, rows: Rows) -> Array:
        """The work and the gap, raised to where logarithmic axes can show them."""
        work, gaps = self.table[self.work], self.table["gap"]
        return np.column_stack(
            (np.maximum(work[rows], 1), np.maximum(gaps[rows], zero_level(gaps)))
        )


class Sweep(NamedTuple):
    """The cost against epsilon.

    Attributes
    ----------
    delta : its fixed value, or None if it follows epsilon.
    bound : the theorem's, if it applies.
    exact : the median with exact projections, and what that counts.
    """

    summary: Columns
    label: str
    delta: float | None
    bound: float | None
    exact: tuple[float, str] | None

    @property
    def rows(self) -> Rows:
        """Those that a logarithmic axis can show."""
        return np.flatnonzero(self.summary["epsilon"] > 0)

    @property
    def ticks(self) -> list[float]:
        """Values of epsilon."""
        epsilon = self.summary["epsilon"][self.rows]
        return ticks_among([0.001, 0.01, 0.1, self.bound or 0.3, 1, epsilon[-1]], epsilon)

    @property
    def heights(self) -> tuple[float, float]:
        """The floor, which is 1 on a logarithmic axis and else 0; and where unfinished runs go."""
        median, high = (self.summary[name][self.rows] for name in ("median", "p90"))
        heights = np.concatenate((median, high, self.exact[:1] if self.exact else []))
        highest = heights[np.isfinite(heights)].max(initial=0) or 1.0
        if highest > 8 * median.min() > 0:  # the dearest runs would flatten the rest of the curve
            return 1, 1.4 * highest
        return 0, 1.12 * highest

    def band(self, low: str, high: str) -> Array:
        """The corners of the area between two quantiles."""
        epsilon, lower, upper = (self.summary[name][self.rows] for name in ("epsilon", low, high))
        heights = np.clip(np.concatenate((lower, upper[::-1])), *self.heights)
        return np.column_stack((np.concatenate((epsilon, epsilon[::-1])), heights))


def ticks_among(usual: list[float], values: Array) -> list[float]:
    """The usual ticks, if three lie among these increasing values; or else a few of the values."""
    if len({tick for tick in usual if values[0] <= tick <= values[-1]}) >= 3:
        return usual
    return values[:: math.ceil(values.size / 6)].tolist()


class Cells(NamedTuple):
    """A map: `values` has a row for each y and a column for each x, and NaN where no run is."""

    x_edges: Array
    y_edges: Array
    values: Array

    @classmethod
    def between(cls, x_edges: Array, y_edges: Array, x: Array, y: Array, cost: Array) -> "Cells":
        """Each cost goes into the cell that holds its point."""
        values = np.full((y_edges.size - 1, x_edges.size - 1), np.nan)
        values[np.searchsorted(y_edges, y) - 1, np.searchsorted(x_edges, x) - 1] = cost
        return cls(x_edges, y_edges, values)

    @property
    def window(self) -> Array:
        """The lower and the upper corner."""
        return np.column_stack((self.x_edges[[0, -1]], self.y_edges[[0, -1]]))


class ForcingMap(NamedTuple):
    """The median cost over epsilon and delta, and whether the theorem's bound applies."""

    summary: Columns
    label: str
    has_bound: bool

    @property
    def is_logarithmic(self) -> bool:
        """The axes are, unless they must show 0."""
        return bool(self.summary["epsilon"].all() and self.summary["delta"].all())

    @property
    def cells(self) -> Cells:
        """A cell for each pair."""
        epsilon, delta = self.summary["epsilon"], self.summary["delta"]
        edges = self._edges(epsilon), self._edges(delta)
        return Cells.between(*edges, epsilon, delta, self.summary["median"])

    def ticks(self, name: str) -> list[float]:
        """For "epsilon" or "delta"."""
        return ticks_among([0.05, 0.2, 0.5, 2, 5], np.unique(self.summary[name]))

    def bound(self) -> Array:
        """Points of the line epsilon + delta = 1/2, which logarithmic axes bend."""
        if not self.is_logarithmic:
            return np.array([[0, 0.5], [0.5, 0]])
        half = np.geomspace(min(self.cells.window[0].min(), 0.25), 0.25, 30)
        epsilon = np.concatenate((half, 0.5 - half[::-1]))
        return np.column_stack((epsilon, 0.5 - epsilon))

    def _edges(self, values: Array) -> Array:
        places = np.log(np.unique(values)) if self.is_logarithmic else np.unique(values)
        steps = np.diff(places) if places.size > 1 else [0.2]
        padded = np.array([places[0] - steps[0], *places, places[-1] + steps[-1]])
        edges = (padded[:-1] + padded[1:]) / 2
        return np.exp(edges) if self.is_logarithmic else edges


class StartMap(NamedTuple):
    """The cost from each start (x, y), under the outlines of the sets if they are known."""

    x: Array
    y: Array
    cost: Array
    label: str
    sets: tuple[ConvexSet, ConvexSet] | None

    @property
    def cells(self) -> Cells:
        """Square cells, of the least step between two starts, so a filtered table leaves holes."""
        steps = np.concatenate([np.diff(np.unique(values)) for values in (self.x, self.y)])
        step = steps.min() if steps.size else 1.0
        edges: list[Any] = []
        for values in (self.x, self.y):
            count = round(np.ptp(values) / step) + 1
            if count > _MOST_CELLS:
                raise ValueError("table's starts do not lie on a grid, as those of start_map do")
            edges.append(np.linspace(values.min() - step / 2, values.max() + step / 2, count + 1))
        return Cells.between(edges[0], edges[1], self.x, self.y, self.cost)
