"""A table's columns: their names, their decimal marks, and which of them number the rows."""

import re
from dataclasses import replace
from itertools import count

import numpy as np

from apdr.checks import Array
from apdr.tables import model
from apdr.tables.cells import Cells
from apdr.tables.model import AmbiguousDecimalsError, Column, Layout, Lines
from apdr.tables.phrases import quoted
from apdr.tables.tokens import ID_NAME, MARKS, comparison_key

_FEWEST_COUNTED, _FEWEST_SHUFFLED = 4, 8  # fewer values that differ by 1 may well be data
_STEPS_OF_ONE = 0.9  # the least share in a count of rows, from which some may have been deleted


def read_columns(
    every: list[Cells], given: list[str], lines: Lines, layout: Layout, notes: list[str]
) -> tuple[dict[int, Column], str | None]:
    """By their place in the file. One with no name and no cells is dropped.

    Also the other decimal mark, if some column fits both and followed the rest.
    """
    marks = [cells.evident_mark() for cells in every]
    evident = set(marks) - {None}
    usual = layout.decimal or (evident.pop() if len(evident) == 1 else None)
    columns, taken, other_mark = dict[int, Column](), set[str](), None
    for i, cells in enumerate(every):
        stem = given[i] or f"column {i + 1}"
        copies = (stem if n == 1 else f"{stem} ({n})" for n in count(1))
        name = next(name for name in copies if comparison_key(name) not in taken)
        taken.add(comparison_key(name))
        commas = cells.first_with(",") if layout.separator == "," else []
        # A workbook's own numbers have points, whatever its cells of text have.
        mark = marks[i] or ("." if layout.sheet and not commas else usual)
        column = cells.column(name, mark or ".", lines, layout)
        if not marks[i] and not column.reason:
            for row in cells.first_with(",." if layout.separator == ";" or mark == "," else ","):
                if not mark:
                    raise AmbiguousDecimalsError(
                        f"Line {lines[row]:,} has {quoted(cells.text(row))} under {quoted(name)}. "
                        "Nothing in the file says whether that mark sets off decimals or thousands."
                    )
                other_mark = MARKS[mark]
        if mark == layout.separator == "," and commas and not column.reason:
            example = quoted(cells.text(commas[0]))
            notes.append(f"{quoted(name)} was read with decimal commas, as in {example}.")
        if given[i] or column.reason != model.EMPTY:
            is_leading = all(other.reason == model.ROW_INDEX for other in columns.values())
            reason = _why_unused(column, given[i], has_header=any(given), is_leading=is_leading)
            columns[i] = replace(column, reason=reason)
    return columns, other_mark


def _why_unused(column: Column, given: str, *, has_header: bool, is_leading: bool) -> str:
    """`is_leading` if only a row index comes before it, which may have several levels."""
    values = np.empty(0) if column.numbers is None else column.numbers
    is_nameless = has_header and re.fullmatch(r"|Unnamed: \d+", given)
    if (is_leading and is_nameless) or re.fullmatch(r"Unnamed: 0(\.\d+)*|\.\.\.1", given):
        return model.ROW_INDEX  # as pandas and readr name one
    if has_header and not given and 2 * np.isnan(values).sum() > len(values):
        return "it has no name, and few values"
    if not column.reason and _counts_rows(given, values[~np.isnan(values)]):
        return model.COUNTER
    return column.reason


def _counts_rows(name: str, values: Array) -> bool:
    """Whole numbers that go by ones, in any order; or that are in order, and named as an ID."""
    if len(values) < _FEWEST_COUNTED or (values != np.floor(values)).any():
        return False
    steps = np.diff(values) * np.sign(values[-1] - values[0])
    if (steps > 0).all():
        return bool(ID_NAME.search(name) or (steps == 1).mean() >= _STEPS_OF_ONE)
    could_be_shuffled = len(values) >= _FEWEST_SHUFFLED and np.ptp(values) == len(values) - 1
    return bool(could_be_shuffled and len(np.unique(values)) == len(values))
