"""A run as a LaTeX document that draws it with pgfplots."""

import unicodedata

import numpy as np

from apdr.checks import Array
from apdr.figures import style
from apdr.figures.gaps import ticks, zero_level
from apdr.plane.shapes import outline, window
from apdr.solver.result import Result

_MAX_POINTS = 1000  # a few thousand would exhaust TeX's memory
_SPECIAL = {
    **{c: rf"\{c}" for c in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "ε": r"$\varepsilon$",
    "δ": r"$\delta$",
    "\N{EN DASH}": "--",
    "\N{EM DASH}": "---",
    **{quote: quote for quote in "\u2018\u2019\u201c\u201d"},  # pdfLaTeX knows curly quotes
}
_LATIN_1_IN_TEX = set(map(chr, range(0xC0, 0x100))) - set("ÐÞðþ")


def escape(text: str) -> str:
    """Text that TeX prints and never obeys. What pdfLaTeX cannot set is named by code point."""

    def one(character: str) -> str:
        if character in _SPECIAL:
            return _SPECIAL[character]
        if " " <= character <= "~" or character in _LATIN_1_IN_TEX:
            return character
        return f"[U+{ord(character):04X}]"

    return "".join(map(one, unicodedata.normalize("NFC", text)))


def _plot(options: str, points: Array, legend: str = "") -> str:
    rows = np.unique(np.linspace(0, len(points) - 1, _MAX_POINTS).round().astype(int))
    coordinates = "".join(f"\n    ({x:.10g},{y:.10g})" for x, y in points[rows])
    entry = f"\n  \\addlegendentry{{{legend}}}" if legend else ""
    return f"  \\addplot[{options}] coordinates {{{coordinates}}};{entry}"


def _plane(result: Result, title: str) -> list[str]:
    view = window(result)
    (left, bottom), (right, top) = view
    # TeX's dimensions overflow at a point far outside the axes, as x^k is on disjoint sets.
    near = np.abs(result.x - view.mean(axis=0)).max(axis=1) < 5 * np.ptp(view, axis=0).max()
    lines = [
        f"\\begin{{axis}}[name=plane, title={{{escape(title)}}}, width=9cm, axis equal image,",
        "  title style={text width=8cm, align=center}, clip mode=individual,",
        f"  xmin={left:.10g}, xmax={right:.10g}, ymin={bottom:.10g}, ymax={top:.10g},",
        "  legend columns=-1,",
        "  legend style={at={(0.5,-0.15)}, anchor=north, draw=none, column sep=4pt}]",
    ]
    for convex_set, name in ((result.a, "A"), (result.b, "B")):
        look = f"set{name}, thick, fill=set{name}, fill opacity=0.18, area legend"
        lines.append(_plot(look, outline(convex_set, view), f"${name}$"))
    lines.append(_plot("black, mark=*, mark size=0.9pt", result.x[near], "$x^k$"))
    lines.append(_plot("setA, only marks, mark=diamond*, mark size=1.6pt", result.y_a, "$y_A^k$"))
    if result.separator is not None:
        lines.append(_plot("dashed, thick", outline(result.separator, view)[:2], "separator"))
    return [*lines, r"\end{axis}"]


def _gaps(result: Result) -> list[str]:
    places, labels = ticks("$10^{#}$", result.gaps, nearly=r"$\approx 0$")
    gaps = np.maximum(result.gaps, zero_level(result.gaps))
    return [
        r"\begin{semilogyaxis}[at={(plane.east)}, anchor=west, xshift=2.2cm, width=7cm,",
        r"  xlabel={iteration $k$}, ylabel={$\|y_A^k - y_B^k\|$},",
        f"  ytick={{{','.join(f'{p:g}' for p in places)}}}, yticklabels={{{','.join(labels)}}}]",
        _plot("black, mark=*, mark size=0.9pt", np.column_stack((np.arange(len(gaps)) + 1, gaps))),
        r"\end{semilogyaxis}",
    ]


def document(result: Result, title: str) -> str:
    """A standalone document. Its colours and tikzpicture can be pasted into a paper."""
    lines = [
        r"\documentclass[border=4pt]{standalone}",
        r"\usepackage{pgfplots}",
        r"\pgfplotsset{compat=1.16}",
        r"\begin{document}",
        rf"\definecolor{{setA}}{{HTML}}{{{style.BLUE[1:]}}}%",
        rf"\definecolor{{setB}}{{HTML}}{{{style.ORANGE[1:]}}}%",
        r"\begin{tikzpicture}",
        *_plane(result, title),
        *_gaps(result),
        r"\end{tikzpicture}",
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"
