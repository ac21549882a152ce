"""Medians and spreads that neither drop an unfinished run nor count it as finished."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from apdr import checks
from apdr.checks import Array
from apdr.studies.columns import Columns, StudyTable, groups

COSTS = {
    "oracle_calls": "Oracle calls",
    "iterations": "Iterations",
    "first_common_iteration": "First common iteration",
}


def costs(table: Columns, cost: str) -> Array:
    """The cost of each run: infinite if it hit a budget, or never found the common point."""
    values = table[checks.choice("cost", cost, [*COSTS, "exact_projections"])]
    reached = values > 0 if cost == "first_common_iteration" else table["finished"]
    return np.where(reached, values, np.inf)


def rank(count: int, share: float) -> int:
    """The place of a quantile among sorted runs. It is always a run, never a mean of two."""
    return max(int(np.ceil(share * count)) - 1, 0)


def quantile(values: Array, share: float) -> float:
    """The cost of the run at that place."""
    return float(np.sort(values)[rank(len(values), share)])


def summarise(table: Columns, cost: str = "oracle_calls") -> Columns:
    """A row for each epsilon and delta of a `sweep` or a map, or each variant of a `compare`.

    Parameters
    ----------
    cost : "oracle_calls", "iterations", "first_common_iteration" or "exact_projections".

    Returns
    -------
    The columns epsilon, delta, runs; p10, p25, median, p75, p90, which are infinite where they
    fall on a run with no cost; "unfinished", how many such runs there are; and "median_start",
    the start of the median run. For a comparison, "variant" replaces epsilon and delta, and
    "median_problem" is that start's problem.
    """
    values = costs(table, cost)
    if "variant" in table:
        keys, places = ["variant"], ["start", "problem"]
        variants = groups(np.asarray(table["variant"])).values()
        ranked = [rows[values[rows].argsort(kind="stable")] for rows in variants]
    else:
        keys, places = ["epsilon", "delta"], ["start"]
        order = np.lexsort((values, table["delta"], table["epsilon"]))
        pairs = np.column_stack((table["epsilon"], table["delta"]))[order]
        ranked = np.split(order, np.flatnonzero(np.diff(pairs, axis=0).any(axis=1)) + 1)

    def at(column: ArrayLike, share: float) -> NDArray[Any]:
        return np.asarray(column)[[rows[rank(len(rows), share)] for rows in ranked]]

    shares = {"p10": 0.1, "p25": 0.25, "median": 0.5, "p75": 0.75, "p90": 0.9}
    summary = {
        **{key: at(table[key], 0) for key in keys},
        "runs": np.array([len(rows) for rows in ranked]),
        **{name: at(values, share) for name, share in shares.items()},
        "unfinished": np.array([np.isinf(values[rows]).sum() for rows in ranked]),
        **{f"median_{name}": at(table[name], 0.5) for name in places},
    }
    return StudyTable(summary, table.subject) if isinstance(table, StudyTable) else summary
