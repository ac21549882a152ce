"""A run as an SVG or PNG picture, or a GIF. Matplotlib draws them, so no browser is needed."""

import io
import textwrap
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from PIL import Image

from apdr.checks import Array
from apdr.figures.paths import corners
from apdr.figures.solved_scene import PinnedRun, SolvedScene, Window, label
from apdr.figures.start_map import paint_start_map
from apdr.plane.shapes import edge, edge_turns, outline
from apdr.plotting import style
from apdr.plotting.gaps import curves, ticks
from apdr.sets.base import ConvexSet
from apdr.sets.ellipse import Ellipse
from apdr.sets.line import is_line
from apdr.solver.methods.catalogue import path_kind
from apdr.solver.result import Result

_ONE_AT_A_TIME = threading.Lock()  # Matplotlib's settings and maths parser are shared
_FONT = "DejaVu Sans"  # it comes with Matplotlib
_SETTINGS: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "apdr",
    "text.usetex": False,
    "font.sans-serif": [_FONT],
}
_METADATA: dict[str, dict[str, str | None]] = {
    "svg": {"Creator": style.GENERATOR, "Date": None},
    "png": {"Software": style.GENERATOR},
}
_MOST_FRAMES = 60


class _Path(NamedTuple):
    """A line that grows with k, and a larger mark for its head."""

    points: Array
    line: Line2D
    head: Line2D
    is_zigzag: bool = False

    def show(self, k: int) -> None:
        """As far as iteration k."""
        shown = self.points[: 2 * k + 1 if self.is_zigzag else k]
        self.line.set_data(*shown.T)
        self.head.set_data(*shown[-1:].T)


def _path(axes: Axes, points: Array, colour: str, marker: str, **look: Any) -> _Path:
    (line,) = axes.plot(*points.T, color=colour, marker=marker, ms=2.5, lw=0.9)
    line.set(**look)
    (head,) = axes.plot([], [], marker=marker, color=colour, ms=8, mec="white", zorder=line.zorder)
    return _Path(points, line, head)


def _pinned_path(axes: Axes, points: Array, pinned: PinnedRun, name: str = "") -> _Path:
    """Under the scene's own run."""
    colour, dashes, marker, _ = style.PIN_LOOKS[pinned.place]
    return _path(axes, points, colour, marker, dashes=dashes, ms=4, mew=0, zorder=1.9, label=name)


def _pinned_run(axes: Axes, pinned: PinnedRun) -> _Path:
    path = _pinned_path(axes, corners(pinned.result), pinned, pinned.label)
    return path._replace(is_zigzag=path_kind(pinned.result.method) == "zigzag")


def _own_run(axes: Axes, run: Result) -> list[_Path]:
    """The method's path, and the points that it finds in the sets."""
    kind = path_kind(run.method)
    if kind == "shadow":
        bold = {"lw": 2, "ms": 3.5, "zorder": 4, "gid": "shadow-path"}
        return [
            _path(axes, run.x, style.INK, "o", label="$x^k$"),
            _path(axes, run.y_a, "white", "none", lw=3.8, zorder=3),  # a white outline for it
            _path(axes, run.y_a, style.CRIMSON, "D", label="shadow $y_A^k$", **bold),
        ]
    if kind == "zigzag":
        line = _path(axes, corners(run), style.INK, "none", label="path", gid="zigzag-path")
        line, name_of_b = line._replace(is_zigzag=True), "$y_B^k = x^{k+1}$"
    else:
        line, name_of_b = _path(axes, run.x, style.INK, "o", label="$x^k$"), "$y_B^k$"
    marks = {"ls": "", "ms": 3, "zorder": 4}
    return [
        line,
        _path(axes, run.y_a, style.CRIMSON, "D", label="$y_A^k$", **marks),
        _path(axes, run.y_b, style.ORANGE, "s", label=name_of_b, **marks),
    ]


def _fine_outline(convex_set: ConvexSet, view: Array) -> Array:
    """The outline, with more points on an ellipse if a close view would show its straight sides."""
    if not isinstance(convex_set, Ellipse):
        return outline(convex_set, view)
    zoom = convex_set.semi_axes.max() / np.ptp(view, axis=0).max()
    count = round(180 * np.sqrt(np.clip(zoom, 1, 10_000)))
    return edge(convex_set, edge_turns(convex_set, count))


def _plane(axes: Axes, solved: SolvedScene, view: Array) -> list[_Path]:
    run = solved.run
    for convex_set, name, colour in ((run.a, "A", style.BLUE), (run.b, "B", style.ORANGE)):
        border = _fine_outline(convex_set, view).T
        if is_line(convex_set):
            axes.plot(*border, color=colour, lw=1.5, zorder=1.5, label=f"${name}$")
        else:
            axes.fill(*border, facecolor=(colour, 0.18), edgecolor=colour, label=f"${name}$")
    paths = _own_run(axes, run)
    axes.plot(*run.x[0], "o", color=style.INK, mfc="white", ms=7, label="start")
    if run.point is not None:
        star = np.full_like(run.x, np.nan)  # so that a GIF shows it once it is found
        star[(run.first_common_iteration or 1) - 1] = run.point
        paths.append(_path(axes, star, style.GREEN, "*", ms=15, ls="", label="common point"))
    if run.separator is not None:
        line = outline(run.separator, view)[:2].T
        axes.plot(*line, "--", color=style.VERMILION, lw=1.2, label="separator")
        axes.plot(*np.transpose(run.nearest), "o-", color=style.VERMILION, ms=4, lw=1.2)
    paths += [_pinned_run(axes, each) for each in solved.pinned]
    axes.set(xlim=view[:, 0], ylim=view[:, 1], aspect="equal")
    # With several pins the caption would be wider than the plane, and the legend names them all.
    heading = label(solved.scene) if len(solved.pinned) > 1 else solved.caption
    axes.set_title(heading, fontsize="medium")
    return paths


def _gaps(axes: Axes, solved: SolvedScene) -> list[_Path]:
    series = [run.gaps for run in solved.runs]
    axes.set_yscale("log")
    own, *others = curves(*series)
    paths = [_path(axes, own, style.INK, "o")]
    for points, pinned in zip(others, solved.pinned, strict=True):
        paths.append(_pinned_path(axes, points, pinned))
    axes.set_yticks(*ticks("$10^{#}$", *series))
    axes.minorticks_off()
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.set(xlabel="iteration $k$", ylabel=r"$\|y_A^k - y_B^k\|$")
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    return paths


@contextmanager
def _drawn(
    solved: SolvedScene, dpi: int, start_map: str | None, window: Window | None
) -> Iterator[tuple[Figure, list[_Path]]]:
    """The plane beside the gap plot."""
    view = solved.window if window is None else np.array(window, float)
    with _ONE_AT_A_TIME, mpl.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # see `missing_glyphs`
        figure = Figure(figsize=(10, 4.8), dpi=dpi, layout="constrained")
        plane, gaps = figure.subplots(1, 2, width_ratios=(3, 2))
        if start_map is not None:
            paint_start_map(plane, solved.scene, view, start_map)
        paths = _plane(plane, solved, view) + _gaps(gaps, solved)
        columns = 5 if solved.pinned else 7
        figure.legend(loc="outside lower center", ncols=columns, frameon=False, columnspacing=1.2)
        if solved.scene.title:
            figure.suptitle(textwrap.fill(solved.scene.title, 90), parse_math=False)
        yield figure, paths


def missing_glyphs(title: str) -> str:
    """The title's characters that the font lacks, and so would draw as boxes."""
    with _ONE_AT_A_TIME:
        known = font_manager.get_font(font_manager.findfont(_FONT)).get_charmap()
    return "".join(dict.fromkeys(c for c in title if ord(c) not in known))


def picture(
    solved: SolvedScene,
    file_format: str,
    start_map: str | None = None,
    *,
    window: Window | None = None,
) -> bytes:
    """The whole run, as "svg" or "png". With no `window`, the view holds the sets and the runs."""
    output = io.BytesIO()
    with _drawn(solved, 200, start_map, window) as (figure, _):
        figure.savefig(output, format=file_format, metadata=_METADATA.get(file_format))
    return output.getvalue()


def _frame_iterations(count: int) -> list[int]:
    """Every k if they are few. Otherwise most of the early ones, where most happens."""
    if count <= _MOST_FRAMES:
        return list(range(1, count + 1))
    even = np.arange(1, _MOST_FRAMES + 1)
    return (even + (count - _MOST_FRAMES) * (even / _MOST_FRAMES) ** 4).round().astype(int).tolist()


def _palette(frame: Image.Image) -> Image.Image:
    """The paths' own colours; colours far apart, for edges; and the commonest, for a map."""
    own = [style.INK, style.CRIMSON, style.ORANGE, style.GREEN]
    own += [look.colour for look in style.PIN_LOOKS]
    values = [channel for colour in own for channel in bytes.fromhex(colour[1:])]
    for method in (Image.Quantize.MAXCOVERAGE, Image.Quantize.MEDIANCUT):
        values += frame.quantize(124, method).getpalette() or []
    colours = np.array(values, np.uint8).reshape(-1, 3)
    colours[colours.min(axis=1) >= 248] = 255  # Pillow would take a near white for the background
    palette = Image.new("P", (1, 1))
    palette.putpalette(colours.tobytes())
    return palette


def gif(
    solved: SolvedScene, start_map: str | None = None, *, window: Window | None = None
) -> bytes:
    """The run as it grows, as a GIF that loops. Only the paths are drawn again for each frame."""
    frames, iterations = [], _frame_iterations(max(run.iterations for run in solved.runs))
    with _drawn(solved, 120, start_map, window) as (figure, paths):
        canvas: Any = FigureCanvasAgg(figure)
        counter = figure.axes[1].annotate("", (0.97, 0.92), xycoords="axes fraction", ha="right")
        moving = [counter, *(artist for path in paths for artist in (path.line, path.head))]
        canvas.draw()  # settles the layout
        figure.set_layout_engine("none")
        for artist in moving:
            artist.set_visible(False)
        canvas.draw()
        still = canvas.copy_from_bbox(figure.bbox)
        for k in iterations:
            canvas.restore_region(still)
            counter.set_text(f"k = {k}")
            for path in paths:
                path.show(k)
            for artist in sorted(moving, key=lambda artist: artist.get_zorder()):
                artist.set_visible(True)
                figure.draw_artist(artist)
            frames.append(Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"))
    palette = _palette(frames[-1])
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    pauses = [max(600 - 70 * k, 120) for k in range(len(rest))] + [2500]
    output = io.BytesIO()
    first.info["comment"] = style.GENERATOR
    first.save(output, "GIF", save_all=True, append_images=rest, duration=pauses, loop=0)
    return output.getvalue()
