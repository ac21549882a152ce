"""A run as an SVG or PNG picture. Matplotlib draws it, so no browser is needed."""

import io
import textwrap
import threading
import warnings
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from apdr.figures import style
from apdr.figures.gaps import ticks, zero_level
from apdr.plane.shapes import outline, window
from apdr.solver.result import Result

_ONE_AT_A_TIME = threading.Lock()  # Matplotlib's settings and maths parser are shared
_SETTINGS: Any = {"svg.fonttype": "none", "svg.hashsalt": "apdr", "text.usetex": False}


def _plane(axes: Axes, result: Result) -> None:
    view = window(result)
    for convex_set, name, colour in ((result.a, "A", style.BLUE), (result.b, "B", style.ORANGE)):
        edge = outline(convex_set, view).T
        axes.fill(*edge, facecolor=(colour, 0.18), edgecolor=colour, label=f"${name}$")
    axes.plot(*result.x.T, "o-", color=style.INK, ms=2.5, lw=0.9, label="$x^k$")
    axes.plot(*result.y_a.T, "D", color=style.BLUE, ms=3, label="$y_A^k$")
    axes.plot(*result.x[0], "o", color=style.INK, mfc="white", ms=7, label="start")
    if result.point is not None:
        axes.plot(*result.point, "*", color=style.GREEN, ms=11, label="common point")
    if result.separator is not None:
        line = outline(result.separator, view)[:2].T
        axes.plot(*line, "--", color=style.VERMILION, lw=1.2, label="separator")
        axes.plot(*np.transpose(result.nearest), "o-", color=style.VERMILION, ms=4, lw=1.2)
    axes.set(xlim=view[:, 0], ylim=view[:, 1], aspect="equal")


def _gaps(axes: Axes, result: Result) -> None:
    gaps = np.maximum(result.gaps, zero_level(result.gaps))
    axes.semilogy(np.arange(1, len(gaps) + 1), gaps, "o-", color=style.INK, ms=2.5, lw=0.9)
    axes.set_yticks(*ticks("$10^{#}$", result.gaps))
    axes.minorticks_off()
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.set(xlabel="iteration $k$", ylabel=r"$\|y_A^k - y_B^k\|$")
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)


def picture(result: Result, title: str, file_format: str) -> bytes:
    """The plane beside the gap plot, as "svg" or "png"."""
    with _ONE_AT_A_TIME, mpl.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure = Figure(figsize=(10, 4.8), layout="constrained")
        plane, gaps = figure.subplots(1, 2, width_ratios=(3, 2))
        _plane(plane, result)
        _gaps(gaps, result)
        figure.legend(loc="outside lower center", ncols=7, frameon=False)
        if title:
            figure.suptitle(textwrap.fill(title, 90), parse_math=False)
        output = io.BytesIO()
        metadata = {"Date": None} if file_format == "svg" else None
        figure.savefig(output, format=file_format, dpi=200, metadata=metadata)
    return output.getvalue()
