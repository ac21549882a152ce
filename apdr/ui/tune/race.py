"""ApDR against the other methods."""

from functools import partial

import numpy as np
import streamlit as st

from apdr import studies
from apdr.scene.pins import comparison
from apdr.solver.methods.catalogue import METHODS
from apdr.studies.charts.contents import WORK
from apdr.studies.columns import Columns
from apdr.ui import address, charts, page
from apdr.ui.tune.setting import Setting
from apdr.ui.workers import Task, cached


def _run(setting: Setting, task: Task) -> Columns:
    scene = setting.scene
    race = partial(studies.race, *setting.sets, scene.start, **scene.options("method"))
    tables = task.each([partial(race, [method]) for method in METHODS])
    return {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}


def _who_beats_apdr(last_rows: Columns) -> str:
    """A sentence for each cost. Oracle calls are compared only among methods that make any."""
    names = np.array([METHODS[method].label for method in last_rows["method"]])
    fair = {
        "iteration": last_rows["finished"],
        "oracle_calls": last_rows["finished"] & (last_rows["oracle_calls"] > 0),
    }
    sentences = []
    for work, eligible in fair.items():
        own = last_rows[work][0] if last_rows["finished"][0] else np.inf
        ahead = names[eligible & (last_rows[work] < own)]
        if ahead.size:
            sentences.append(f"**ApDR loses on {WORK[work]}** to: {', '.join(ahead)}.")
        elif eligible[0]:
            sentences.append(f"No method finishes in fewer {WORK[work]} than ApDR.")
    return " ".join(sentences) or "No method finishes within the budget."


def show(setting: Setting) -> None:
    """Gap against iterations and against work, from the scene's start."""
    table = cached(("race", setting.key()), "Running six methods", partial(_run, setting))
    last = [np.flatnonzero(table["method"] == method)[-1] for method in METHODS]
    last_rows = {name: column[last] for name, column in table.items()}
    finding = _who_beats_apdr(last_rows)
    st.markdown(finding)
    if "loses" in finding:
        page.link_to_problem("ellipsoids", "The plane is not where ApDR pays. See where it does →")
    kinds = {work: work for work in WORK}
    work = address.segmented_control("Gap against", "gap", kinds, format_func=WORK.__getitem__)
    figure = studies.plot(table, work)
    row = charts.clicked_row(figure, f"Gap against {WORK[work]}", len(table["gap"]))
    st.caption(
        "One start, one stopping test. "
        "Click a curve to lay that method over ApDR in the Playground."
    )
    st.table(
        {
            "Method": [METHODS[method].label for method in last_rows["method"]],
            **{
                label.capitalize(): [f"{n:,}" for n in last_rows[name]]
                for name, label in WORK.items()
            },
            "Verdict": [
                verdict if finished else f"{verdict}, out of budget"
                for verdict, finished in zip(
                    last_rows["verdict"], last_rows["finished"], strict=True
                )
            ],
        },
        border="horizontal",
        hide_index=True,
    )
    charts.download(table, "race")
    if row is not None:
        method = str(table["method"][row])
        setting.open_run(comparison(method, setting.scene.method))
