"""The paper's tables and figures, recomputed."""

from functools import cache, partial

import streamlit as st

from apdr.figures import paper_plots
from apdr.paper import timing
from apdr.paper.comparison import Comparison, compare_all
from apdr.paper.experiments import EXPERIMENTS, PublishedRun
from apdr.plane.shapes import window
from apdr.session.view_options import ViewOptions
from apdr.ui import address, charts, session
from apdr.ui.workers import Task, WorkError

_comparisons = cache(compare_all)


def _name(b: str) -> str:
    return f"${b[0]}_{b[1]}$"


def _cells(comparison: Comparison) -> tuple[str, str]:
    """Ours, marked by how it compares, above the paper's."""
    ours, theirs = comparison.cells
    if comparison.result.iterations != comparison.published.iterations:
        mark = "≠"
    elif not comparison.remark:
        mark = "✓"
    elif comparison.remark == "bracket differs":
        mark = "†"
    else:
        mark = "‡"
    return f"**{ours}** {mark}", theirs


def table_1() -> bool:
    """Iterations beside the published ones. Returns whether Algorithm 2 is run as printed."""
    st.header("Table 1: iterations", anchor="table-1")
    conventions = {"published": "Published conventions", "printed": "Algorithm 2 as printed"}
    choice = address.segmented_control(
        "Conventions", "conventions", conventions, label_visibility="collapsed"
    )
    as_printed = choice == conventions["printed"]
    table = _comparisons(as_printed=as_printed)
    columns = {_name(b): [cell for c in runs for cell in _cells(c)] for b, runs in table.items()}
    labels = [cell for c in table["E2"] for cell in (f"**{c.published.label}**", "published")]
    st.table({"Run": labels} | columns, border="horizontal", hide_index=True)
    everything = [c for runs in table.values() for c in runs]
    st.caption(
        "Bold rows are computed here. In brackets, the first iteration with a common point. "
        "† The bracket differs. ‡ The paper gives no bracket. ≠ The count differs."
    )
    st.markdown(
        f"**{sum(c.reproduces for c in everything)} of {len(everything)} runs reproduce.** The "
        f"largest deviation from any plotted number is {max(c.deviation for c in everything):.1e}."
    )
    return as_printed


def _open_button(run: PublishedRun, key: str, *, as_printed: bool) -> None:
    if st.button("Open in the Playground", key=key):
        view = ViewOptions(pins=EXPERIMENTS[run.b].pins_beside(run))
        session.open_in_playground(run.scene(as_printed=as_printed), view)


def figures(*, as_printed: bool) -> None:
    """One experiment's two figures."""
    st.header("The figures", anchor="figures")
    b = address.segmented_control(
        "Experiment",
        "experiment",
        {b: b for b in EXPERIMENTS},
        format_func=lambda b: f"{_name(b)}: {EXPERIMENTS[b].description}",
        label_visibility="collapsed",
        wrap=True,
    )
    comparisons, (first, second) = _comparisons(as_printed=as_printed)[b], EXPERIMENTS[b].figures
    view = window(*(c.result for c in comparisons))
    st.markdown(
        f"**Figure {first}: the iterates** for $E_1$ (blue) and {_name(b)} (orange). "
        "Dots are computed here; rings are the paper's points."
    )
    for column, comparison in zip(st.columns(3), comparisons, strict=True):
        run = comparison.published
        with column:
            st.markdown(f"**{run.label}** · largest deviation {comparison.deviation:.1e}")
            charts.show(paper_plots.iterates(comparison, view), f"Iterates, {run.label}")
            _open_button(run, f"open {run.label}", as_printed=as_printed)
    st.markdown(f"**Figure {second}: the gap** at each iteration.")
    charts.show(paper_plots.gaps(comparisons), "Gaps of the three runs")
    _open_button(comparisons[0].published, "open gaps", as_printed=as_printed)


def table_2(*, as_printed: bool) -> None:
    """Relative times, measured when asked for."""
    st.header("Table 2: time", anchor="table-2")
    st.markdown(
        "The paper divides the time of ApDR by that of Douglas–Rachford with CondG run to an inner "
        "gap of $10^{-6}$. Below 1, ApDR is faster. The ratio of oracle calls is the same on every "
        "machine. The last column is against the true ellipse projection, by Newton's method."
    )
    key = f"timings-{as_printed}"
    if st.button("Measure on this server", type="primary"):
        jobs = [partial(timing.measure, run, as_printed) for run in timing.INEXACT_RUNS]
        task = Task("Timing eight runs")
        try:
            st.session_state[key] = task.run(lambda t: t.each(jobs, one_at_a_time=True))
        except WorkError as error:
            st.warning(str(error))
    if key in st.session_state:
        rows = [
            {
                "Run": f"{_name(t.published.b)}, {t.published.label}",
                "Time": f"**{t.time_ratio:.2f}**",
                "Published": f"{t.published.relative_time:.2f}",
                "Oracle calls": f"{t.oracle_ratio:.2f}",
                "Time, true projection": f"{t.true_projection_ratio:.2f}",
            }
            for t in st.session_state[key]
        ]
        st.table(rows, border="horizontal", hide_index=True)
        st.caption("Medians of 30 runs of each method, taken in turn.")
