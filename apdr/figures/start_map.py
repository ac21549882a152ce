"""The map of starts in a picture, in the colours of the canvas's drawing/map.js."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import FuncNorm, LinearSegmentedColormap

from apdr.checks import Array
from apdr.plotting import style
from apdr.scene.model import Scene
from apdr.solver.batch.result import BatchResult
from apdr.studies.scene_costs import grid_of_starts, map_solver
from apdr.studies.scene_sweeps import is_vectorised, within_budgets
from apdr.studies.summary import COSTS

_TONE = (84 / 255, 138 / 255, 140 / 255)
_COLOURS = LinearSegmentedColormap.from_list("cost", [(*_TONE, 0.03), (*_TONE, 0.6)])
_VECTORISED_COLUMNS, _LOOPED_COLUMNS = 320, 24
_OUTLIERS = 0.02


def _unfinished_label(scene: Scene, runs: BatchResult) -> str:
    """A run that only the map's smaller budget stopped may well finish, so that budget is named."""
    budgets = within_budgets(scene)
    # Any other unfinished run was seen to cycle.
    spent = (runs.iterations >= budgets.max_iterations) | (
        runs.oracle_calls >= budgets.max_oracle_calls
    )
    iterations = runs.iterations[spent & ~runs.finished]
    calls = runs.oracle_calls[spent & ~runs.finished]
    if ((iterations >= scene.max_iterations) | (calls >= scene.max_oracle_calls)).all():
        return "does not finish"
    passed = []
    if iterations.max() >= budgets.max_iterations:
        passed.append(f"{budgets.max_iterations:,} iterations")
    if iterations.min() < budgets.max_iterations:
        passed.append(f"{budgets.max_oracle_calls:,} oracle calls")
    return "over the map's limit of\n" + "\nor ".join(passed)


def paint_start_map(axes: Axes, scene: Scene, window: Array, cost: str) -> None:
    """Behind all else, with a colour scale. `cost` is "oracle_calls" or "iterations"."""
    columns = _VECTORISED_COLUMNS if is_vectorised(scene) else _LOOPED_COLUMNS
    width, height = window[1] - window[0]
    rows = int(np.clip(math.ceil(columns * height / width), 2, columns))
    runs = map_solver(scene)(grid_of_starts(window, columns, rows))
    if not runs.oracle_calls[runs.finished].any():
        cost = "iterations"
    finished = runs.finished.reshape(rows, columns)
    values = np.where(finished, getattr(runs, cost).reshape(rows, columns), 0)
    extent = (window[0, 0], window[1, 0], window[0, 1], window[1, 1])
    if finished.any():
        low, median, high = np.quantile(values[finished], [_OUTLIERS, 0.5, 1 - _OUTLIERS]).round()
        median = max(median, low + 1)
        ticks, shares = [low, median, max(high, median + 1)], [0, 0.5, 1]
        to_share = (lambda v: np.interp(v, ticks, shares), lambda s: np.interp(s, shares, ticks))
        norm = FuncNorm(to_share, ticks[0], ticks[-1])
        image = axes.imshow(values, _COLOURS, norm, extent=extent, zorder=0, gid="start-map")
        label = f"{COSTS[cost]} from each start"
        scale = axes.figure.colorbar(image, ax=axes, label=label, shrink=0.6, pad=0.02)
        numbers = [f"{tick:,.0f}" for tick in ticks]
        if values.max() > ticks[-1]:
            numbers[-1] = f"≥ {numbers[-1]}"
        scale.set_ticks(ticks, labels=numbers)
    if not finished.all():
        marked = axes.contourf(
            ~finished, [0.5, 1.5], colors="none", hatches=["////"], extent=extent, origin="upper"
        )
        marked.set(edgecolor=style.VERMILION, linewidth=0, zorder=0)
        label = _unfinished_label(scene, runs)
        axes.fill([], [], label=label, hatch="////", fc="none", ec=style.VERMILION, lw=0)
