"""Pieces that the Plotly figures share."""

import html
import math
from typing import Any

import numpy as np
import plotly.graph_objects as go

from apdr.checks import Array
from apdr.plane.shapes import outline
from apdr.plotting import style
from apdr.plotting.gaps import ticks
from apdr.sets.base import ConvexSet
from apdr.sets.line import is_line


def plain(text: str) -> str:
    """A user's text, which Plotly would otherwise read as HTML or as mathematics."""
    return html.escape(text, quote=False).replace("$", "&#36;")


def path(points: Array, name: str, colour: str, **options: Any) -> go.Scatter:
    """Points of the plane, by default joined by a line."""
    defaults = {
        "mode": "lines+markers",
        "line": {"color": colour, "width": 1.5},
        "marker": {"color": colour, "size": 5},
        "hovertemplate": "k = %{customdata}<br>(%{x:.6g}, %{y:.6g})",
        "customdata": np.arange(1, len(points) + 1),
    }
    return go.Scatter(x=points[:, 0], y=points[:, 1], name=name, **(defaults | options))


def set_traces(a: ConvexSet, b: ConvexSet, window: Array, **options: Any) -> list[go.Scatter]:
    """A and B, filled unless they are lines."""
    return [
        go.Scatter(
            dict(zip("xy", outline(convex_set, window).T, strict=True))
            | {"mode": "lines", "name": name, "hoverinfo": "skip"}
            | {"fill": "none" if is_line(convex_set) else "toself"}
            | {"line": {"color": colour, "width": 2}, "fillcolor": style.translucent(colour, 0.18)}
            | options
        )
        for convex_set, name, colour in ((a, "A", style.AZURE), (b, "B", style.ORANGE))
    ]


def plane_axes(window: Array) -> dict[str, Any]:
    """Layout for a view of the plane with equal scales."""
    common = {"zeroline": False, "constrain": "domain"}
    return {
        "xaxis": common | {"range": window[:, 0].tolist()},
        "yaxis": common | {"range": window[:, 1].tolist(), "scaleanchor": "x"},
    }


def gap_axis(*series: Array) -> dict[str, Any]:
    """A logarithmic axis for gaps that were raised to `zero_level`."""
    places, labels = ticks("10<sup>#</sup>", *series)
    low, high = math.log10(places[0]), math.log10(max(np.concatenate(series).max(), places[1]))
    return {
        "type": "log",
        "title": {"text": style.GAP},
        "tickvals": places,
        "ticktext": [label.replace("-", "\N{MINUS SIGN}") for label in labels],
        "range": [low - 0.04 * (high - low), high + 0.06 * (high - low)],
    }


def log_axis(title: str) -> dict[str, Any]:
    """With plain numbers at 1, 3, 10, 30 and so on."""
    places = [factor * 10.0**power for power in range(-3, 6) for factor in (1, 3)]
    return {"type": "log", "title": {"text": title}, "tickvals": places, "tickformat": ",~r"}


def compact(height: int, **layout: Any) -> go.Layout:
    """A layout with thin margins and the legend on top."""
    legend = {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"}
    margin = {"l": 8, "r": 8, "t": 8, "b": 8}
    return go.Layout({"height": height, "margin": margin, "legend": legend} | layout)
