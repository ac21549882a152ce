"""A run as a LaTeX document that draws it with pgfplots."""

import math

import numpy as np

from apdr.checks import Array
from apdr.figures.paths import corners
from apdr.figures.solved_scene import PinnedRun, SolvedScene, label
from apdr.plane.shapes import outline
from apdr.plotting import style, tex
from apdr.plotting.gaps import curves, ticks
from apdr.plotting.tex import MAX_POINTS, addplot, escape
from apdr.sets.line import is_line
from apdr.solver.methods.catalogue import path_kind
from apdr.solver.result import Result

_OWN_LOOK = "black, mark=*, mark size=0.9pt"
_COLOURS = {"setA": style.BLUE, "setB": style.ORANGE, "shadow": style.CRIMSON}


def _path(run: Result) -> Array:
    """A long zig-zag keeps its first corners, then some in A and in B by turns."""
    points, whole = corners(run), MAX_POINTS // 2
    if path_kind(run.method) != "zigzag" or len(points) <= MAX_POINTS:
        return points
    odd_stride = math.ceil((len(points) - whole) / (whole - 1)) | 1
    return np.vstack((points[:whole], points[whole:-1:odd_stride], points[-1:]))


def _own_plots(run: Result) -> list[tuple[str, Array, str]]:
    """The options, points and legend of the method's path, and of its points in the sets."""
    kind = path_kind(run.method)
    if kind == "shadow":
        shadow_look = "shadow, very thick, line join=round, mark=diamond*, mark size=1.2pt"
        return [
            (_OWN_LOOK, run.x, "$x^k$"),
            ("white, line width=2.6pt, line join=round, forget plot", run.y_a, ""),
            (shadow_look, run.y_a, "$y_A^k$"),
        ]
    if kind == "zigzag":
        line, name_of_b = ("black, line join=round", _path(run), "path"), "$y_B^k = x^{k+1}$"
    else:
        line, name_of_b = (_OWN_LOOK, run.x, "$x^k$"), "$y_B^k$"
    return [
        line,
        ("shadow, only marks, mark=diamond*, mark size=1.5pt", run.y_a, "$y_A^k$"),
        ("setB, only marks, mark=square*, mark size=1pt", run.y_b, name_of_b),
    ]


def _pinned_look(pinned: PinnedRun) -> str:
    look = style.PIN_LOOKS[pinned.place]
    dashes = (f"{'off' if i % 2 else 'on'} {length:g}pt" for i, length in enumerate(look.dashes))
    return (
        f"pin{pinned.place + 1}, dash pattern={' '.join(dashes)}, mark={look.tikz_mark}, "
        "mark size=1.3pt, mark options={solid}"
    )


def _plane(solved: SolvedScene) -> list[str]:
    run, view = solved.run, solved.window
    origin = tex.origin(view)
    (left, bottom), (right, top) = view - origin
    heading = r"\\{}".join(escape(line) for line in (solved.scene.title, solved.caption) if line)
    lines = [
        f"\\begin{{axis}}[name=plane, title={{{heading}}}, width=9cm, axis equal image,",
        "  title style={text width=8cm, align=center}, clip mode=individual,",
        f"  xmin={left:.10g}, xmax={right:.10g}, ymin={bottom:.10g}, ymax={top:.10g},",
        *(
            f"  {axis}label={{$x_{i + 1} {-origin[i]:+.15g}$}},"
            for i, axis in enumerate("xy")
            if origin[i]
        ),
        "  legend columns=-1,",
        "  legend style={at={(0.5,0)}, yshift=-1.2cm, anchor=north, draw=none, column sep=4pt}]",
    ]

    def draw(options: str, points: Array, legend: str = "") -> None:
        lines.append(addplot(options, points - origin, legend))

    def near(points: Array) -> Array:
        """TeX's dimensions overflow at a point far outside the axes, as x^k is on disjoint sets."""
        return points[
            np.abs(points - view.mean(axis=0)).max(axis=1) < 5 * np.ptp(view, axis=0).max()
        ]

    for convex_set, name in ((run.a, "A"), (run.b, "B")):
        look = f"set{name}, thick"
        if not is_line(convex_set):
            look += f", fill=set{name}, fill opacity=0.18, area legend"
        draw(look, outline(convex_set, view), f"${name}$")
    for pinned in solved.pinned:
        draw(f"{_pinned_look(pinned)}, forget plot", near(_path(pinned.result)))
    for look, points, legend in _own_plots(run):
        draw(look, near(points), legend)
    if run.separator is not None:
        draw("dashed, thick", outline(run.separator, view)[:2], "separator")
    return [*lines, r"\end{axis}"]


def _gaps(solved: SolvedScene) -> list[str]:
    series = [run.gaps for run in solved.runs]
    places, labels = ticks("$10^{#}$", *series, nearly=r"$\approx 0$")
    looks = [_OWN_LOOK, *map(_pinned_look, solved.pinned)]
    names = [label(solved.scene) if solved.pinned else "", *(each.label for each in solved.pinned)]
    return [
        r"\begin{semilogyaxis}[at={(plane.east)}, anchor=west, xshift=2.2cm, width=7cm,",
        r"  xlabel={iteration $k$}, ylabel={$\|y_A^k - y_B^k\|$},",
        "  legend cell align=left, legend style={at={(0,1.02)}, anchor=south west, draw=none},",
        f"  ymin={places[0]:g}, ymax={places[-1]:g}, enlarge y limits=0.04,",
        f"  ytick={{{','.join(f'{p:g}' for p in places)}}}, yticklabels={{{','.join(labels)}}}]",
        *map(addplot, looks, curves(*series), map(escape, names)),
        r"\end{semilogyaxis}",
    ]


def document(solved: SolvedScene) -> str:
    """A standalone document. Its colours and tikzpicture can be pasted into a paper."""
    colours = _COLOURS | {
        f"pin{each.place + 1}": style.PIN_LOOKS[each.place].colour for each in solved.pinned
    }
    body = [
        *(rf"\definecolor{{{name}}}{{HTML}}{{{code[1:]}}}%" for name, code in colours.items()),
        r"\begin{tikzpicture}",
        *_plane(solved),
        *_gaps(solved),
        r"\end{tikzpicture}",
    ]
    return tex.standalone(body)
