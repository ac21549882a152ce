"""The epsilon sweep and its recommendation."""

from functools import partial

import numpy as np
import streamlit as st

from apdr import studies
from apdr.figures import tune_plots
from apdr.solver import theorem
from apdr.studies.grids import Columns
from apdr.studies.scene_sweeps import SWEEP_EPSILONS, start_counts, sweep_starts
from apdr.studies.summary import costs
from apdr.ui import address, charts
from apdr.ui.tune.setting import Setting, inexact_sets

_SWEPT = ("epsilon", "delta")


def _exact_line(setting: Setting, table: Columns) -> tuple[float, str]:
    """Exact DR calls no oracle, so on that plot its projections are shown, and named as such."""
    if setting.cost != "oracle_calls":
        return studies.summarise(table, setting.cost)["median"][0], "exact DR"
    median = studies.summarise(table, "exact_projections")["median"][0]
    return median, f"exact DR: {median:g} exact projections"


def _advise(setting: Setting, table: Columns, count: int) -> None:
    (a, b), own = setting.sets, setting.scene.epsilon
    fresh = studies.random_starts(a, b, 4 * count, setting.seed + 1)
    study = partial(studies.recommend, a, b, table, fresh, setting.cost, against=own)
    key = ("advice", count, setting.seed, setting.cost, own)
    label = "Testing the best ε on fresh starts"
    advice = setting.solve(study, key, 2 * len(fresh), *_SWEPT, label=label)
    if advice.safer:
        st.warning(advice.message)
    elif advice.real:
        st.success(advice.message)
    else:
        st.info(advice.message)
    if setting.outside_theorem:
        st.caption(f"The theorem covers no ε here: {setting.outside_theorem}.")
    worth_changing = advice.real or advice.safer
    if worth_changing and st.button(f"Apply ε = {advice.epsilon:g}", type="primary"):
        setting.open_run(epsilon=advice.epsilon, delta=None)


def _caption(summary: Columns) -> str:
    text = "Click a point to open its median run in the Playground."
    if summary["unfinished"][summary["epsilon"] > 0].any():
        text += " A triangle grows with the share of runs that it stands for, and opens one."
    return text


def _start_of_unfinished(table: Columns, cost: str, epsilon: float) -> int:
    rows = (table["epsilon"] == epsilon) & np.isinf(costs(table, cost))
    return int(table["start"][rows.argmax()])


def show(setting: Setting) -> None:
    """The curve of cost against epsilon, under the advice that it leads to."""
    a, b = setting.sets
    if inexact_sets(setting.scene) == 0:
        st.info("Lines and half-planes are projected exactly, so ε has no effect on this scene.")
        return
    advice, plot = st.container(), st.container()
    setting = setting.for_sweeps()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        sizes = {str(size): size for size in start_counts(setting.scene)}
        count = address.segmented_control("Starts", "starts", sizes)
        starts = sweep_starts(setting.scene, count, setting.seed)
        study = partial(studies.sweep, a, b, starts, SWEEP_EPSILONS)
        runs = count * len(SWEEP_EPSILONS)
        with plot:
            table = setting.solve(study, ("sweep", count, setting.seed), runs, *_SWEPT)
        summary = studies.summarise(table, setting.cost)
        charts.download(summary, "sweep")
        charts.download(table, "sweep-runs", "Every run as CSV")
    with plot:
        bound = None if setting.outside_theorem else theorem.epsilon_bound(a, b)
        figure = tune_plots.sweep(summary, setting.label, bound, _exact_line(setting, table))
        rows = len(summary["epsilon"])
        clicked = charts.clicked_row(figure, "Cost against epsilon", 2 * rows)
        st.caption(_caption(summary))
    if clicked is not None:
        on_triangle, row = divmod(clicked, rows)
        epsilon, start = float(summary["epsilon"][row]), summary["median_start"][row]
        if on_triangle:
            start = _start_of_unfinished(table, setting.cost, epsilon)
        setting.open_run(epsilon=epsilon, delta=None, start=starts[start].tolist())
    with advice:
        _advise(setting, table, count)
