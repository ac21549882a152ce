"""A sweep, a race and a profile in pgfplots. Dashes and marks tell curves apart, never colour."""

import math

import numpy as np

from apdr.checks import Array
from apdr.plotting import gaps
from apdr.plotting.tex import addplot, escape
from apdr.studies.charts.contents import WORK, Race, Sweep, method_label, unfinished_name
from apdr.studies.charts.performance import Profile

LEGEND = (
    "legend cell align=left, "
    "legend style={at={(1.03,1)}, anchor=north west, draw=none, font=\\small}"
)
_DASHES = (
    *("solid", "dashed", "densely dotted", "dashdotted"),
    *("dash pattern=on 8pt off 3pt", "dashdotdotted"),
)
_MARKS = ("*", "square", "triangle*", "o", "x", "diamond*", "triangle")
_MARKS_ON_A_CURVE = 5
_STEPS = 400  # along a curve, which is finer than print shows


def listed(name: str, ticks: list[float]) -> str:
    """The options that put plain numbers at these places of axis "x" or "y"."""
    places = ",".join(f"{tick:g}" for tick in dict.fromkeys(ticks))
    return f"{name}tick={{{places}}}, {name}ticklabels={{{places}}}"


def _axis(options: list[str], plots: list[str]) -> list[str]:
    first = r"\begin{axis}[scale only axis, width=8.5cm, height=5.5cm, xmode=log,"
    return [first, *(f"  {option}," for option in options), f"  {LEGEND}]", *plots, r"\end{axis}"]


def _curve(place: int, count: int, points: Array, name: str, *, steps: bool = False) -> str:
    """One of `count` curves. Its marks are staggered, so that they show where curves coincide."""
    along = np.log(points[:, 0])
    grid = np.linspace(along[0], along[-1], _STEPS)
    if len(points) > _STEPS:
        points = points[np.unique([0, *np.searchsorted(along, grid, "right") - 1])]
        along = np.log(points[:, 0])
    shares = (np.arange(_MARKS_ON_A_CURVE) + (place + 0.5) / count) / _MARKS_ON_A_CURVE
    wanted = along[0] + shares * (along[-1] - along[0])
    marked = points[np.searchsorted(along, wanted, "right") - 1]
    if steps:
        marked[:, 0] = np.exp(wanted)
    line = f"thick, {_DASHES[place % len(_DASHES)]}"
    mark = f"mark={_MARKS[place % len(_MARKS)]}, mark options={{solid, thin}}"
    return "\n".join(
        (
            addplot(f"{line}, {'const plot, ' if steps else ''}forget plot", points),
            addplot(f"only marks, {mark}, forget plot", np.unique(marked, axis=0)),
            f"  \\addlegendimage{{{line}, {mark}}}\\addlegendentry{{{{}}{escape(name)}}}",
        )
    )


def profile(chart: Profile) -> list[str]:
    """The axis of a performance profile."""
    options = [
        f"xmin=1, xmax={chart.widest:.6g}, ymin=-0.02, ymax=1.02",
        listed("x", chart.ticks),
        f"xlabel={{$\\tau$: {chart.label}, over the best variant's}}",
        r"ylabel={share of runs finished within $\tau$}",
    ]
    plots = [
        _curve(place, len(chart.ratios), chart.corners(variant), variant, steps=True)
        for place, variant in enumerate(chart.ratios)
    ]
    return _axis(options, plots)


def race(chart: Race) -> list[str]:
    """The axis of the gap against work."""
    places, labels = gaps.ticks("$10^{#}$", chart.table["gap"], nearly=r"$\approx 0$")
    options = [
        f"ymode=log, ymin={places[0]:g}, ymax={places[-1]:g}, enlarge y limits=0.04",
        f"ytick={{{','.join(f'{p:g}' for p in places)}}}, yticklabels={{{','.join(labels)}}}",
        f"xmin=0.9, xmax={max(1.2 * chart.table[chart.work].max(), 10):g}",
        f"xlabel={{{WORK[chart.work]}}}, ylabel={{$\\|y_A - y_B\\|$}}",
    ]
    plots = [
        _curve(place, len(chart.drawn), chart.points(rows), method_label(method))
        for place, (method, rows) in enumerate(chart.drawn.items())
    ]
    return _axis(options, plots)


def sweep(chart: Sweep) -> list[str]:
    """The axis of the cost against epsilon."""
    summary, rows, (floor, ceiling) = chart.summary, chart.rows, chart.heights
    epsilon, median = summary["epsilon"][rows], summary["median"][rows]
    left, right = min(epsilon[0], chart.bound or np.inf), max(epsilon[-1], chart.bound or 0)
    top = 1.25 * ceiling if floor else 1.06 * ceiling
    if floor:
        floor = max(summary["p10"][rows].min() / 1.5, floor)
    follows = chart.delta is None
    title = (
        r"$\varepsilon = \delta$" if follows else rf"$\varepsilon$, with $\delta$ = {chart.delta:g}"
    )
    options = [
        f"xmin={left / 1.3:g}, xmax={1.3 * right:g}, ymin={floor:g}, ymax={top:g}, axis on top",
        listed("x", chart.ticks),
        f"xlabel={{{title}}}, ylabel={{{chart.label.lower()}}}",
        *(["ymode=log, log ticks with fixed point"] if floor else []),
    ]
    plots = [
        addplot("draw=none, fill=black!12, area legend", chart.band("p10", "p90"), r"10--90\%"),
        addplot("draw=none, fill=black!30, area legend", chart.band("p25", "p75"), r"25--75\%"),
    ]
    if np.isfinite(median).any():
        look = "thick, mark=*, mark size=1.5pt, unbounded coords=jump"
        plots.append(addplot(look, np.column_stack((epsilon, median)), "median"))
    if (unfinished := epsilon[summary["unfinished"][rows] > 0]).size:
        marks = np.column_stack((unfinished, np.full(unfinished.size, ceiling)))
        name = f"some {unfinished_name(chart.label)}"
        plots.append(addplot("only marks, mark=triangle*, mark size=2.5pt", marks, name))
    if chart.exact is not None and math.isfinite(chart.exact[0]):
        height, name = chart.exact
        ends = np.array([[epsilon[0], height], [epsilon[-1], height]])
        plots.append(addplot("thick, dashed", ends, escape(name)))
    if chart.bound is not None:
        ends = np.array([[chart.bound, floor], [chart.bound, top]])
        plots.append(addplot("thick, densely dotted", ends, "theorem's bound"))
    return _axis(options, plots)
