"""Show a Plotly figure, take a click on it, and offer its data."""

from functools import partial

import plotly.graph_objects as go
import streamlit as st

from apdr.figures.tables import to_csv
from apdr.studies.grids import Columns
from apdr.ui.files import saving
from apdr.ui.modules import source

_CONFIG = {"displayModeBar": False, "scrollZoom": False}
_SCRIPT = source("charts.js")


def let_fingers_scroll() -> None:
    """For a page with charts: a swipe that starts on one scrolls the page."""
    st.components.v2.component("apdr_charts", js=_SCRIPT)(key="charts")


def show(figure: go.Figure, description: str) -> None:
    """A figure with no toolbar."""
    st.plotly_chart(figure, config=_CONFIG, alt=description, key=description)


def clicked_row(
    figure: go.Figure, description: str, rows: int, *, square: bool = False
) -> int | None:
    """Show the figure; returns the table row of a point that has been clicked."""
    figure.update_layout(dragmode=False, hoverdistance=30)
    event = st.plotly_chart(
        figure,
        config=_CONFIG,
        alt=description,
        key=description,
        width=600 if square else "stretch",
        on_select="rerun",
        selection_mode="points",
    )
    for point in event["selection"]["points"]:
        match point.get("customdata"):
            case [int(row)] | {"0": int(row)} if 0 <= row < rows:
                return row
    return None


def download(table: Columns, name: str, label: str = "Download CSV") -> None:
    """A button that builds the CSV when it is pressed."""
    saving.button(label, f"apdr-{name}.csv", "text/csv", partial(to_csv, table))
