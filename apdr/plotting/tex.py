"""Text, curves and a standalone document, for pdfLaTeX and pgfplots."""

import math
import re
import unicodedata
from collections.abc import Iterable

import numpy as np

from apdr.checks import Array

MAX_POINTS = 1000  # in a curve: a few thousand would exhaust TeX's memory

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega epsilon phi"
)
_SIGNS = "times cdot pm leq geq neq approx infty to surd ell |"
_MATHEMATICS = {
    **dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩϵϕ", _GREEK.split(), strict=True)),
    **dict(zip("×·±≤≥≠≈∞→√ℓ‖", _SIGNS.split(), strict=True)),
}
_SPECIAL = {
    **{c: rf"\{c}" for c in "#$%&_{}"},
    **{c: f"$\\{name}$" for c, name in _MATHEMATICS.items()},
    **{c: f"$^{digit}$" for digit, c in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{c: f"$_{digit}$" for digit, c in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r'\texttt{"}',
    "`": r"\`{}",
    "\N{MINUS SIGN}": "$-$",
    "\N{HORIZONTAL ELLIPSIS}": r"\dots{}",
    "\N{EN DASH}": "--",
    "\N{EM DASH}": "---",
    **{quote: quote for quote in "\u2018\u2019\u201c\u201d"},  # pdfLaTeX knows curly quotes
}
# The accented letters that it can set in its default font encoding.
_LETTERS = set(map(chr, range(0xC0, 0x100))) - set("ÐÞðþ") | set(
    "ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıŁłŃńŇňŌōŐőŒœŘřŚśŞşŠšŢţŤťŪūŮůŰűŸŹźŻżŽžȘșȚț"
)


def escape(text: str) -> str:
    """Text with TeX's special characters escaped. What pdfLaTeX cannot set becomes a code point."""

    def one(character: str) -> str:
        if character in _SPECIAL:
            return _SPECIAL[character]
        if " " <= character <= "~" or character in _LETTERS:
            return character
        return f"[U+{ord(character):04X}]"

    parts = re.split("(?<=-)(?=-)", unicodedata.normalize("NFC", text))  # TeX joins hyphens
    return "{}".join("".join(map(one, part)) for part in parts)


def addplot(options: str, points: Array, legend: str = "") -> str:
    """A curve through at most `MAX_POINTS` of the points. `legend` is TeX."""
    rows = np.unique(np.linspace(0, len(points) - 1, MAX_POINTS).round().astype(int))
    coordinates = "".join(f"\n    ({x:.10g},{y:.10g})" for x, y in points[rows])
    entry = f"\n  \\addlegendentry{{{legend}}}" if legend else ""
    return f"  \\addplot[{options}] coordinates {{{coordinates}}};{entry}"


def origin(view: Array) -> Array:
    """A round point to measure from, or 0 if the view is near enough: pgfplots keeps few digits."""
    middle, extent = view.mean(axis=0), np.ptp(view, axis=0).max()
    digits = -math.ceil(math.log10(extent))
    return np.array([round(c, digits) if abs(c) > 30 * extent else 0.0 for c in middle.tolist()])


def standalone(body: Iterable[str], preamble: Iterable[str] = ()) -> str:
    """A document whose page is as large as its body."""
    lines = [
        r"\documentclass[border=4pt]{standalone}",
        r"\usepackage{pgfplots}",
        r"\pgfplotsset{compat=1.16}",
        *preamble,
        r"\begin{document}",
        *body,
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"
