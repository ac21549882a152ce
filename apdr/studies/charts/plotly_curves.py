"""A sweep, a race and a profile in Plotly. A trace that can be clicked has rows as customdata."""

import math
import textwrap
from typing import Any

import numpy as np
import plotly.graph_objects as go

from apdr.plotting import style
from apdr.plotting.traces import compact, gap_axis, log_axis, plain
from apdr.solver.methods.catalogue import METHODS
from apdr.studies.charts.contents import WORK, Race, Sweep, method_label, unfinished_name
from apdr.studies.charts.performance import Profile
from apdr.studies.columns import Columns

# For users' variants and methods. No method of ours has one of the first four colours.
_COLOURS = (
    *(style.VIOLET, style.TEAL, style.OLIVE, style.CRIMSON),
    *(style.ORANGE, style.AZURE, style.GREY),
)
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
_NOTE_WIDTH = 55  # characters, which fit on a phone


def customdata(rows: Any) -> list[list[int]]:
    """The rows of the table that a trace's points stand for."""
    return [[int(row)] for row in rows]


def unfinished_marker(summary: Columns, rows: Any) -> dict[str, Any]:
    """Triangles that grow with the share of these rows' runs that have no cost."""
    share = summary["unfinished"][rows] / summary["runs"][rows]
    return {"symbol": "triangle-up", "color": style.VERMILION, "opacity": 1, "size": 8 + 8 * share}


def _line(place: int) -> dict[str, Any]:
    return {"color": _COLOURS[place % len(_COLOURS)], "dash": _DASHES[place % len(_DASHES)]}


def _with_notes(title: str, notes: list[str]) -> str:
    lines = [plain(line) for note in notes for line in textwrap.wrap(note, _NOTE_WIDTH)]
    return "<br>".join([title, *(f'<span style="font-size:11px">{line}</span>' for line in lines)])


def sweep(chart: Sweep) -> go.Figure:
    """Median and spread against epsilon. Unfinished runs are drawn above all finished ones.

    A mark of unfinished runs carries its row plus the number of rows, to tell it from the median.
    """
    summary, rows, (floor, ceiling) = chart.summary, chart.rows, chart.heights
    epsilon, median = summary["epsilon"][rows], summary["median"][rows]

    def band(low: str, high: str, name: str, alpha: float) -> go.Scatter:
        x, y = chart.band(low, high).T
        fill = {"fill": "toself", "fillcolor": style.translucent(style.AZURE, alpha)}
        return go.Scatter(fill, x=x, y=y, name=name, mode="none", hoverinfo="skip")

    traces = [band("p10", "p90", "10–90%", 0.13), band("p25", "p75", "25–75%", 0.22)]
    traces.append(
        go.Scatter(
            x=epsilon,
            y=np.where(np.isfinite(median), median, np.nan),
            name="median",
            mode="lines+markers",
            line={"color": style.AZURE},
            marker={"size": 8},
            customdata=customdata(rows),
            hovertemplate="ε = %{x}<br>median %{y}<extra></extra>",
        )
    )
    unfinished = rows[summary["unfinished"][rows] > 0]
    if unfinished.size:
        counts = zip(summary["unfinished"][unfinished], summary["runs"][unfinished], strict=True)
        traces.append(
            go.Scatter(
                x=summary["epsilon"][unfinished],
                y=np.full(unfinished.size, ceiling),
                name=unfinished_name(chart.label),
                mode="markers",
                marker=unfinished_marker(summary, unfinished),
                customdata=customdata(unfinished + len(summary["epsilon"])),
                text=[f"{count:.0f} of {runs:.0f} runs" for count, runs in counts],
                hovertemplate="ε = %{x}<br>%{text}",
            )
        )
    if chart.exact is not None and math.isfinite(chart.exact[0]):
        height, name = chart.exact
        line = {"color": METHODS["dr"].colour, "dash": METHODS["dr"].dash}
        ends = {"x": epsilon[[0, -1]], "y": [height] * 2}
        traces.append(go.Scatter(ends, name=name, mode="lines", line=line, hoverinfo="name"))
    title = "<i>ε</i> = <i>δ</i>"
    if chart.delta is not None:
        title = f"<i>ε</i>, with <i>δ</i> = {chart.delta:g}"
    xaxis = {"type": "log", "title": {"text": title}, "tickvals": chart.ticks, "tickangle": 0}
    yaxis = {"title": {"text": chart.label.lower()}, "range": [0, 1.06 * ceiling]}
    if floor:
        yaxis = log_axis(chart.label.lower())
    figure = go.Figure(traces, compact(390, xaxis=xaxis, yaxis=yaxis))
    if (bound := chart.bound) is not None:
        edge = {"type": "line", "x0": bound, "x1": bound, "yref": "paper", "y0": 0, "y1": 1}
        figure.add_shape(edge, line={"color": style.GREEN, "width": 2})
        place = {"x": math.log10(bound), "y": 0.93, "yref": "paper"}
        look = {"xanchor": "right", "yanchor": "top", "font": {"color": style.GREEN}}
        figure.add_annotation(place | look, text="theorem's bound ", showarrow=False)
    return figure


def race(chart: Race) -> go.Figure:
    """The gap against one kind of work."""
    gaps, traces = chart.table["gap"], []
    users = [method for method in chart.lanes if method not in METHODS]
    for method, rows in chart.drawn.items():
        if method in METHODS:
            line = {"color": METHODS[method].colour, "dash": METHODS[method].dash}
        else:
            line = _line(users.index(method))
        x, y = chart.points(rows).T
        traces.append(
            go.Scatter(
                x=x,
                y=y,
                name=plain(method_label(method)),
                mode="lines+markers",
                line=line | {"width": 2},
                marker={"size": 4 if rows.size < 100 else 1},
                customdata=customdata(rows),
                text=[f"{gap:.3g}" for gap in gaps[rows]],
                hovertemplate="%{text} after %{x}",
            )
        )
    axes = {"xaxis": log_axis(_with_notes(WORK[chart.work], chart.notes)), "yaxis": gap_axis(gaps)}
    return go.Figure(traces, compact(420, showlegend=True, **axes))


def profile(chart: Profile) -> go.Figure:
    """For each variant, the share of instances that it finishes within a factor of the best."""
    traces = [
        go.Scatter(
            dict(zip("xy", chart.corners(variant).T, strict=True)),
            name=plain(variant),
            mode="lines",
            line=_line(place) | {"shape": "hv", "width": 2},
            hovertemplate="%{y:.1%} within %{x:.3g}× the best",
        )
        for place, variant in enumerate(chart.ratios)
    ]
    title = f"<i>τ</i>: {chart.label}, over the best variant's"
    xaxis = {
        "type": "log",
        "title": {"text": _with_notes(title, chart.notes)},
        "range": [0, math.log10(chart.widest)],
        "tickvals": chart.ticks,
        "ticktext": [f"{tick:g}" for tick in chart.ticks],
    }
    yaxis = {
        "title": {"text": "runs finished within <i>τ</i>"},
        "range": [-0.02, 1.02],
        "tickformat": ".0%",
    }
    return go.Figure(traces, compact(440, showlegend=True, xaxis=xaxis, yaxis=yaxis))
