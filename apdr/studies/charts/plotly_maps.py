"""The maps over epsilon and delta, and over the start, in Plotly."""

import math
from typing import Any

import numpy as np
import plotly.graph_objects as go

from apdr.checks import Array
from apdr.plotting import style
from apdr.plotting.traces import compact, plane_axes, set_traces
from apdr.studies.charts.contents import Cells, ForcingMap, StartMap, unfinished_name
from apdr.studies.charts.plotly_curves import customdata, unfinished_marker


def _heatmaps(cells: Cells, label: str, unfinished: str) -> list[go.Heatmap]:
    """The costs, and in red any cells that have none."""
    values = cells.values
    finite = values[np.isfinite(values)]
    grid = {"x": cells.x_edges, "y": cells.y_edges, "hoverinfo": "skip"}
    heatmaps = [
        go.Heatmap(
            z=np.where(np.isfinite(values), values, np.nan),
            colorscale="Viridis",
            zmin=finite.min() if finite.size else 0,
            zmax=max(np.quantile(finite, 0.99), finite.min() + 1) if finite.size else 1,
            colorbar={"title": {"text": label.lower(), "side": "right"}, "thickness": 12},
            showscale=bool(finite.size),
            **grid,
        )
    ]
    if np.isinf(values).any():
        red = {"colorscale": [[0, style.VERMILION], [1, style.VERMILION]], "showscale": False}
        marks = np.where(np.isinf(values), 1, np.nan)
        heatmaps.append(go.Heatmap(z=marks, name=unfinished, showlegend=True, **red, **grid))
    return heatmaps


def _targets(x: Array, y: Array, cost: Array, label: str, names: str) -> go.Scatter:
    """Unseen markers, which take the clicks."""
    return go.Scatter(
        x=x,
        y=y,
        mode="markers",
        marker={"opacity": 0, "size": 4},
        unselected={"marker": {"opacity": 0}},
        customdata=customdata(range(cost.size)),
        text=[f"{label}: {c:g}".replace("inf", "not reached") for c in cost],
        hovertemplate=f"{names} = (%{{x:.3g}}, %{{y:.3g}})<br>%{{text}}<extra></extra>",
        showlegend=False,
    )


def _use_log_colours(heatmap: go.Heatmap) -> None:
    """Colour by the logarithm, so that the dearest cells do not make all others look alike."""
    ticks = [factor * 10**power for power in range(6) for factor in (1, 2, 5)]
    heatmap.update(
        z=np.log10(heatmap.z),
        zmin=math.log10(heatmap.zmin),
        zmax=math.log10(heatmap.zmax),
        colorbar={"tickvals": np.log10(ticks), "ticktext": [f"{tick:,}" for tick in ticks]},
    )


def _bound_traces(points: Array) -> list[go.Scatter]:
    edge = {"x": points[:, 0], "y": points[:, 1], "mode": "lines", "hoverinfo": "skip"}
    return [
        go.Scatter(edge, line={"color": "white", "width": 5}, showlegend=False),
        go.Scatter(edge, line={"color": style.GREEN, "width": 2.5}, name="theorem's bound"),
    ]


def forcing_map(chart: ForcingMap) -> go.Figure:
    """A cell is red if its median run is unfinished, and has a triangle if only some runs are."""
    summary, cells, name = chart.summary, chart.cells, unfinished_name(chart.label)
    epsilon, delta, median = summary["epsilon"], summary["delta"], summary["median"]
    unfinished = summary["unfinished"]
    heatmaps = _heatmaps(cells, chart.label, f"most {name}")
    if heatmaps[0].zmax > 4 * heatmaps[0].zmin > 0:
        _use_log_colours(heatmaps[0])
    targets = _targets(epsilon, delta, median, chart.label, "(ε, δ)")
    targets.text = [
        f"{text}<br>{count:.0f} of {runs:.0f} runs {name}" if count else text
        for text, count, runs in zip(targets.text, unfinished, summary["runs"], strict=True)
    ]
    traces: list[Any] = [*heatmaps, targets]
    some = np.flatnonzero((unfinished > 0) & np.isfinite(median))
    if some.size:
        marker = unfinished_marker(summary, some) | {"line": {"color": "white", "width": 1}}
        look = {"mode": "markers", "marker": marker, "hoverinfo": "skip"}
        traces.append(go.Scatter(look, x=epsilon[some], y=delta[some], name=f"some {name}"))
    if chart.has_bound:
        traces += _bound_traces(chart.bound())
    axes = plane_axes(np.log10(cells.window) if chart.is_logarithmic else cells.window)
    for axis, column, symbol in (("xaxis", "epsilon", "ε"), ("yaxis", "delta", "δ")):
        axes[axis] |= {
            "type": "log" if chart.is_logarithmic else "linear",
            "title": {"text": f"<i>{symbol}</i>"},
            "tickvals": chart.ticks(column),
            "showgrid": False,
        }
    return go.Figure(traces, compact(500, showlegend=True, **axes))


def start_map(chart: StartMap) -> go.Figure:
    """Cost over the plane of starts."""
    cells = chart.cells
    traces: list[Any] = _heatmaps(cells, chart.label, unfinished_name(chart.label))
    traces.append(_targets(chart.x, chart.y, chart.cost, chart.label, "start"))
    if chart.sets is not None:
        halo: dict[str, Any] = {"line": {"color": "white", "width": 5}, "showlegend": False}
        traces += set_traces(*chart.sets, cells.window, fill="none", **halo)
        traces += set_traces(*chart.sets, cells.window, fill="none")
    return go.Figure(traces, compact(500, **plane_axes(cells.window)))
