"""Medians and spreads that neither drop an unfinished run nor count it as finished."""

import numpy as np

from apdr import checks
from apdr.checks import Array
from apdr.studies.grids import Columns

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


def summarise(table: Columns, cost: str = "oracle_calls") -> Columns:
    """A row for each pair of epsilon and delta in a table from `sweep` or `epsilon_delta_map`.

    Parameters
    ----------
    cost : "oracle_calls", "iterations", "first_common_iteration" or "exact_projections".

    Returns
    -------
    The columns epsilon, delta, runs; p10, p25, median, p75, p90, which are infinite where they
    fall on a run with no cost; "unfinished", how many such runs there are; and "median_start",
    the start of the median run.
    """
    values = costs(table, cost)
    order = np.lexsort((values, table["delta"], table["epsilon"]))
    pairs = np.column_stack((table["epsilon"], table["delta"]))[order]
    groups = np.split(order, np.flatnonzero(np.diff(pairs, axis=0).any(axis=1)) + 1)

    def at(share: float) -> list[int]:
        return [group[rank(len(group), share)] for group in groups]

    shares = {"p10": 0.1, "p25": 0.25, "median": 0.5, "p75": 0.75, "p90": 0.9}
    return {
        "epsilon": table["epsilon"][at(0)],
        "delta": table["delta"][at(0)],
        "runs": np.array([len(group) for group in groups]),
        **{name: values[at(share)] for name, share in shares.items()},
        "unfinished": np.array([np.isinf(values[group]).sum() for group in groups]),
        "median_start": table["start"][at(0.5)],
    }
