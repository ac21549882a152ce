"""The studies as Plotly figures. Traces that can be clicked carry a table row as customdata."""

import math
from typing import Any

import numpy as np
import plotly.graph_objects as go

from apdr.checks import Array
from apdr.figures import style
from apdr.figures.gaps import zero_level
from apdr.figures.traces import compact, gap_axis, log_axis, plane_axes, set_traces
from apdr.sets.base import ConvexSet
from apdr.solver.methods.catalogue import METHODS
from apdr.studies.grids import Columns

_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")


def _rows(rows: Any) -> list[list[int]]:
    return [[int(row)] for row in rows]


def _note(x: float, y: float, text: str, colour: str, **place: Any) -> dict[str, Any]:
    return {"x": x, "y": y, "text": text, "showarrow": False, "font": {"color": colour}} | place


def sweep(
    summary: Columns, label: str, bound: float | None, exact: tuple[float, str] | None
) -> go.Figure:
    """Median and spread against epsilon. Unfinished runs are drawn above all finished ones.

    `bound` is the theorem's, if it applies. `exact` is exact DR's median and what that counts.
    """
    rows = np.flatnonzero(summary["epsilon"] > 0)
    epsilon, median = summary["epsilon"][rows], summary["median"][rows]
    heights = np.concatenate((median, summary["p90"][rows], exact[:1] if exact else []))
    ceiling = 1.12 * (heights[np.isfinite(heights)].max(initial=0) or 1.0)
    yaxis, floor = {"title": {"text": label.lower()}, "range": [0, 1.06 * ceiling]}, 0
    if ceiling > 10 * median.max() > 0:  # a heavy tail would flatten the median
        yaxis, floor = log_axis(label.lower()), 1

    def band(low: str, high: str, name: str, alpha: float) -> go.Scatter:
        heights = np.concatenate((summary[low][rows], summary[high][rows][::-1]))
        return go.Scatter(
            x=np.concatenate((epsilon, epsilon[::-1])),
            y=np.clip(heights, floor, ceiling),
            name=name,
            mode="none",
            fill="toself",
            fillcolor=style.translucent(style.AZURE, alpha),
            hoverinfo="skip",
        )

    traces = [band("p10", "p90", "10–90%", 0.13), band("p25", "p75", "25–75%", 0.22)]
    traces.append(
        go.Scatter(
            x=epsilon,
            y=np.where(np.isfinite(median), median, np.nan),
            name="median",
            mode="lines+markers",
            line={"color": style.AZURE},
            marker={"size": 8},
            customdata=_rows(rows),
            hovertemplate="ε = %{x}<br>median %{y}<extra></extra>",
        )
    )
    unfinished = rows[summary["unfinished"][rows] > 0]
    if unfinished.size:
        share = summary["unfinished"][unfinished] / summary["runs"][unfinished]
        traces.append(
            go.Scatter(
                x=summary["epsilon"][unfinished],
                y=np.full(unfinished.size, ceiling),
                name="never got there" if label.startswith("First") else "hit the budget",
                mode="markers",
                marker={"symbol": "triangle-up", "color": style.VERMILION, "size": 7 + 8 * share},
                customdata=_rows(unfinished),
                text=[
                    f"{summary['unfinished'][i]} of {summary['runs'][i]} runs" for i in unfinished
                ],
                hovertemplate="ε = %{x}<br>%{text}",
            )
        )
    if exact is not None and math.isfinite(exact[0]):
        line = {"color": style.PURPLE, "dash": "dash"}
        ends = {"x": epsilon[[0, -1]], "y": [exact[0]] * 2}
        traces.append(go.Scatter(ends, name=exact[1], mode="lines", line=line, hoverinfo="name"))
    title = {"text": "<i>ε</i> = <i>δ</i>"}
    xaxis = {"type": "log", "title": title, "tickvals": [0.001, 0.01, 0.1, bound or 0.3, 1]}
    figure = go.Figure(traces, compact(390, xaxis=xaxis, yaxis=yaxis))
    if bound is not None:
        edge = {"type": "line", "x0": bound, "x1": bound, "yref": "paper", "y0": 0, "y1": 1}
        beside = {"yref": "paper", "xanchor": "right", "yanchor": "top"}
        figure.add_shape(edge, line={"color": style.GREEN, "width": 2})
        figure.add_annotation(
            _note(math.log10(bound), 0.93, "theorem's bound ", style.GREEN, **beside)
        )
    return figure


def _heatmap_traces(x: Array, y: Array, cost: Array, label: str, names: str) -> list[Any]:
    """A square grid of costs. Cells with none are red. Markers on top take the clicks."""
    side = math.isqrt(cost.size)
    xs, ys = np.unique(x), np.unique(y)
    cells = np.empty((side, side))
    cells[np.searchsorted(ys, y), np.searchsorted(xs, x)] = cost
    finite = cost[np.isfinite(cost)]
    grid = {"x": xs, "y": ys, "hoverinfo": "skip"}
    traces = [
        go.Heatmap(
            z=np.where(np.isfinite(cells), cells, np.nan),
            colorscale="Viridis",
            zmin=finite.min() if finite.size else 0,
            zmax=max(np.quantile(finite, 0.99), finite.min() + 1) if finite.size else 1,
            colorbar={"title": {"text": label.lower(), "side": "right"}, "thickness": 12},
            showscale=bool(finite.size),
            **grid,
        ),
        go.Scatter(
            x=x,
            y=y,
            mode="markers",
            marker={"opacity": 0, "size": 4},
            unselected={"marker": {"opacity": 0}},
            customdata=_rows(range(cost.size)),
            text=[f"{label}: {c:g}".replace("inf", "not reached") for c in cost],
            hovertemplate=f"{names} = (%{{x:.3g}}, %{{y:.3g}})<br>%{{text}}<extra></extra>",
            showlegend=False,
        ),
    ]
    if finite.size < cost.size:
        name = "never got there" if label.startswith("First") else "hit the budget"
        red = {"colorscale": [[0, style.VERMILION], [1, style.VERMILION]], "showscale": False}
        unfinished = np.where(np.isfinite(cells), np.nan, 1)
        traces.insert(1, go.Heatmap(z=unfinished, name=name, showlegend=True, **red, **grid))
    return traces


def epsilon_delta(summary: Columns, label: str, *, theorem: bool) -> go.Figure:
    """Median cost over epsilon and delta, with the theorem's triangle if it applies."""
    traces = _heatmap_traces(
        summary["epsilon"], summary["delta"], summary["median"], label, "(ε, δ)"
    )
    corners = {"x": [0, 0.5, 0, 0], "y": [0, 0, 0.5, 0], "mode": "lines", "hoverinfo": "skip"}
    if theorem:
        traces.append(go.Scatter(corners, line={"color": "white", "width": 6}, showlegend=False))
        line = {"color": style.INK, "width": 2}
        traces.append(go.Scatter(corners, line=line, name="theorem: 2(ε + δ) < 1", showlegend=True))
    end = summary["epsilon"].max() + summary["epsilon"].min()
    axes = plane_axes(np.array([[0, 0], [end, end]]))
    axes["xaxis"]["title"], axes["yaxis"]["title"] = {"text": "<i>ε</i>"}, {"text": "<i>δ</i>"}
    return go.Figure(traces, compact(500, **axes))


def starts(table: Columns, cost: Array, label: str, a: ConvexSet, b: ConvexSet) -> go.Figure:
    """Cost over the plane of starts, under the outlines of the sets."""
    x, y = table["start_x"], table["start_y"]
    half_cell = np.ptp(x) / (math.isqrt(x.size) - 1) / 2
    window = np.add([[x.min(), y.min()], [x.max(), y.max()]], [[-half_cell], [half_cell]])
    halo = {"line": {"color": "white", "width": 5}, "showlegend": False}
    outlines = set_traces(a, b, window, fill="none", **halo) + set_traces(a, b, window, fill="none")
    traces = _heatmap_traces(x, y, cost, label, "start") + outlines
    return go.Figure(traces, compact(500, **plane_axes(window)))


def race(table: Columns, against: str, title: str) -> go.Figure:
    """Gap against one column of a race. Methods that do none of that work are left out."""
    floor, traces = zero_level(table["gap"]), []
    for (method, entry), dash in zip(METHODS.items(), _DASHES, strict=True):
        rows = np.flatnonzero(table["method"] == method)
        if rows.size and table[against][rows[-1]] > 0:
            traces.append(
                go.Scatter(
                    x=np.maximum(table[against][rows], 1),
                    y=np.maximum(table["gap"][rows], floor),
                    name=entry.label,
                    mode="lines+markers",
                    line={"color": style.METHOD_COLOURS[method], "dash": dash, "width": 2},
                    marker={"size": 4 if rows.size < 100 else 1},
                    customdata=_rows(rows),
                    text=[f"{gap:.3g}" for gap in table["gap"][rows]],
                    hovertemplate="%{text} after %{x}",
                )
            )
    xaxis = log_axis(title)
    return go.Figure(
        traces, compact(380, xaxis=xaxis, yaxis=gap_axis(table["gap"]), showlegend=True)
    )
