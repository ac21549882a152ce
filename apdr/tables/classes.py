"""Two classes of a table's rows, as points, and an account of what was left out."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.tables import model
from apdr.tables.model import Column, Lines, Table, TableError
from apdr.tables.phrases import listed, listed_lines, quoted
from apdr.tables.tokens import comparison_key
from apdr.wording import counted

_LABEL_NAMES = ("label", "class", "target", "outcome", "diagnosis", "species", "group", "y")
_ID = re.compile(r"(?i:(?<![a-z])(?:id|nr|index)(?![a-z]))|[a-z]I[dD]$")
_FEWEST_ROWS_FOR_AN_ID = 10  # fewer whole numbers may be in order by chance
_FEWEST_ROWS_PER_CLASS = 2  # on average; a column with more different values is a measurement
_MISSING_SHARE = 0.2  # a column that lacks more than this share of its values is named
_COVER_ROWS_PER_COLUMN = 2  # Cover's theorem: with fewer, most labellings can be separated


@dataclass(frozen=True, eq=False)
class Classes:
    """Each pair is the first class, then the second. `notes` lists what was left out or assumed."""

    names: tuple[str, str]
    points: tuple[Array, Array]
    lines: tuple[Lines, Lines]
    columns: tuple[str, ...]
    notes: tuple[str, ...]


def label_columns(table: Table) -> list[Column]:
    """Those that could hold labels, the likeliest first."""
    usable = [column for column in table.columns if len(column.classes) > 1]
    if not usable:
        raise TableError(
            f"No column holds labels: one needs 2 to {model.CLASSES} different values."
        )

    def unlikeliness(column: Column) -> tuple[int, ...]:
        values, count = column.numbers, len(column.classes)
        rarely_repeats = _FEWEST_ROWS_PER_CLASS * count > len(table.lines)
        has_fractions = values is not None and bool((values % 1 > 0).any())
        measured = count > 2 and (rarely_repeats or has_fractions)
        return measured, comparison_key(column.name) not in _LABEL_NAMES, values is not None, count

    return sorted(usable, key=unlikeliness)


def _find(wanted: str, among: Sequence[str], what: str) -> int:
    keys = [comparison_key(name) for name in among]
    if comparison_key(wanted) not in keys:
        choices = listed([quoted(name) for name in among])
        raise TableError(f"There is no {what} {quoted(wanted)}. There are: {choices}.")
    return keys.index(comparison_key(wanted))


def choose(
    table: Table,
    label: str,
    first: str | None = None,
    second: str | None = None,
    leave_out: Collection[str] = (),
) -> Classes:
    """The class `first`, by default the table's first, against `second` or else all the rest."""
    names = [column.name for column in table.columns]
    labels = table.columns[_find(label, names, "column")]
    if len(labels.classes) < 2:
        raise TableError(
            f"The labels in {quoted(labels.name)} must take 2 to {model.CLASSES} different values."
        )
    own = 0 if first is None else _find(first, labels.classes, "class")
    others = [i for i in range(len(labels.classes)) if i != own]
    if second is not None:
        others = [_find(second, labels.classes, "class")]
    if others == [own]:
        raise TableError("The two classes are the same. Choose different ones.")
    pair = labels.classes[own], labels.classes[others[0]] if len(others) == 1 else "the rest"

    unwanted = [table.columns[_find(name, names, "column")] for name in leave_out]
    rest = [column for column in table.columns if column is not labels and column not in unwanted]
    used = {column.name: column.numbers for column in rest if not column.reason}
    textual = [f"{quoted(column.name)} ({column.reason})" for column in rest if column.reason]
    notes = list(table.notes)
    if textual:
        notes.append(f"Left out, as not measurements: {listed(textual, model.COLUMNS)}.")
    if not used:
        raise TableError(" ".join(["No column of numbers is left.", *notes]))
    if id_columns := [quoted(name) for name, values in used.items() if _is_id(name, values)]:
        notes.append(
            f"{listed(id_columns)} may be an ID, which can separate anything. Leave it out?"
        )

    sides = labels.codes == own, np.isin(labels.codes, others)
    complete = np.logical_and.reduce([~np.isnan(values) for values in used.values()])
    lost = table.lines[(labels.codes < 0) | ((sides[0] | sides[1]) & ~complete)]
    if lost.size:
        where = listed_lines(lost.tolist())
        notes.append(f"Left out, for missing values: {counted(lost.size, 'row')} ({where}).")
        name, missing = _most_missing(used, sides[0] | sides[1])
        if missing / (sides[0] | sides[1]).sum() > _MISSING_SHARE:
            notes[-1] += (
                f" {quoted(name)} lacks {missing:,} values: leave it out to keep more rows."
            )
    for name, side in zip(pair, sides, strict=True):
        if not (side & complete).any():
            raise TableError(
                f"Every row of {quoted(name)} has a missing value. "
                f"Most are under {quoted(_most_missing(used, side)[0])}: leave that column out."
            )
    a, b = (np.column_stack([v[side & complete] for v in used.values()]) for side in sides)
    lines = table.lines[sides[0] & complete], table.lines[sides[1] & complete]
    if len(a) + len(b) < _COVER_ROWS_PER_COLUMN * len(used):
        notes.append(
            "With under two rows for each column, a plane usually separates even random labels."
        )
    return Classes(pair, (a, b), lines, tuple(used), tuple(notes))


def _most_missing(columns: dict[str, Array], rows: NDArray[np.bool_]) -> tuple[str, int]:
    missing = {name: int(np.isnan(values[rows]).sum()) for name, values in columns.items()}
    return max(missing.items(), key=lambda pair: pair[1])


def _is_id(name: str, values: Array) -> bool:
    """Whole numbers that only rise or only fall, or that are named like an ID."""
    if len(values) < _FEWEST_ROWS_FOR_AN_ID or (values % 1 > 0).any():
        return False
    steps = np.sign(np.diff(values))
    return bool(abs(steps.sum()) == len(steps) or _ID.search(name))
