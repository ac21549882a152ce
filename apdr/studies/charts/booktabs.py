"""The numbers that go with each figure, as a LaTeX table."""

import numpy as np

from apdr.plotting.tex import escape
from apdr.studies.charts.contents import WORK, ForcingMap, Race, StartMap, Sweep, method_label
from apdr.studies.charts.performance import Profile
from apdr.studies.columns import groups
from apdr.studies.summary import costs, quantile


def _count(value: float) -> str:
    return r"$\infty$" if np.isinf(value) else f"{value:,.0f}"


def _gap(value: float) -> str:
    digits, power = f"{value:.1e}".split("e")
    return f"${digits} \\times 10^{{{int(power)}}}$" if value else "0"


def _tabular(align: str, head: list[str], rows: list[list[str]], over: str = "") -> list[str]:
    """`over` is a heading for the last three columns."""
    lines = [f"\\begin{{tabular}}{{{align}}}", r"\toprule"]
    if over:
        first = len(head) - 2
        lines.append(f"{'& ' * (first - 1)}\\multicolumn{{3}}{{c}}{{{over}}} \\\\")
        lines.append(f"\\cmidrule(l){{{first}-{len(head)}}}")
    # After \\, a cell that began with [ or * would be taken for its argument.
    body = [f"{{}}{' & '.join(row)} \\\\" for row in rows]
    return [
        *lines,
        f"{' & '.join(head)} \\\\",
        r"\midrule",
        *body,
        r"\bottomrule",
        r"\end{tabular}",
    ]


def profile(chart: Profile) -> list[str]:
    """A row for each variant. "Best" is its curve at 1, and ties count for each."""
    table, rows = chart.table, []
    kinds = ("iterations", "oracle_calls", "exact_projections")
    for name, runs in groups(table["variant"]).items():
        best = f"{100 * np.mean(chart.ratios[name] == 1):.0f}\\%" if name in chart.ratios else "--"
        counts = [runs.size, (~table["finished"][runs]).sum()]
        medians = [quantile(costs(table, kind)[runs], 0.5) for kind in kinds]
        rows.append([escape(name), *map(_count, counts), best, *map(_count, medians)])
    head = ["Variant", "Runs", "Unfinished", "Best", "iterations", "oracle calls", "exact proj."]
    return _tabular("lrrrrrr", head, rows, "Median")


def race(chart: Race) -> list[str]:
    """A row for each method's last iteration."""
    table, rows = chart.table, []
    for method, lane in chart.lanes.items():
        last = lane[-1]
        verdict = table["verdict"][last] + ("" if table["finished"][last] else ", out of budget")
        work = [_count(table[name][last]) for name in WORK]
        rows.append(
            [escape(method_label(method)), *work, _gap(table["gap"][last]), escape(verdict)]
        )
    head = ["Method", "Iterations", "Oracle calls", "Exact proj.", "Last gap", "Verdict"]
    return _tabular("lrrrrl", head, rows)


def _settings(chart: Sweep | ForcingMap, chosen: list[int], delta: str) -> list[str]:
    summary = chart.summary
    counts = ("runs", "unfinished", "p10", "median", "p90")
    rows = [
        [f"{summary[name][row]:g}" for name in ("epsilon", "delta")]
        + [_count(summary[name][row]) for name in counts]
        for row in chosen
    ]
    for cells, row in zip(rows, chosen, strict=True):
        if isinstance(chart, ForcingMap) and np.isinf(summary["median"][row]):
            cells[1] = "--"  # no delta is best
    head = [r"$\varepsilon$", delta, "Runs", "Unfinished", r"10\%", "median", r"90\%"]
    return _tabular("llrrrrr", head, rows, chart.label)


def sweep(chart: Sweep) -> list[str]:
    """A row for each epsilon on the curve."""
    return _settings(chart, chart.rows.tolist(), r"$\delta$")


def forcing_map(chart: ForcingMap) -> list[str]:
    """For each epsilon, the delta with the least median. 0 calls no oracle, and so cannot win."""
    median = np.where(chart.summary["delta"] > 0, chart.summary["median"], np.inf)
    best = [int(rows[median[rows].argmin()]) for rows in groups(chart.summary["epsilon"]).values()]
    return _settings(chart, best, r"Best $\delta$")


def start_map(chart: StartMap) -> list[str]:
    """One row, for all the starts."""
    spread = [quantile(chart.cost, share) for share in (0.1, 0.5, 0.9)]
    row = [chart.cost.size, np.isinf(chart.cost).sum(), *spread]
    head = ["Starts", "Unfinished", r"10\%", "median", r"90\%"]
    return _tabular("rrrrr", head, [[*map(_count, row)]], chart.label)
