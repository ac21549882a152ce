"""A run as an animated Plotly figure."""

import html
from typing import Any

import numpy as np
import plotly.graph_objects as go

from apdr.checks import Array
from apdr.figures.paths import corners
from apdr.plane.projection import WHOLE_PLANE, Projection
from apdr.plane.shapes import outline, window
from apdr.plotting import style
from apdr.plotting.gaps import curves
from apdr.plotting.traces import gap_axis, path, plain, plane_axes, set_traces
from apdr.solver.methods.catalogue import path_kind
from apdr.solver.result import Decision, Result
from apdr.wording import counted

_MAX_FRAMES = 500


def _run_traces(result: Result) -> list[go.Scatter]:
    """The method's path, and the points that it finds in the sets."""
    kind = path_kind(result.method)
    diamond = {"color": style.CRIMSON, "size": 7, "symbol": "diamond"}
    no_hover = {"hoverinfo": "skip", "hovertemplate": None}
    if kind == "shadow":
        bold = {"color": style.CRIMSON, "width": 3}
        casing = {"mode": "lines", "line": {"color": "white", "width": 6}, "showlegend": False}
        return [
            path(result.x, style.X, style.GREY),
            path(result.y_a, "", "white", **no_hover, **casing),
            path(result.y_a, f"shadow {style.Y_A}", style.CRIMSON, marker=diamond, line=bold),
        ]
    if kind == "zigzag":
        line = path(corners(result), "path", style.GREY, mode="lines", **no_hover)
        name_of_b = f"{style.Y_B} = {style.NEXT_X}"
    else:
        line, name_of_b = path(result.x, style.X, style.GREY), style.Y_B
    square = {"color": style.ORANGE, "size": 6, "symbol": "square"}
    return [
        line,
        path(result.y_a, style.Y_A, style.CRIMSON, mode="markers", marker=diamond),
        path(result.y_b, name_of_b, style.ORANGE, mode="markers", marker=square),
    ]


def _playhead(result: Result, connector: dict[str, Any]) -> go.Scatter:
    """Large marks on one iteration's points, joined where each is found from the one before."""
    marker = {
        "size": 13,
        "color": [style.INK, style.CRIMSON, style.ORANGE],
        "symbol": ["circle", "diamond", "square"],
    }
    mode = "markers" if path_kind(result.method) == "direct" else "lines+markers"
    line = {"color": style.INK, "dash": "dot"}
    return go.Scatter(connector, mode=mode, marker=marker, line=line, showlegend=False)


def _moving_traces(result: Result, i: int, gaps: Array) -> list[dict[str, Any]]:
    """The only traces that a frame changes. Repeating the others would cost megabytes."""
    connector = np.array([result.x[i], result.y_a[i], result.y_b[i]])
    if path_kind(result.method) == "shadow":
        connector = connector[:2]
    return [
        {"type": "scatter", "x": connector[:, 0].tolist(), "y": connector[:, 1].tolist()},
        {"type": "scatter", "x": [i + 1], "y": [float(gaps[i, 1])]},
    ]


def _animate_arguments(frames: list[str] | list[None] | None, milliseconds: int) -> list[Any]:
    timing = {"frame": {"duration": milliseconds, "redraw": False}, "transition": {"duration": 0}}
    return [frames, timing | {"mode": "immediate", "fromcurrent": True}]


def _notice(result: Result, flat: Result) -> str:
    """That the picture is a projection, and what it leaves out."""
    lines = [
        f"A projection from {counted(result.x[0].size, 'dimension')} onto a plane: "
        "outlines can overlap where the sets do not."
    ]
    for name, s, image in (("A", result.a, flat.a), ("B", result.b, flat.b)):
        if image is WHOLE_PLANE:
            kind = html.escape(type(s).__name__)
            lines.append(f"{name} ({kind}) has no outline here, and is not drawn.")
    return "<br>".join(lines)


def animation(result: Result, title: str = "") -> go.Figure:
    """The plane beside the gap plot, with one playhead for both."""
    count, notice = len(result.x), None
    if count < result.iterations and not isinstance(result, Decision):
        raise ValueError("result holds only its last iterate: solve with trace=True")
    if result.x.shape[1:] != (2,):
        flat = Projection.of(result).flatten(result)
        result, notice = flat, _notice(result, flat)
    view, gaps = window(result), curves(result.gaps)[0]
    traces = set_traces(result.a, result.b, view)
    traces = [t for t, s in zip(traces, (result.a, result.b), strict=True) if s is not WHOLE_PLANE]
    if result.separator is not None:
        line = {"color": style.VERMILION, "dash": "dash"}
        edge = outline(result.separator, view)[:2]
        traces.append(path(edge, "separator", style.VERMILION, mode="lines", line=line))
    right = {"xaxis": "x2", "yaxis": "y2", "showlegend": False}
    hover = {"customdata": result.gaps, "hovertemplate": "k = %{x}<br>%{customdata:.4g}"}
    connector, head = _moving_traces(result, 0, gaps)
    traces += [
        *_run_traces(result),
        path(gaps, "gap", style.GREY, **right, **hover),
        _playhead(result, connector),
        go.Scatter(head, mode="markers", marker={"size": 13, "color": style.INK}, **right),
    ]
    shown = np.unique(np.linspace(0, count - 1, _MAX_FRAMES).round().astype(int))
    moving = [len(traces) - 2, len(traces) - 1]
    frames = [
        {"name": f"{i + 1}", "data": _moving_traces(result, i, gaps), "traces": moving}
        for i in shown
    ]
    pace = int(np.clip(12_000 / len(frames), 30, 400))
    axes = plane_axes(view)
    buttons = [
        {"label": "Play", "method": "animate", "args": _animate_arguments(None, pace)},
        {"label": "Pause", "method": "animate", "args": _animate_arguments([None], 0)},
    ]
    steps = [
        {"label": f"{i + 1}", "method": "animate", "args": _animate_arguments([f"{i + 1}"], 0)}
        for i in shown
    ]
    layout = {
        "template": "plotly_white",
        "height": 620,
        "title": {"text": plain(title)},
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        "xaxis": axes["xaxis"] | {"domain": [0, 0.56]},
        "yaxis": axes["yaxis"],
        "xaxis2": {"domain": [0.66, 1], "anchor": "y2", "title": {"text": style.ITERATION}},
        "yaxis2": gap_axis(result.gaps) | {"anchor": "x2"},
        "updatemenus": [
            {"type": "buttons", "direction": "left", "buttons": buttons}
            | {"x": 0, "xanchor": "left", "y": -0.2, "yanchor": "top"}
        ],
        "sliders": [
            {"steps": steps, "x": 0.16, "len": 0.84, "y": -0.12, "currentvalue": {"prefix": "k = "}}
        ],
    }
    figure = go.Figure(traces, layout, frames)
    if notice:
        figure.update_layout(title_subtitle_text=notice, title_y=0.95, margin_t=130)
        figure.update_layout(title_text=figure.layout.title.text or "A projection of the run")
    return figure
