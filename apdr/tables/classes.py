"""Two classes of a table's rows, as points, and an account of what was left out."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.tables import model
from apdr.tables.model import Column, Lines, Table, TableError
from apdr.tables.phrases import listed_lines, quoted
from apdr.tables.question import Question
from apdr.tables.roles import Role, all_roles, asked_roles, column_notes
from apdr.tables.tokens import find
from apdr.wording import counted

Mask = NDArray[np.bool_]

_COVER_ROWS_PER_COLUMN = 2  # Cover's theorem: with fewer, most labellings can be separated


class Variable(NamedTuple):
    """A column's numbers; or, if it has `levels`, each row's place among them."""

    name: str
    values: NDArray[np.float64] | NDArray[np.int8]
    levels: tuple[str, ...] = ()

    @property
    def known(self) -> Mask:
        """Which rows have a value."""
        return self.values >= 0 if self.levels else ~np.isnan(self.values)


@dataclass(frozen=True, eq=False)
class Classes:
    """Each pair is the first class, then the second. A `Variable` has the rows of both, in turn.

    Attributes
    ----------
    columns : the coordinates of `points`. A category has one for each level, such as "arm = drug",
        which is 1 or 0; with two levels, only for the second.
    notes : what was left out or assumed.
    question : what was asked, with the names as the table spells them.
    roles : by name, what each of the table's columns was taken as.
    rest : the classes that make up the second, if they are several.
    categories : by the name of each coordinate that is a level, the category that it comes from.
    skipped : the lines among or below the rows that were not taken as rows.
    counts : how many observations each row stands for, if a column gives that.
    """

    names: tuple[str, str]
    points: tuple[Array, Array]
    lines: tuple[Lines, Lines]
    columns: tuple[str, ...]
    notes: tuple[str, ...]
    question: Question = field(default_factory=Question)
    roles: dict[str, Role] = field(default_factory=dict)
    rest: tuple[str, ...] = ()
    rows_left_out: int = 0
    categories: dict[str, Variable] = field(default_factory=dict)
    skipped: Sequence[int] = ()
    counts: Sequence[NDArray[Any]] = ()

    def sizes(self, rows: Sequence[Mask | bool] = (True, True)) -> list[int]:
        """How many observations each class has, in all its rows or in these."""
        counts = self.counts or [np.ones(len(lines)) for lines in self.lines]
        return [int((each * chosen).sum()) for each, chosen in zip(counts, rows, strict=True)]


def choose(table: Table, question: Question) -> Classes:
    """Raises TableError if the table has no such two classes."""
    labels = table.columns[find(question.label, [c.name for c in table.columns], "column")]
    if len(labels.classes) < 2:
        cause = (
            f"The labels in {quoted(labels.name)} must take 2 to {model.CLASSES} different values."
        )
        raise TableError(cause + "".join(f" The only one is {quoted(n)}." for n in labels.classes))
    asked = asked_roles(table, labels.name, question.roles)
    roles = all_roles(table, labels.name, asked)
    notes = [*table.notes, *column_notes(table, roles, asked)]
    predictors = [c for c in table.columns if roles[c.name] in ("number", "category")]
    used = [_variable(column, roles[column.name]) for column in predictors]
    if not used:
        cause = "No column of numbers is left, and no category was chosen."
        raise TableError(" ".join([cause, *notes]))

    count = _count(table, roles)
    needed, occurs = [*used, count], count.values != 0
    sides = [side & occurs for side in _sides(labels, question.first, question.second)]
    complete = np.logical_and.reduce([variable.known for variable in needed])
    for side in sides:
        if not side.any():
            raise TableError("Every count of one of the two classes is 0.")
        if not (side & complete).any():
            worst = max(needed, key=lambda variable: (side & ~variable.known).sum())
            raise TableError(
                f"Every row of {quoted(_names(labels, side)[0])} has a missing value. "
                f"Most are under {quoted(worst.name)}: leave that column out."
            )
    lost = table.lines[((labels.codes < 0) & occurs) | ((sides[0] | sides[1]) & ~complete)]
    if lost.size:
        where = listed_lines(lost.tolist())
        notes.append(f"Left out, for missing values: {counted(lost.size, 'row')} ({where}).")
    own, others = (np.flatnonzero(side & complete) for side in sides)
    rows = np.concatenate((own, others))
    points, columns, levels = _design(used, rows, len(own))
    if count.values[rows].sum() < _COVER_ROWS_PER_COLUMN * len(columns):
        notes.append(
            "With under two rows for each column, a plane usually separates even random labels."
        )
    (name,), rest = (_names(labels, side & complete) for side in sides)
    return Classes(
        (name, rest[0] if len(rest) == 1 else "the rest"),
        points,
        (table.lines[own], table.lines[others]),
        columns,
        tuple(notes),
        question._replace(label=labels.name, roles=tuple(asked.items())),
        roles,
        rest if len(rest) > 1 else (),
        lost.size,
        levels,
        table.skipped,
        (count.values[own], count.values[others]) if count.name else (),
    )


def _count(table: Table, roles: dict[str, Role]) -> Variable:
    """The column of counts; or with no name, 1 for each row."""
    for column in table.columns:
        if roles[column.name] == "count" and (values := column.numbers) is not None:
            for row in np.flatnonzero((values < 0) | (values % 1 > 0)):
                raise TableError(
                    f"Line {table.lines[row]:,} has {values[row]} under {quoted(column.name)}. "
                    "A count must be a whole number, 0 or more."
                )
            return Variable(column.name, values)
    return Variable("", np.ones(len(table.lines), np.int8))


def _sides(labels: Column, first: str | None, second: str | None) -> tuple[Mask, Mask]:
    own = 0 if first is None else find(first, labels.classes, "class")
    if second is None:
        return labels.codes == own, (labels.codes >= 0) & (labels.codes != own)
    if own == (other := find(second, labels.classes, "class")):
        cause = "The two classes are the same. Choose different ones"
        raise TableError(f"{cause}, or keep labels apart." if labels.merged else f"{cause}.")
    return labels.codes == own, labels.codes == other


def _names(labels: Column, rows: Mask) -> tuple[str, ...]:
    return tuple(labels.classes[code] for code in np.unique(labels.codes[rows]))


def _variable(column: Column, role: Role) -> Variable:
    if role == "number" and column.numbers is not None:
        return Variable(column.name, column.numbers)
    return Variable(column.name, column.codes, column.classes)


def _design(
    variables: Sequence[Variable], rows: NDArray[np.intp], first_count: int
) -> tuple[tuple[Array, Array], tuple[str, ...], dict[str, Variable]]:
    """`Classes.points`, `columns` and `categories`."""
    coordinates: list[tuple[str, Variable, int | None]] = []
    for variable in variables:
        if variable.levels:
            category = variable._replace(values=variable.values[rows])
            codes = np.unique(category.values).tolist()
            for code in codes[1:] if len(codes) == 2 else codes:
                coordinates.append((f"{variable.name} = {variable.levels[code]}", category, code))
        else:
            coordinates.append((variable.name, variable, None))
    try:
        model.check_size(len(rows), len(coordinates))
    except TableError as error:
        raise TableError(f"Each level of a category counts as a column. {error}") from None
    points = np.empty((len(rows), len(coordinates)))
    for j, (_, variable, code) in enumerate(coordinates):
        points[:, j] = variable.values[rows] if code is None else variable.values == code
    categories = {name: variable for name, variable, code in coordinates if code is not None}
    names = tuple(name for name, _, _ in coordinates)
    return (points[:first_count], points[first_count:]), names, categories
