"""Two classes of a table's rows, as points, and an account of what was left out."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.tables import model
from apdr.tables.model import Column, Lines, Table, TableError
from apdr.tables.phrases import joined, listed_lines, quoted
from apdr.tables.roles import Role, asked_roles, column_notes, could_be_category, default_roles
from apdr.tables.summaries import summary_classes
from apdr.tables.tokens import comparison_key, find
from apdr.wording import counted

Mask = NDArray[np.bool_]

_LABEL_NAMES = ("label", "class", "target", "outcome", "diagnosis", "species", "group", "y")
_FEWEST_ROWS_PER_CLASS = 2  # on average; a column with more different values is a measurement
_MISSING_SHARE = 0.2  # a column that lacks more than this share of its values is named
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

    def at(self, rows: NDArray[np.intp] | Mask) -> "Variable":
        """With these rows alone."""
        return self._replace(values=self.values[rows])


@dataclass(frozen=True, eq=False)
class Classes:
    """Each pair is the first class, then the second. A `Variable` has the rows of both, in turn.

    Attributes
    ----------
    columns : the coordinates of `points`. A category has one for each level, such as "arm = drug",
        which is 1 or 0; with two levels, only for the second.
    notes : what was left out or assumed.
    roles : by name, what each of the table's columns was taken as.
    rest : the classes that make up the second, if they are several.
    categories : by the name of each coordinate that is a level, the category that it comes from.
    spare : the columns of text that could be categories, and were left out by default.
    """

    names: tuple[str, str]
    points: tuple[Array, Array]
    lines: tuple[Lines, Lines]
    columns: tuple[str, ...]
    notes: tuple[str, ...]
    roles: dict[str, Role] = field(default_factory=dict)
    rest: tuple[str, ...] = ()
    rows_left_out: int = 0
    categories: dict[str, Variable] = field(default_factory=dict)
    spare: tuple[Variable, ...] = ()

    def including(self, spare: Sequence[Variable]) -> "Classes":
        """Only the points and lines, with these categories too, of the rows that have them."""
        known = np.logical_and.reduce([variable.known for variable in spare])
        sides = np.split(known, [len(self.lines[0])])
        if not all(side.any() for side in sides):
            raise TableError("No row of one class has all those columns.")
        numbers = map(Variable, self.columns, np.vstack(self.points).T)
        points, columns, _ = _design([*numbers, *spare], np.flatnonzero(known), sides[0].sum())
        lines = self.lines[0][sides[0]], self.lines[1][sides[1]]
        return Classes(self.names, points, lines, columns, ())


def label_columns(table: Table) -> list[Column]:
    """Those that could hold labels, the likeliest first."""
    usable = [column for column in table.columns if len(column.classes) > 1]
    if not usable:
        raise TableError(
            f"No column holds labels: one needs 2 to {model.CLASSES} different values."
        )

    def unlikeliness(column: Column) -> tuple[int, ...]:
        values, count = None if column.reason else column.numbers, len(column.classes)
        rarely_repeats = _FEWEST_ROWS_PER_CLASS * count > len(table.lines)
        has_fractions = values is not None and bool((values % 1 > 0).any())
        measured = count > 2 and (rarely_repeats or has_fractions)
        is_named, is_last = comparison_key(column.name) in _LABEL_NAMES, column is table.columns[-1]
        return measured, not is_named, values is not None, count, not is_last

    return sorted(usable, key=unlikeliness)


def choose(
    table: Table,
    label: str,
    first: str | None = None,
    second: str | None = None,
    leave_out: Collection[str] = (),
    categories: Collection[str] = (),
    numbers: Collection[str] = (),
) -> Classes:
    """The class `first`, by default the table's first, against `second` or else all the rest."""
    labels = table.columns[find(label, [column.name for column in table.columns], "column")]
    _check_labels(labels)
    asked = asked_roles(
        table, labels, {"left out": leave_out, "category": categories, "number": numbers}
    )
    roles = default_roles(table, labels.name) | asked
    unused = [c for c in table.columns if roles[c.name] == "left out" and c.name not in asked]
    notes = [*table.notes, *column_notes(table, roles, unused)]
    used = [
        _variable(c, roles[c.name])
        for c in table.columns
        if roles[c.name] in ("number", "category")
    ]
    if not used:
        cause = "No column of numbers is left, and no category was chosen."
        raise TableError(" ".join([cause, *notes]))

    summaries = summary_classes(table, labels, roles)
    sides = _sides(labels, first, second, summaries)
    wanted = sides[0] | sides[1]
    summary_lines = table.lines[np.isin(labels.codes, summaries) & ~wanted].tolist()
    if summary_lines:
        names = joined([quoted(labels.classes[code]) for code in summaries])
        where = listed_lines(summary_lines)
        notes.append(f"Left out, as sums or means of other rows: {names} ({where}).")
    complete = np.logical_and.reduce([variable.known for variable in used])
    for side in sides:
        if not (side & complete).any():
            raise TableError(
                f"Every row of {quoted(_names(labels, side)[0])} has a missing value. "
                f"Most are under {quoted(_most_missing(used, side)[0])}: leave that column out."
            )
    lost = table.lines[(labels.codes < 0) | (wanted & ~complete)]
    if lost.size:
        where = listed_lines(lost.tolist())
        notes.append(f"Left out, for missing values: {counted(lost.size, 'row')} ({where}).")
        name, missing = _most_missing(used, wanted)
        if missing / wanted.sum() > _MISSING_SHARE:
            lack = counted(missing, "value")
            notes[-1] += f" {quoted(name)} lacks {lack}: leave it out to keep more rows."
    own, others = (np.flatnonzero(side & complete) for side in sides)
    rows = np.concatenate((own, others))
    points, columns, levels = _design(used, rows, len(own))
    if len(rows) < _COVER_ROWS_PER_COLUMN * len(columns):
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
        roles,
        rest if len(rest) > 1 else (),
        lost.size + len(summary_lines) + table.skipped,
        levels,
        tuple(_variable(c, "category").at(rows) for c in unused if could_be_category(c, table)),
    )


def _check_labels(labels: Column) -> None:
    if len(labels.classes) > 1:
        return
    message = (
        f"The labels in {quoted(labels.name)} must take 2 to {model.CLASSES} different values."
    )
    if labels.classes:
        message += f" The only one is {quoted(labels.classes[0])}."
        if (labels.codes < 0).any():
            message += " Cells such as NA or an empty one count as missing."
    raise TableError(message)


def _sides(
    labels: Column, first: str | None, second: str | None, summaries: list[int]
) -> tuple[Mask, Mask]:
    """A class in `summaries` is used only if it is asked for."""
    real = [code for code in range(len(labels.classes)) if code not in summaries]
    own = real[0] if first is None else find(first, labels.classes, "class")
    if second is None:
        return labels.codes == own, np.isin(labels.codes, real) & (labels.codes != own)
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
            category = variable.at(rows)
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


def _most_missing(variables: list[Variable], rows: Mask) -> tuple[str, int]:
    missing = {variable.name: int((rows & ~variable.known).sum()) for variable in variables}
    return max(missing.items(), key=lambda pair: pair[1])
