"""Whether a plane separates two classes, and the evidence in the table's own terms."""

import csv
import io
from dataclasses import dataclass
from typing import Any

import numpy as np

from apdr.checks import Array
from apdr.rounding import EPS
from apdr.sets.half_space import HalfSpace
from apdr.sets.hull import ConvexHull
from apdr.solver.decision.plan import decide
from apdr.solver.result import Verdict
from apdr.tables.classes import Classes
from apdr.tables.phrases import listed_lines
from apdr.wording import counted

_TERMS = 8  # the most terms of a rule or a mixture that a sentence lists
_NEGLIGIBLE_WEIGHT = 1e-13  # a weight this small is rounding error
_WEIGHT_DIGITS = range(2, 16)  # significant digits to try, the fewest first
_OFFSET_DIGITS = range(1, 18)  # 17 give any float exactly
_SAFETY_FACTOR = 16  # the classes must be this many rounding errors apart along a shortened rule


@dataclass(frozen=True, eq=False)
class Separability:
    """Whether a plane separates the classes: a rule that does, or weighted averages that coincide.

    `weights` has one for each row of each class. With neither, the classes all but touch.
    """

    classes: Classes
    verdict: Verdict
    rule: HalfSpace | None = None
    weights: tuple[Array, Array] | None = None

    @property
    def headline(self) -> str:
        """The answer in a sentence."""
        first, second = self.classes.names
        if self.rule is not None:
            return f"A plane separates {first} from {second}."
        if self.weights is not None:
            return f"No plane separates {first} from {second}."
        return f"There is no proof either way: {first} and {second} all but touch."

    @property
    def evidence(self) -> str:
        """The rule, or the mixtures; if they are long, only their size."""
        classes = self.classes
        if self.rule is not None:
            pairs = zip(self.rule.normal.tolist(), classes.columns, strict=True)
            terms = [_term(weight, name) for weight, name in pairs if weight]
            test = f"{' + '.join(terms).replace(' + −', ' − ')} <"
            if len(terms) > _TERMS:
                test = f"a weighted sum of {len(terms)} columns is below"
            rows = counted(sum(map(len, classes.points)), "row")
            return (
                f"In all {rows}, the class is {classes.names[0]} exactly when "
                f"{test} {_plain(self.rule.offset)}."
            )
        if self.weights is None:
            return "Rounding in the last digits would settle it."
        lines = [[line for line, _ in mixture] for mixture in self._mixtures()]
        first, second = (
            f"{name} ({listed_lines(own, _TERMS)})"
            for name, own in zip(classes.names, lines, strict=True)
        )
        return (
            f"A weighted average of {first} equals one of {second}. "
            "A plane would need that point on both its sides."
        )

    def _mixtures(self) -> list[list[tuple[int, float]]]:
        return [
            list(zip(lines[weights > 0].tolist(), weights[weights > 0].tolist(), strict=True))
            for lines, weights in zip(self.classes.lines, self.weights or (), strict=False)
        ]

    def to_dict(self) -> dict[str, Any]:
        """As JSON values."""
        classes = self.classes
        separator = None
        if self.rule is not None:
            separator = {"normal": self.rule.normal.tolist(), "offset": self.rule.offset}
        mixtures = None
        if self.weights is not None:
            mixtures = [
                [{"line": line, "weight": weight} for line, weight in mixture]
                for mixture in self._mixtures()
            ]
        return {
            "verdict": self.verdict.value,
            "separator": separator,
            "mixtures": mixtures,
            "classes": classes.names,
            "rows": [len(points) for points in classes.points],
            "columns": classes.columns,
            "notes": classes.notes,
            "message": f"{self.headline} {self.evidence}",
        }

    def to_csv(self) -> bytes:
        """The evidence in full, for a spreadsheet."""
        names, rows = self.classes.names, list[tuple[object, ...]]()
        if self.rule is not None:
            rows += [("part", "name", "value")]
            weights = zip(self.classes.columns, self.rule.normal.tolist(), strict=True)
            rows += [
                ("weight of column", _escape_formula(name), weight) for name, weight in weights
            ]
            rows += [("class below", _escape_formula(names[0]), self.rule.offset)]
            rows += [("class above", _escape_formula(names[1]), self.rule.offset)]
        else:
            rows += [("class", "line", "weight")]
            for name, mixture in zip(names, self._mixtures(), strict=False):
                rows += [(_escape_formula(name), *pair) for pair in mixture]
        text = io.StringIO()
        csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
        return text.getvalue().encode("utf-8-sig")


def _plain(number: float) -> str:
    return repr(number).removesuffix(".0").replace("-", "−")


def _term(weight: float, name: str) -> str:
    return {1.0: "", -1.0: "−"}.get(weight, f"{_plain(weight)} × ") + name


def _escape_formula(text: str) -> str:
    """Text that no spreadsheet takes for a formula."""
    return "'" + text if text[:1] in "=+-@\uff1d\uff0b\uff0d\uff20" else text


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}") + 0.0  # which makes −0 plain


def _shortened(separator: HalfSpace, first: Array, second: Array) -> HalfSpace:
    """The separator in as few digits as still leave every row on its side, beyond rounding."""
    spans = np.maximum(first.max(0), second.max(0)) - np.minimum(first.min(0), second.min(0))
    normal = np.where(spans > 0, separator.normal, 0)
    normal = normal / np.abs(normal[np.abs(normal * spans).argmax()])
    magnitude = np.abs(first[0]) + spans
    for digits in _WEIGHT_DIGITS:
        weights = np.array([_rounded(weight, digits) for weight in normal])
        low, high = (first @ weights).max(), (second @ weights).min()
        if high - low > _SAFETY_FACTOR * EPS * (weights.size + 2) * (np.abs(weights) @ magnitude):
            middles = (_rounded((low + high) / 2, each) for each in _OFFSET_DIGITS)
            offset = next(m for m in middles if abs(2 * m - low - high) <= (high - low) / 2)
            return HalfSpace(weights, offset)
    return separator


def separate(classes: Classes) -> Separability:
    """By `decide`, on the two convex hulls."""
    a, b = (ConvexHull(points) for points in classes.points)
    result = decide(a, b)
    if result.separator is not None:
        return Separability(
            classes, result.verdict, rule=_shortened(result.separator, *classes.points)
        )
    if result.point is not None:
        first, second = a.weights(result.point), b.weights(result.point)
        weights = (
            np.where(first > _NEGLIGIBLE_WEIGHT, first, 0),
            np.where(second > _NEGLIGIBLE_WEIGHT, second, 0),
        )
        return Separability(classes, result.verdict, weights=weights)
    return Separability(classes, result.verdict)
