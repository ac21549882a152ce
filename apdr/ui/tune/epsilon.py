"""The epsilon sweep and its recommendation."""

import streamlit as st

from apdr import studies
from apdr.figures import tune_plots
from apdr.solver import theorem
from apdr.studies.grids import EPSILONS, Columns
from apdr.ui import charts
from apdr.ui.tune.setting import Setting
from apdr.ui.workers import cached

_SWEPT = ("epsilon", "delta")


def _exact_line(setting: Setting, table: Columns) -> tuple[float, str]:
    """Exact DR calls no oracle, so on that plot its projections are shown, and named as such."""
    if setting.cost != "oracle_calls":
        return studies.summarise(table, setting.cost)["median"][0], "exact DR"
    median = studies.summarise(table, "exact_projections")["median"][0]
    return median, f"exact DR: {median:g} exact projections"


def _advise(setting: Setting, table: Columns, count: int, key: object) -> None:
    (a, b), own = setting.sets, setting.scene.epsilon
    fresh = studies.random_starts(a, b, 4 * count, setting.seed + 1)
    advice = cached(
        ("advice", key, setting.cost, own),
        "Testing the best ε on fresh starts",
        lambda task: studies.recommend(
            a,
            b,
            table,
            fresh,
            setting.cost,
            against=own,
            **setting.batch(task, 2 * len(fresh), *_SWEPT),
        ),
    )
    if advice.real:
        st.success(advice.message)
    else:
        st.info(advice.message)
    if setting.outside_theorem:
        st.caption(f"The theorem covers no ε here: {setting.outside_theorem}.")
    if advice.real and st.button(f"Apply ε = {advice.epsilon:g}", type="primary"):
        setting.open_run(epsilon=advice.epsilon, delta=None)


def show(setting: Setting) -> None:
    """The curve of cost against epsilon, under the advice that it leads to."""
    a, b = setting.sets
    if setting.inexact_sets == 0:
        st.info("Lines and half-planes are projected exactly, so ε has no effect on this scene.")
        return
    advice, plot = st.container(), st.container()
    setting = setting.for_sweeps()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        sizes = (30, 60, 100) if setting.looped else (150, 400, 1000)
        count = st.segmented_control("Starts", sizes, default=sizes[0], required=True)
        starts = studies.random_starts(a, b, count, setting.seed)
        key = (setting.key("start", *_SWEPT), count, setting.seed)
        runs = count * (len(EPSILONS) + 1)
        with plot:
            table = cached(
                ("sweep", key),
                f"Solving {runs:,} runs",
                lambda task: studies.sweep(a, b, starts, **setting.batch(task, runs, *_SWEPT)),
            )
        summary = studies.summarise(table, setting.cost)
        charts.download(summary, "sweep")
        charts.download(table, "sweep-runs", "Every run as CSV")
    with plot:
        bound = None if setting.outside_theorem else theorem.epsilon_bound(a, b)
        figure = tune_plots.sweep(summary, setting.label, bound, _exact_line(setting, table))
        row = charts.clicked_row(figure, "Cost against epsilon", len(summary["epsilon"]))
        st.caption("Click a point to open its median run in the Playground.")
    if row is not None:
        start = starts[summary["median_start"][row]].tolist()
        epsilon = float(summary["epsilon"][row])
        setting.open_run(epsilon=epsilon, delta=None, start=start)
    with advice:
        _advise(setting, table, count, key)
