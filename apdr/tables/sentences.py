"""The answer in words, and in the table's own terms."""

import numpy as np

from apdr.sets.half_space import HalfSpace
from apdr.tables.classes import Classes, Variable
from apdr.tables.phrases import clipped, joined, listed_lines, quoted
from apdr.tables.proof import Proof
from apdr.wording import counted

_TERMS = 8  # the most terms of a rule, or lines of a mixture, that a sentence lists
_NAMED = 3  # the most columns that a headline names
_OUTCOMES = {"complete": "complete separation", "quasi": "quasi-complete separation"}


def _amount(classes: Classes, sizes: list[int]) -> str:
    return counted(sum(sizes), "observation" if classes.counts else "row")


def outcome(found: Proof, other: Proof | None) -> str:
    """The end of a sentence, with the answer of another reading."""
    if other is None or other.separation is None:
        return "the answer could not be settled."
    words = f"the answer would be {_OUTCOMES.get(other.separation, 'overlap')}"
    if other.classes.rows_left_out > found.classes.rows_left_out:
        words += f", in the {_amount(other.classes, other.classes.sizes())} that would remain"
    return f"{words}."


def headline(found: Proof) -> str:
    """The answer, and what it does not cover."""
    classes = found.classes
    first, second = classes.names
    if found.separation == "complete":
        sentences = [f"A plane separates {first} from {second}."]
    elif found.separation == "quasi":
        tied = _amount(classes, classes.sizes([~apart for apart in found.separated]))
        sentences = [f"Except for {tied} on it, a plane separates {first} from {second}."]
    elif found.separation == "none":
        sentences = [f"No plane separates {first} from {second}."]
    elif found.weights is not None:
        sentences = [f"No plane strictly separates {first} from {second}."]
    else:
        sentences = [f"There is no proof either way: {first} and {second} all but touch."]
    if classes.rest:
        sentences.append(f"The rest is {joined([*map(quoted, classes.rest)], most=_TERMS)}.")
    unused = [quoted(name) for name, role in classes.roles.items() if role == "left out"]
    parts = [counted(len(unused), "column")] if len(unused) > _NAMED else unused
    if classes.rows_left_out:
        parts = [*parts, counted(classes.rows_left_out, "row")]
    if parts:
        sentences.append(f"Left out: {joined(parts)}.")
    if classes.skipped:
        sentences.append(f"Not read as data: {listed_lines(classes.skipped, _TERMS)}.")
    return " ".join(sentences)


def evidence(found: Proof) -> str:
    """The rule or the mixtures, and what follows for a logistic regression."""
    classes = found.classes
    if found.rule is not None:
        rows = _amount(classes, classes.sizes())
        return (
            f"In all {rows}, the class is {classes.names[0]} exactly when "
            f"{_conditions(found, found.rule)[0]}. That is complete separation: a logistic "
            "regression has no finite fit."
        )
    if found.boundary is not None:
        return _quasi_evidence(found, found.boundary)
    meaning = "The classes overlap, so a logistic regression has a finite fit."
    if found.separation is None:
        meaning = "Rounding in the last digits would settle whether a regression has a finite fit."
    if found.weights is None:
        return meaning
    first, second = (
        f"{name} ({listed_lines([line for line, _ in mixture], _TERMS)})"
        for name, mixture in zip(classes.names, found.mixtures, strict=True)
    )
    return f"{meaning} A weighted average of {first} equals one of {second}."


def _quasi_evidence(found: Proof, plane: HalfSpace) -> str:
    *sides, on_it = _conditions(found, plane, briefly=True)
    opening, classes = "The class", found.classes
    if len(found.causes) > 1:
        opening = f"With s = {_sum(classes, plane)[0]}, the class"
    claims = [
        f"{name} whenever {side} ({_amount(classes, [size])})"
        for name, side, size in zip(
            classes.names, sides, classes.sizes(found.separated), strict=True
        )
        if size
    ]
    causes = joined([*map(clipped, found.causes)], most=_TERMS)
    return (
        f"{opening} is {', and '.join(claims)}. Where {on_it}, both occur "
        f"({listed_lines(found.tied_lines, _TERMS)}). That is quasi-complete separation, by "
        f"{causes}: a logistic regression has no finite fit."
    )


def _conditions(found: Proof, plane: HalfSpace, *, briefly: bool = False) -> list[str]:
    """What it is to lie below the plane, above it, and on it. `briefly`, a long sum is s."""
    categories = {category.name: category for category in found.classes.categories.values()}
    if len(found.causes) == 1 and found.causes[0] in categories:
        return _by_levels(found, categories[found.causes[0]])
    total, sign = _sum(found.classes, plane)
    if briefly and len(found.causes) > 1:
        total = "s"
    offset = _plain(sign * plane.offset + 0.0)
    relations = ["<", ">", "="] if sign > 0 else [">", "<", "="]
    return [f"{total} {relation} {offset}" for relation in relations]


def _sum(classes: Classes, plane: HalfSpace) -> tuple[str, int]:
    """The plane's weighted sum, and the sign that it was given so as not to be all negative."""
    sign = 1 if plane.normal.max() > 0 else -1
    terms = [
        _term(sign * weight, f"[{name}]" if name in classes.categories else name)
        for weight, name in zip(plane.normal.tolist(), classes.columns, strict=True)
        if weight
    ]
    if len(terms) > _TERMS:
        return f"a weighted sum of {len(terms)} columns", 1
    return " + ".join(terms).replace(" + −", " − "), sign


def _by_levels(found: Proof, category: Variable) -> list[str]:
    first, second = np.split(category.values, [len(found.classes.lines[0])])
    tied = category.values[~np.concatenate(found.separated)]
    conditions = []
    for codes in (first[found.separated[0]], second[found.separated[1]], tied):
        levels = [quoted(category.levels[code]) for code in np.unique(codes).tolist()]
        conditions.append(f"{category.name} is {joined(levels, 'or', _TERMS)}" if levels else "")
    return conditions


def _plain(number: float) -> str:
    return repr(number).removesuffix(".0").replace("-", "−")


def _term(weight: float, name: str) -> str:
    return {1.0: "", -1.0: "−"}.get(weight, f"{_plain(weight)} × ") + name
