"""Tell from a table's columns which study made it, and work out what its figure shows."""

from typing import Any

import numpy as np

from apdr import checks
from apdr.sets.base import ConvexSet
from apdr.sets.geometry import geometries, is_bounded
from apdr.solver.decision.plan import decide
from apdr.solver.methods.catalogue import name_of, traits
from apdr.solver.methods.projector import Method
from apdr.solver.theorem import epsilon_bound
from apdr.studies.charts.contents import WORK, ForcingMap, Race, StartMap, Sweep, method_label
from apdr.studies.charts.performance import Profile, profile
from apdr.studies.columns import Columns, StudyTable, Subject, groups, read_columns
from apdr.studies.summary import COSTS, costs, quantile, summarise

Chart = Profile | Race | Sweep | ForcingMap | StartMap
Sets = tuple[ConvexSet, ConvexSet]


def chart_of(table: Any, cost: str | None, sets: Sets | None, method: str | Method | None) -> Chart:
    """For the arguments of `plot`."""
    columns, subject = read_columns(table), _subject(table, sets, method)
    if "gap" in columns and "method" in columns:
        return _race(columns, cost)
    if cost is not None:
        checks.choice("cost", cost, [*COSTS, "exact_projections"])
    if "variant" in columns:
        if "median" in columns:
            raise ValueError("a performance profile needs the table of compare, not its summary")
        return profile(columns, cost)
    if "epsilon" in columns:
        return _over_epsilon(columns, cost, subject)
    if "start_x" in columns:
        cost = cost or _usual_cost(columns)
        x, y = columns["start_x"], columns["start_y"]
        return StartMap(x, y, costs(columns, cost), _label(cost), subject.sets)
    raise ValueError("table must come from compare, race, sweep, epsilon_delta_map or start_map")


def _subject(table: Any, sets: Sets | None, method: str | Method | None) -> Subject:
    subject = table.subject if isinstance(table, StudyTable) else Subject()
    if sets is not None:
        if not isinstance(sets, tuple | list) or len(sets) != 2:
            raise TypeError("sets must be the pair (a, b)")
        geometries(*sets)
    return Subject(sets or subject.sets, subject.method if method is None else name_of(method))


def _usual_cost(table: Columns) -> str:
    return "oracle_calls" if table["oracle_calls"].any() else "iterations"


def _label(cost: str) -> str:
    return COSTS.get(cost, "Exact projections")


def _race(table: Columns, cost: str | None) -> Race:
    cost = cost or _usual_cost(table)
    work = "iteration" if cost == "iterations" else cost
    checks.choice("cost", work, WORK)
    lanes = groups(table["method"]).items()
    return Race(
        table, work, {name: rows[table["iteration"][rows].argsort()] for name, rows in lanes}
    )


def _over_epsilon(table: Columns, cost: str | None, subject: Subject) -> Sweep | ForcingMap:
    """The table holds runs, or is their summary, which does not say what its cost is."""
    if "median" in table:
        order = np.lexsort((table["delta"], table["epsilon"]))
        names = ("epsilon", "delta", "runs", "p10", "p25", "median", "p75", "p90", "unfinished")
        summary = {name: table[name][order] for name in names}
    else:
        cost = cost or _usual_cost(table)
        summary = summarise(table, cost)
    label = "Cost" if cost is None else _label(cost)
    epsilon, delta = summary["epsilon"], summary["delta"]
    follows = bool((delta == epsilon).all())
    is_covered = _theorem_applies(table, subject)
    if not follows and (delta != delta[0]).any():
        has_both = subject.sets is not None and is_bounded(subject.sets[1])
        return ForcingMap(summary, label, is_covered and has_both)
    if not epsilon.any():
        raise ValueError("table has no epsilon above 0 to plot")
    fixed, bound = None if follows else float(delta[0]), None
    if is_covered and subject.sets is not None:
        bound = epsilon_bound(*subject.sets, fixed) or None
    return Sweep(summary, label, fixed, bound, _exact_line(table, cost, subject.method))


def _theorem_applies(table: Columns, subject: Subject) -> bool:
    """Whether it does for a small enough epsilon."""
    if subject.sets is None or not traits(subject.method).has_theorem:
        return False
    if not is_bounded(subject.sets[0]):
        return False
    verdicts = set(table["verdict"].tolist()) if "verdict" in table else set()
    proved = verdicts & {"intersect", "disjoint"} or {decide(*subject.sets).verdict.value}
    return "disjoint" not in proved


def _exact_line(table: Columns, cost: str | None, method: str) -> tuple[float, str] | None:
    """The runs at epsilon = 0. They call no oracle, so on that plot their projections are shown."""
    rows = table["epsilon"] == 0
    if not rows.any():
        return None
    form = traits(method).exact_form
    name = "ε = 0" if form is None else method_label(form).lower().replace(" dr", " DR")
    if "median" in table:  # a summary has no other cost to fall back on
        median = float(table["median"][rows][0])
        return (median, name) if median and not table["delta"][rows].any() else None
    if table["oracle_calls"][rows].any():  # a fixed delta leaves B's projections inexact
        return None
    if cost is not None and cost != "oracle_calls":
        return quantile(costs(table, cost)[rows], 0.5), name
    median = quantile(costs(table, "exact_projections")[rows], 0.5)
    return median, f"{name}: {median:g} exact projections"
