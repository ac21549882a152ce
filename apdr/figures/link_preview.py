"""A run as the picture that other sites show beside a link to ours."""

import io

import numpy as np
from matplotlib.figure import Figure

from apdr.plane.shapes import outline, window
from apdr.plotting import style
from apdr.solver.result import Result

WIDTH, HEIGHT = 1200, 630  # in pixels, as Open Graph's readers expect
_DPI = 100


def link_preview(run: Result, title: str) -> bytes:
    """A PNG file with the title, the sets, the iterates and their shadows."""
    figure, view = Figure(figsize=(WIDTH / _DPI, HEIGHT / _DPI), dpi=_DPI), window(run)
    figure.text(0.5, 0.87, title, size=36, weight="bold", color=style.INK, ha="center", va="center")
    axes = figure.add_axes((0, -0.05, 1, 0.94))
    for convex_set, colour in ((run.a, style.BLUE), (run.b, style.ORANGE)):
        axes.fill(*outline(convex_set, view).T, facecolor=(colour, 0.16), edgecolor=colour, lw=2.5)
    for tie in np.stack((run.x, run.y_a), axis=1):
        axes.plot(*tie.T, color=style.CRIMSON, alpha=0.2, lw=1.2)
    axes.plot(*run.x.T, "o-", color=style.INK, lw=2, ms=6)
    axes.plot(*run.y_a.T, "D-", color=style.CRIMSON, lw=3.5, ms=7)
    if run.point is not None:
        axes.plot(*run.point, "*", color=style.GREEN, mec="white", ms=28)
    axes.set(xlim=view[:, 0], ylim=view[:, 1], aspect="equal")
    axes.set_axis_off()
    output = io.BytesIO()
    figure.savefig(output, format="png", facecolor="white", metadata={"Software": style.GENERATOR})
    return output.getvalue()
