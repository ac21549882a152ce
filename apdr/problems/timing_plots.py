"""Timings of a problem as Plotly figures."""

import math
from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from apdr.plotting import style
from apdr.plotting.traces import compact, log_axis
from apdr.problems.race import Timing
from apdr.solver.methods.catalogue import METHODS

_COLOURS = {entry.label: entry.colour for entry in METHODS.values()}


def curves(series: Sequence[Mapping[float, Timing]], title: str, own: float) -> go.Figure:
    """Time against a setting, for each method. A cross marks a run that did not get there."""
    traces = []
    for timings, dash in zip(series, ("solid", "dash", "dot", "dashdot"), strict=False):
        label = next(iter(timings.values())).label
        colour = _COLOURS.get(label, style.GREY)
        done = [
            1000 * timing.seconds if timing.ending == "done" else None
            for timing in timings.values()
        ]
        traces.append(
            go.Scatter(
                x=list(timings),
                y=done,
                name=label,
                mode="lines+markers",
                line={"color": colour, "dash": dash},
                marker={"size": 8},
                hovertemplate="%{y:.3g} ms at %{x}",
            )
        )
        if unfinished := {x: timing for x, timing in timings.items() if timing.ending != "done"}:
            traces.append(
                go.Scatter(
                    x=list(unfinished),
                    y=[1000 * timing.seconds for timing in unfinished.values()],
                    name=f"{label} did not get there",
                    mode="markers",
                    marker={"symbol": "x", "color": style.VERMILION, "size": 10},
                    text=[timing.ending for timing in unfinished.values()],
                    hovertemplate="%{text} at %{x}",
                )
            )
    xaxis = log_axis(title) | {"tickvals": list(series[0])}
    times = [timing.seconds for timings in series for timing in timings.values()]
    yaxis = log_axis("milliseconds")
    if max(times) < 10 * min(times):
        yaxis = {"title": yaxis["title"], "rangemode": "tozero"}
    figure = go.Figure(traces, compact(320, xaxis=xaxis, yaxis=yaxis))
    line = {"color": style.GREY, "width": 1, "dash": "dot"}
    figure.add_shape(type="line", x0=own, x1=own, yref="paper", y0=0, y1=1, line=line)
    place = {"x": math.log10(own), "y": 1, "yref": "paper", "yanchor": "top", "xanchor": "right"}
    return figure.add_annotation(place, text="yours ", showarrow=False)
