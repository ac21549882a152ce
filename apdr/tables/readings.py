"""For each guess in an answer, the other reading: read and proved in full, to see if it matters."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from apdr.tables import model
from apdr.tables.classes import Classes, choose
from apdr.tables.model import Column, Table, TableError
from apdr.tables.phrases import joined, listed_lines, quoted
from apdr.tables.proof import Proof, Separation, prove
from apdr.tables.question import Question, read
from apdr.tables.roles import Role, could_be_category
from apdr.tables.sentences import outcome
from apdr.tables.tokens import ID_NAME

_LAYOUTS = {
    "sheet": "With the sheet “{}”",
    "last_line": "With the rows down to line {}",
    "decimal": "With “{}” as the decimal mark",
    "no_quotes": "With quotation marks as text",
    "exact_labels": "With each spelling of a label kept apart",
    "keep_na": "With NA and null as labels",
}
_COUNT_NAME = re.compile(
    r"(?i)^(n|n.?obs|num|number|total)$|(?<![a-z])counts?\b|freq|cases|patients|subjects|anzahl"
)
_MOST_SHEETS = 8
_MOST_CELLS = 2 * model.CELLS  # once the tables that were tried have so many, no other is tried
_FEWEST_ROWS_IN_ORDER = 8  # fewer whole numbers may rise by chance, and be no ID
_MISSING_SHARE = 0.2  # a column that lacks more of its values takes too many rows with it
_RARE_SHARE = 0.05  # of the rows of the second largest class


class Reading(NamedTuple):
    """Another question about the file, and its answer, which is None if it was not settled."""

    message: str
    question: Question
    separation: Separation | None
    categories: tuple[str, ...] = ()  # the text that it brings in


def other_readings(found: Proof, table: Table, data: bytes) -> Iterator[Reading]:
    """Those that give another answer or none, or put another class in place of a doubtful one."""
    classes, asked, cells = found.classes, found.classes.question, 0

    def answer(question: Question) -> Proof | None:
        nonlocal cells
        if cells >= _MOST_CELLS:
            return None
        is_same = question.layout == asked.layout
        other = choose(table if is_same else read(data, question.layout, question.label), question)
        cells += sum(points.size for points in other.points)
        return prove(other)

    def with_text(*names: str) -> Reading:
        question, other = asked.with_role("category", *names), None
        with suppress(TableError):  # too many levels, or no row of one class has them all
            other = answer(question)
        role = "categories" if len(names) > 1 else "a category"
        message = f"With {joined([*map(quoted, names)])} as {role}, {outcome(found, other)}"
        return Reading(message, question, other.separation if other else None, names)

    doubts = (each(classes, table) for each in (_other_classes, _other_layouts, _other_roles))
    for words, question in chain(*doubts):
        with suppress(TableError):  # it is no reading of this file
            other = answer(question)
            if not other or other.separation != found.separation or question.first != asked.first:
                message = f"{words}, {outcome(found, other)}"
                yield Reading(message, question, other.separation if other else None)

    unused = [c for c in _guessed(table, asked) if classes.roles[c.name] == "left out"]
    text = [column.name for column in unused if could_be_category(column, table)]
    unchanged = (found.separation, None)
    if not text or found.separation in ("complete", None):  # more columns cannot undo the first
        return
    if (together := with_text(*text)).separation != found.separation:
        causes = [name for name in text if text[1:] and with_text(name).separation not in unchanged]
        fewer = (with_text(*names) for names in (causes, causes[:1]) if names)
        yield next((each for each in fewer if each.separation not in unchanged), together)


def _guessed(table: Table, question: Question) -> list[Column]:
    given = {question.label, *dict(question.roles)}
    return [column for column in table.columns if column.name not in given]


def _other_layouts(classes: Classes, table: Table) -> Iterator[tuple[str, Question]]:
    """What the user has set is no guess."""
    question, roles = classes.question, classes.roles
    labels = [column for column in table.columns if roles[column.name] in ("label", "category")]
    layouts: list[tuple[str, Any]] = [
        *table.other_layout.items(),
        ("exact_labels", any(column.merged for column in labels)),
        ("keep_na", any(column.has_na for column in labels)),
        *(("sheet", name) for name in table.sheets[:_MOST_SHEETS] if name != table.layout.sheet),
    ]
    for name, value in layouts:
        if value and not getattr(question.layout, name):
            layout = question.layout._replace(**{name: value})
            yield _LAYOUTS[name].format(value), question._replace(layout=layout)


def _other_roles(classes: Classes, table: Table) -> Iterator[tuple[str, Question]]:
    numbers = {c: c.numbers for c in _guessed(table, classes.question) if c.numbers is not None}
    sparse = [c for c in numbers if np.isnan(numbers[c]).mean() > _MISSING_SHARE]
    used = [column for column in numbers if classes.roles[column.name] == "number"]
    rising = [c for c in used if (np.diff(numbers[c]) > 0).all() and not (numbers[c] % 1).any()]
    is_long = len(table.lines) >= _FEWEST_ROWS_IN_ORDER
    ids = [c for c in used if (is_long and c in rising) or ID_NAME.search(c.name)]
    counts = [column for column in numbers if _COUNT_NAME.search(column.name)]
    doubts: list[tuple[str, Role, list[Column]]] = [
        ("With each row repeated {} times", "count", counts[-1:]),
        ("Without {}, which may be an ID", "left out", ids),
        ("Without {}, for its gaps", "left out", [c for c in used if c.strays or c in sparse]),
        ("With the numbers in {}", "number", [c for c in numbers if c not in (*used, *sparse)]),
    ]
    for words, role, columns in doubts:
        if names := [column.name for column in columns]:
            question = classes.question.with_role(role, *names)
            yield words.format(joined([*map(quoted, names)])), question


def _other_classes(classes: Classes, table: Table) -> Iterator[tuple[str, Question]]:
    """Without those of few rows. A subtotal has at most one for each other class."""
    question = classes.question
    (labels,) = (column for column in table.columns if column.name == question.label)
    sizes = np.bincount(labels.codes + 1)[1:]
    runner_up = np.sort(sizes)[-2]
    codes = np.flatnonzero(sizes < min(runner_up, max(len(sizes), _RARE_SHARE * runner_up)))
    rare = [labels.classes[code] for code in codes]
    if question.first is None and classes.names[0] in rare:
        question = question._replace(first=next(n for n in labels.classes if n not in rare))
    first = question.first or classes.names[0]
    rivals = [name for name in labels.classes if name not in rare and name != first]
    if classes.rest and len(rivals) == 1:
        question = question._replace(second=rivals[0])
    if question != classes.question:
        lines = listed_lines(table.lines[np.isin(labels.codes, codes)].tolist())
        doubt = f"{joined([*map(quoted, rare)])} ({lines}) may be a typing mistake, header or total"
        second = quoted(question.second) if question.second else "the rest"
        yield f"{doubt}. With {quoted(first)} against {second}", question
