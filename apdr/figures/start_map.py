"""The map of starts in a picture, in the colours of the canvas's drawing/map.js."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import FuncNorm, LinearSegmentedColormap

from apdr.checks import Array
from apdr.figures import style
from apdr.scene.model import Scene
from apdr.studies.scene_costs import grid_of_starts, is_vectorised, map_part
from apdr.studies.summary import COSTS

_TONE = (84 / 255, 138 / 255, 140 / 255)
_COLOURS = LinearSegmentedColormap.from_list("cost", [(*_TONE, 0.03), (*_TONE, 0.6)])
_VECTORISED_COLUMNS, _LOOPED_COLUMNS = 320, 24
_OUTLIERS = 0.02


def _costs(scene: Scene, window: Array) -> Array:
    """Iterations and oracle calls, as an image with two channels."""
    columns = _VECTORISED_COLUMNS if is_vectorised(scene) else _LOOPED_COLUMNS
    width, height = window[1] - window[0]
    rows = min(math.ceil(columns * height / width), columns)
    starts, costs = grid_of_starts(window, columns, rows), np.empty((0, 2))
    while len(costs) < len(starts):
        costs = np.vstack((costs, map_part(scene, starts[len(costs) :])))
    return costs.reshape(rows, columns, 2)


def paint_start_map(axes: Axes, scene: Scene, window: Array, cost: str) -> None:
    """Behind all else, with a colour scale. `cost` is "oracle_calls" or "iterations"."""
    iterations, calls = np.moveaxis(_costs(scene, window), -1, 0)
    if not calls.any():
        cost = "iterations"
    values, finished = (iterations if cost == "iterations" else calls), iterations > 0
    extent = (window[0, 0], window[1, 0], window[0, 1], window[1, 1])
    if finished.any():
        low, median, high = np.quantile(values[finished], [_OUTLIERS, 0.5, 1 - _OUTLIERS]).round()
        median = max(median, low + 1)
        ticks, shares = [low, median, max(high, median + 1)], [0, 0.5, 1]
        to_share = (lambda v: np.interp(v, ticks, shares), lambda s: np.interp(s, shares, ticks))
        norm = FuncNorm(to_share, ticks[0], ticks[-1])
        masked = np.ma.masked_where(~finished, values)
        image = axes.imshow(masked, _COLOURS, norm, extent=extent, zorder=0, gid="start-map")
        label = f"{COSTS[cost]} from each start"
        axes.figure.colorbar(image, ax=axes, ticks=ticks, label=label, shrink=0.6, pad=0.02)
    if not finished.all():
        marked = axes.contourf(
            ~finished, [0.5, 1.5], colors="none", hatches=["////"], extent=extent, origin="upper"
        )
        marked.set(edgecolor=style.VERMILION, linewidth=0, zorder=0)
        axes.fill(
            [], [], label="does not finish", hatch="////", fc="none", ec=style.VERMILION, lw=0
        )
