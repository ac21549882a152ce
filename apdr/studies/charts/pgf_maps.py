"""The two maps in pgfplots, in a few greys that a key names. Unfinished runs are hatched.

The cells are plain rectangles under the axis, since a matrix plot would exhaust TeX's memory.
"""

import math
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.plane.shapes import outline
from apdr.plotting import tex
from apdr.plotting.tex import addplot
from apdr.studies.charts.contents import Cells, ForcingMap, StartMap, unfinished_name
from apdr.studies.charts.pgf_curves import LEGEND, listed

MOST_CELLS = 128  # along a side
_SIDE = 7.5  # cm
_GREYS = (6, 20, 35, 51, 68, 86)  # per cent of black
_HATCHED = "north east lines"
_HATCHING = rf"\pgfsetfillpattern{{{_HATCHED}}}{{black}}"
_CASING = "white, line width=3pt, forget plot"


def stride(cells: Cells) -> int:
    """One row and one column in this many are drawn."""
    return math.ceil(max(cells.values.shape) / MOST_CELLS)


def _classes(values: Array, label: str, unfinished: str) -> tuple[Array, list[str]]:
    """Each cell's fill, or "" for none, and the key. The greys are about equally common."""
    fills = np.full(values.shape, "", object)
    key = [f"  \\addlegendimage{{empty legend}}\\addlegendentry{{{label.lower()}}}"]

    def add(chosen: NDArray[np.bool_], fill: str, name: str) -> None:
        fills[chosen] = fill
        look = f"pattern={fill}" if fill == _HATCHED else f"fill={fill}"
        key.append(f"  \\addlegendimage{{area legend, {look}}}\\addlegendentry{{{name}}}")

    finite = values[np.isfinite(values)]
    if finite.size:
        shares = np.arange(1, len(_GREYS) + 1) / len(_GREYS)
        tops = np.unique(np.quantile(finite, shares, method="inverted_cdf"))
        greys = np.linspace(0, len(_GREYS) - 1, tops.size).round().astype(int)
        for below, top, grey in zip([-np.inf, *tops], tops, greys, strict=False):
            chosen = (values > below) & (values <= top)
            least = values[chosen].min()
            name = f"{top:,.0f}" if least == top else f"{least:,.0f}--{top:,.0f}"
            add(chosen, f"black!{_GREYS[grey]}", name)
    if np.isinf(values).any():
        add(np.isinf(values), _HATCHED, unfinished)
    return fills, key


def _rectangles(fills: Array, xs: Array, ys: Array) -> list[str]:
    """One for each stretch of equal cells in a row. A grey's are one path, and so show no seams."""
    paths: dict[str, list[str]] = {}
    for row, bottom, top in zip(fills.tolist(), ys, ys[1:], strict=False):
        first = 0
        for fill, stretch in groupby(row):
            stop = first + len(list(stretch))
            corners = f"{{{xs[first]:.3f}}}{{{bottom:.3f}}}{{{xs[stop]:.3f}}}{{{top:.3f}}}"
            paths.setdefault(fill, []).append(rf"\cell{corners}")
            first = stop
    lines = [
        r"\def\cell#1#2#3#4{\pgfpathrectanglecorners{\pgfqpoint{#1cm}{#2cm}}{\pgfqpoint{#3cm}{#4cm}}}"
    ]
    for fill, cells in paths.items():
        if fill:
            paint = _HATCHING if fill == _HATCHED else rf"\pgfsetfillcolor{{{fill}}}"
            lines += [r"\begin{pgfscope}", paint, *cells, r"\pgfusepath{fill}\end{pgfscope}"]
    return lines


def _map(
    cells: Cells, label: str, unfinished: str, options: list[str], plots: list[str], *, log: bool
) -> list[str]:
    step = stride(cells)
    fills, key = _classes(cells.values[::step, ::step], label, unfinished)
    edges = [np.append(each[:-1:step], each[-1]) for each in (cells.x_edges, cells.y_edges)]
    xs, ys = (np.log(each / each[0]) if log else each - each[0] for each in edges)
    scale = _SIDE / max(xs[-1], ys[-1])
    xs, ys = (each * max(scale, 1 / each[-1]) for each in (xs, ys))  # no side is under 1 cm
    xs, ys = xs.round(9), ys.round(9)  # so that a table's last digits decide no printed one
    (left, bottom), (right, top) = cells.window
    return [
        *_rectangles(fills, xs, ys),
        f"\\begin{{axis}}[scale only axis, width={xs[-1]:.3f}cm, height={ys[-1]:.3f}cm,",
        f"  xmin={left:.10g}, xmax={right:.10g}, ymin={bottom:.10g}, ymax={top:.10g},",
        *(f"  {option}," for option in options),
        f"  tick align=outside, tick pos=left, {LEGEND}]",
        *key,
        # pgfplots ignores the limits of an axis that has no plot.
        addplot("draw=none, forget plot", cells.window),
        *plots,
        r"\end{axis}",
    ]


def forcing_map(chart: ForcingMap) -> list[str]:
    """The cells and the axis of the map over epsilon and delta."""
    summary, name, plots = chart.summary, unfinished_name(chart.label), []
    some = (summary["unfinished"] > 0) & np.isfinite(summary["median"])
    if some.any():
        look = "only marks, mark=triangle*, mark size=3pt, mark options={fill=white}"
        points = np.column_stack((summary["epsilon"], summary["delta"]))[some]
        plots.append(addplot(look, points, f"some {name}"))
    if chart.has_bound:
        plots += [
            addplot(_CASING, chart.bound()),
            addplot("thick", chart.bound(), "theorem's bound"),
        ]
    options = [
        r"xlabel={$\varepsilon$}, ylabel={$\delta$}",
        listed("x", chart.ticks("epsilon")),
        listed("y", chart.ticks("delta")),
        *(["xmode=log, ymode=log"] if chart.is_logarithmic else []),
    ]
    label = f"median {chart.label}"
    return _map(chart.cells, label, f"most {name}", options, plots, log=chart.is_logarithmic)


def start_map(chart: StartMap) -> list[str]:
    """The cells and the axis of the map of starts, with the outlines of the sets."""
    cells, plots = chart.cells, []
    origin = tex.origin(cells.window)
    for convex_set, name, dash in zip(chart.sets or (), "AB", ("solid", "dashed"), strict=False):
        edge = outline(convex_set, cells.window) - origin
        plots += [addplot(_CASING, edge), addplot(f"thick, {dash}", edge, f"${name}$")]
    options = [
        f"{axis}label={{$x_{i + 1}{f' {-origin[i]:+.15g}' if origin[i] else ''}$}}"
        for i, axis in enumerate("xy")
    ]
    moved = Cells(cells.x_edges - origin[0], cells.y_edges - origin[1], cells.values)
    return _map(moved, chart.label, unfinished_name(chart.label), options, plots, log=False)
