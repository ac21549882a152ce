"""Maps of cost over epsilon and delta, and over the start."""

from dataclasses import replace
from functools import partial

import streamlit as st

from apdr import studies
from apdr.scene.model import Scene
from apdr.solver.methods.catalogue import METHODS
from apdr.studies.scene_sweeps import LOOPED_MAP_VALUES, MAP_VALUES, is_vectorised, sweep_starts
from apdr.studies.summary import costs
from apdr.ui import address, charts
from apdr.ui.tune.setting import Setting, inexact_sets


def epsilon_delta(setting: Setting) -> None:
    """Median cost for each pair of epsilon and delta."""
    a, b = setting.sets
    if inexact_sets(setting.scene) < 2:
        st.info(
            "A line or a half-plane is projected exactly, so this scene does not have both an ε "
            "and a δ."
        )
        return
    setting = setting.for_sweeps()
    values, count = (MAP_VALUES, 61) if is_vectorised(setting.scene) else (LOOPED_MAP_VALUES, 15)
    cells = len(values)
    starts, runs = sweep_starts(setting.scene, count, setting.seed), count * cells**2
    study = partial(studies.epsilon_delta_map, a, b, starts, values)
    table = setting.solve(study, ("epsilon-delta", setting.seed), runs, "epsilon", "delta")
    summary = studies.summarise(table, setting.cost)
    figure = studies.plot(table, setting.cost)
    row = charts.clicked_row(figure, "Cost over epsilon and delta", cells**2, square=True)
    st.caption(f"The median of {count} starts. Click a cell to open that run in the Playground.")
    charts.download(summary, "epsilon-delta")
    if row is not None:
        epsilon, delta = float(summary["epsilon"][row]), float(summary["delta"][row])
        start = starts[summary["median_start"][row]].tolist()
        setting.open_plotted_run(summary["median"][row], start=start, epsilon=epsilon, delta=delta)


def _run_name(scene: Scene) -> str:
    method = METHODS[scene.method]
    if not method.uses_epsilon:
        return method.label
    delta = "" if scene.delta is None else f" and δ = {scene.delta:g}"
    return f"{method.label} at ε = {scene.epsilon:g}{delta}"


def starts(setting: Setting) -> None:
    """The cost from each start, with the scene's own method, epsilon and delta."""
    a, b = setting.sets
    plot = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        sizes = (64, 96, 128) if is_vectorised(setting.scene) else (20, 32, 44)
        grids = {str(size): size for size in sizes}
        side = address.segmented_control("Grid", "grid", grids, format_func=lambda n: f"{n} × {n}")
        with plot:
            table = setting.solve(partial(studies.start_map, a, b, side), ("starts", side), side**2)
        charts.download(table, "starts")
    with plot:
        if setting.cost == "oracle_calls" and not table["oracle_calls"].any():
            st.caption("These runs call no oracle, so the map shows their iterations.")
            setting = replace(setting, cost="iterations")
        plotted = costs(table, setting.cost)
        figure = studies.plot(table, setting.cost)
        row = charts.clicked_row(figure, "Cost over starts", side**2, square=True)
        st.caption(f"{_run_name(setting.scene)}. Click a place to start there in the Playground.")
    if row is not None:
        start = [float(table["start_x"][row]), float(table["start_y"][row])]
        setting.open_plotted_run(plotted[row], start=start)
