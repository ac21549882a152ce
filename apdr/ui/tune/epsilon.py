"""The epsilon sweep and its recommendation."""

from functools import partial

import numpy as np
import streamlit as st

from apdr import studies
from apdr.scene.model import Scene
from apdr.studies import scene_advice
from apdr.studies.grids import Columns
from apdr.studies.scene_sweeps import SWEEP_EPSILONS, start_counts, sweep_starts
from apdr.studies.summary import costs
from apdr.ui import address, charts
from apdr.ui.tune.setting import Setting


def _advise(own: Scene, setting: Setting, table: Columns, count: int) -> None:
    (a, b), scene = setting.sets, setting.scene
    if reason := scene_advice.why_no_epsilon_is_safe(scene, table):
        st.warning(reason)
        return
    fresh = studies.random_starts(a, b, 4 * count, setting.seed + 1)
    study = partial(studies.recommend, a, b, table, fresh, setting.cost, against=own.epsilon)
    key = ("advice", count, setting.seed, setting.cost, own.epsilon)
    label = "Testing the best ε on fresh starts"
    advice = setting.solve(study, key, 2 * len(fresh), "epsilon", label=label)
    text = scene_advice.advice_text(advice, own, scene)
    if advice.safer:
        st.warning(text)
    elif advice.real:
        st.success(text)
    else:
        st.info(text)
    if reason := scene_advice.why_not_the_lowest(advice, table, scene):
        st.caption(reason)
    if setting.outside_theorem:
        st.caption(f"The theorem covers no ε here: {setting.outside_theorem}.")
    epsilon = advice.epsilon if advice.real or advice.safer else own.epsilon
    others = " and these settings" if scene_advice.set_aside(own, scene) else ""
    is_change = epsilon != own.epsilon or (others and np.isfinite(advice.baseline))
    if is_change and st.button(f"Apply ε = {epsilon:g}{others}", type="primary"):
        setting.open_run(epsilon=epsilon)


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
    (a, b), own = setting.sets, setting.scene
    if reason := scene_advice.why_epsilon_has_no_effect(own):
        st.info(reason)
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
            table = setting.solve(study, ("sweep", count, setting.seed), runs, "epsilon")
        summary = studies.summarise(table, setting.cost)
        charts.download(summary, "sweep")
        charts.download(table, "sweep-runs", "Every run as CSV")
    with plot:
        figure = studies.plot(table, setting.cost)
        rows = len(summary["epsilon"])
        clicked = charts.clicked_row(figure, "Cost against epsilon", 2 * rows)
        st.caption(_caption(summary))
    if clicked is not None:
        on_triangle, row = divmod(clicked, rows)
        epsilon, start = float(summary["epsilon"][row]), summary["median_start"][row]
        plotted = summary["median"][row]
        if on_triangle:
            start, plotted = _start_of_unfinished(table, setting.cost, epsilon), np.inf
        setting.open_plotted_run(plotted, epsilon=epsilon, start=starts[start].tolist())
    with advice:
        _advise(own, setting, table, count)
