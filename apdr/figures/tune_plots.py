"""The studies as Plotly figures. Traces that can be clicked carry a table row as customdata."""

import math
from typing import Any

import numpy as np
import plotly.graph_objects as go

from apdr.checks import Array
from apdr.plotting import style
from apdr.plotting.gaps import zero_level
from apdr.plotting.traces import compact, gap_axis, log_axis, plane_axes, set_traces
from apdr.sets.base import ConvexSet
from apdr.solver.methods.catalogue import METHODS
from apdr.studies.grids import Columns


def _rows(rows: Any) -> list[list[int]]:
    return [[int(row)] for row in rows]


def _unfinished_name(label: str) -> str:
    return "never got there" if label.startswith("First") else "hit the budget"


def _unfinished_marker(summary: Columns, rows: Any) -> dict[str, Any]:
    """Triangles that grow with the share of these rows' runs that have no cost."""
    share = summary["unfinished"][rows] / summary["runs"][rows]
    return {"symbol": "triangle-up", "color": style.VERMILION, "opacity": 1, "size": 8 + 8 * share}


def sweep(
    summary: Columns, label: str, bound: float | None, exact: tuple[float, str] | None
) -> go.Figure:
    """Median and spread against epsilon. Unfinished runs are drawn above all finished ones.

    `bound` is the theorem's, if it applies. `exact` is exact DR's median and what that counts.
    A mark of unfinished runs carries its row plus the number of rows, to tell it from the median.
    """
    rows = np.flatnonzero(summary["epsilon"] > 0)
    epsilon, median = summary["epsilon"][rows], summary["median"][rows]
    heights = np.concatenate((median, summary["p90"][rows], exact[:1] if exact else []))
    highest = heights[np.isfinite(heights)].max(initial=0) or 1.0
    if highest > 8 * median.min() > 0:  # the dearest runs would flatten the rest of the curve
        floor, ceiling = 1, 1.4 * highest
        yaxis = log_axis(label.lower())
    else:
        floor, ceiling = 0, 1.12 * highest
        yaxis = {"title": {"text": label.lower()}, "range": [0, 1.06 * ceiling]}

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
        traces.append(
            go.Scatter(
                x=summary["epsilon"][unfinished],
                y=np.full(unfinished.size, ceiling),
                name=_unfinished_name(label),
                mode="markers",
                marker=_unfinished_marker(summary, unfinished),
                customdata=_rows(unfinished + len(summary["epsilon"])),
                text=[
                    f"{summary['unfinished'][i]} of {summary['runs'][i]} runs" for i in unfinished
                ],
                hovertemplate="ε = %{x}<br>%{text}",
            )
        )
    if exact is not None and math.isfinite(exact[0]):
        line = {"color": METHODS["dr"].colour, "dash": METHODS["dr"].dash}
        ends = {"x": epsilon[[0, -1]], "y": [exact[0]] * 2}
        traces.append(go.Scatter(ends, name=exact[1], mode="lines", line=line, hoverinfo="name"))
    title = {"text": "<i>ε</i> = <i>δ</i>"}
    ticks = [0.001, 0.01, 0.1, bound or 0.3, 1, epsilon[-1]]
    xaxis = {"type": "log", "title": title, "tickvals": ticks, "tickangle": 0}
    figure = go.Figure(traces, compact(390, xaxis=xaxis, yaxis=yaxis))
    if bound is not None:
        edge = {"type": "line", "x0": bound, "x1": bound, "yref": "paper", "y0": 0, "y1": 1}
        figure.add_shape(edge, line={"color": style.GREEN, "width": 2})
        place = {"x": math.log10(bound), "y": 0.93, "yref": "paper"}
        look = {"xanchor": "right", "yanchor": "top", "font": {"color": style.GREEN}}
        figure.add_annotation(place | look, text="theorem's bound ", showarrow=False)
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
        name = _unfinished_name(label)
        red = {"colorscale": [[0, style.VERMILION], [1, style.VERMILION]], "showscale": False}
        unfinished = np.where(np.isfinite(cells), np.nan, 1)
        traces.insert(1, go.Heatmap(z=unfinished, name=name, showlegend=True, **red, **grid))
    return traces


def _log_edges(values: Array) -> Array:
    """The edges of cells around increasing values, on a logarithmic axis."""
    between = np.sqrt(values[:-1] * values[1:])
    return np.array([values[0] ** 2 / between[0], *between, values[-1] ** 2 / between[-1]])


def _use_log_colours(heatmap: go.Heatmap) -> None:
    """Colour by the logarithm, so that the dearest cells do not make all others look alike."""
    ticks = [factor * 10**power for power in range(6) for factor in (1, 2, 5)]
    heatmap.update(
        z=np.log10(heatmap.z),
        zmin=math.log10(heatmap.zmin),
        zmax=math.log10(heatmap.zmax),
        colorbar={"tickvals": np.log10(ticks), "ticktext": [f"{tick:,}" for tick in ticks]},
    )


def _theorem_traces(least: float) -> list[go.Scatter]:
    """The line epsilon + delta = 1/2, which logarithmic axes bend, down to `least` of either."""
    half = np.geomspace(least, 0.25, 30)
    epsilon = np.concatenate((half, 0.5 - half[::-1]))
    edge = {"x": epsilon, "y": 0.5 - epsilon, "mode": "lines", "hoverinfo": "skip"}
    return [
        go.Scatter(edge, line={"color": "white", "width": 5}, showlegend=False),
        go.Scatter(edge, line={"color": style.GREEN, "width": 2.5}, name="theorem's bound"),
    ]


def epsilon_delta(summary: Columns, label: str, *, theorem: bool) -> go.Figure:
    """Median cost over epsilon and delta, on logarithmic axes, with the bound if it applies.

    A cell is red if its median run is unfinished, and has a triangle if only some of its runs are.
    """
    epsilon, delta, median = summary["epsilon"], summary["delta"], summary["median"]
    unfinished, name = summary["unfinished"], _unfinished_name(label)
    traces = _heatmap_traces(epsilon, delta, median, label, "(ε, δ)")
    *heatmaps, targets = traces
    edges = _log_edges(np.unique(epsilon))
    for heatmap in heatmaps:
        heatmap.update(x=edges, y=edges, name=f"most {name}")
    if heatmaps[0].zmax > 4 * heatmaps[0].zmin > 0:
        _use_log_colours(heatmaps[0])
    targets.text = [
        f"{text}<br>{count} of {runs} runs {name}" if count else text
        for text, count, runs in zip(targets.text, unfinished, summary["runs"], strict=True)
    ]
    some = np.flatnonzero((unfinished > 0) & np.isfinite(median))
    if some.size:
        marker = _unfinished_marker(summary, some) | {"line": {"color": "white", "width": 1}}
        look = {"mode": "markers", "marker": marker, "hoverinfo": "skip"}
        traces.append(go.Scatter(look, x=epsilon[some], y=delta[some], name=f"some {name}"))
    if theorem:
        traces += _theorem_traces(edges[0])
    axes = plane_axes(np.log10([[edges[0]] * 2, [edges[-1]] * 2]))
    for axis, symbol in (("xaxis", "ε"), ("yaxis", "δ")):
        ticks = {"tickvals": [0.05, 0.2, 0.5, 2, 5], "showgrid": False}
        axes[axis] |= {"type": "log", "title": {"text": f"<i>{symbol}</i>"}} | ticks
    return go.Figure(traces, compact(500, showlegend=True, **axes))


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
    for method, entry in METHODS.items():
        rows = np.flatnonzero(table["method"] == method)
        if rows.size and table[against][rows[-1]] > 0:
            traces.append(
                go.Scatter(
                    x=np.maximum(table[against][rows], 1),
                    y=np.maximum(table["gap"][rows], floor),
                    name=entry.label,
                    mode="lines+markers",
                    line={"color": entry.colour, "dash": entry.dash, "width": 2},
                    marker={"size": 4 if rows.size < 100 else 1},
                    customdata=_rows(rows),
                    text=[f"{gap:.3g}" for gap in table["gap"][rows]],
                    hovertemplate="%{text} after %{x}",
                )
            )
    axes = {"xaxis": log_axis(title), "yaxis": gap_axis(table["gap"])}
    return go.Figure(traces, compact(380, showlegend=True, **axes))
