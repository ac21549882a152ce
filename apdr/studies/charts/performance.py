"""The performance profile of a comparison (Dolan and Moré, arXiv:cs/0102001)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.studies.columns import Columns, groups
from apdr.studies.summary import COSTS, costs


class Profile(NamedTuple):
    """For each variant, its cost over the best variant's on each instance: a problem and a start.

    Attributes
    ----------
    ratios : infinite where the variant's run is unfinished, or is not in the table.
    label : the cost, in words.
    notes : what a reader must know to judge the curves.
    """

    table: Columns
    ratios: dict[str, Array]
    label: str
    notes: list[str]

    @property
    def widest(self) -> float:
        """The axis's end, a little past the largest finite ratio."""
        every = np.concatenate([[1.0], *self.ratios.values()])
        return max(float(every[np.isfinite(every)].max()) ** 1.05, 1.1)

    @property
    def ticks(self) -> list[float]:
        """At most eight round ratios."""
        if self.widest < 4:
            step = next(s for s in (0.02, 0.05, 0.1, 0.25, 0.5) if 1 + 7 * s >= self.widest)
            return [round(tick, 2) for tick in np.arange(1, self.widest, step).tolist()]
        powers = int(np.log2(self.widest)) + 1
        return [2.0**power for power in range(0, powers, -(-powers // 8))]

    def corners(self, variant: str) -> Array:
        """Rows (tau, the share of instances whose ratio is at most tau), from 1 to `widest`."""
        ratios = np.sort(self.ratios[variant])
        taus = np.unique([1.0, *ratios[np.isfinite(ratios)], self.widest])
        return np.column_stack((taus, np.searchsorted(ratios, taus, "right") / ratios.size))


def _instances(table: Columns) -> NDArray[np.intp]:
    """For each row, a number from 0 that stands for its problem and its start."""
    problems = np.unique(table["problem"], return_inverse=True)[1]
    starts = np.unique(table["start"], return_inverse=True)[1]
    return np.unique(problems * (starts.max() + 1) + starts, return_inverse=True)[1]


def profile(table: Columns, cost: str | None) -> Profile:
    """By default the cost is oracle calls, with each exact projection counted as one more."""
    variants, notes = groups(table["variant"]), []
    exact = [name for name, rows in variants.items() if table["exact_projections"][rows].any()]
    values = costs(table, cost or "oracle_calls")
    label = COSTS.get(cost or "oracle_calls", "Exact projections").lower()
    if exact and cost is None:
        values, label = values + table["exact_projections"], "oracle calls + exact projections"
        notes.append(f"An exact projection counts as one oracle call, for: {'; '.join(exact)}.")
    elif exact and cost == "oracle_calls":
        absent = [name for name in exact if not table["oracle_calls"][variants[name]].any()]
        if absent == list(variants):
            raise ValueError("no variant calls an oracle: choose another cost")
        if absent:
            notes.append(f"Left out, as they only project exactly: {'; '.join(absent)}.")
        if uncounted := [name for name in exact if name not in absent]:
            notes.append(f"Exact projections are not counted, for: {'; '.join(uncounted)}.")
        variants = {name: rows for name, rows in variants.items() if name not in absent}

    instances = _instances(table)
    grid = np.full((len(variants), int(instances.max()) + 1), np.inf)
    for row, (name, rows) in zip(grid, variants.items(), strict=True):
        if np.unique(instances[rows]).size < rows.size:
            raise ValueError(f"table has two runs of {name!r} on one problem from one start")
        row[instances[rows]] = values[rows]
    if missing := grid.size - sum(rows.size for rows in variants.values()):
        notes.append(f"Runs missing from the table count as unfinished: {missing:,}.")
    if (grid == 0).any():
        notes.append("A cost of 0 counts as 1.")
    grid = np.maximum(grid, 1)
    best = grid.min(axis=0)
    ratios = grid / np.where(np.isfinite(best), best, 1)
    return Profile(table, dict(zip(variants, ratios, strict=True)), label, notes)
