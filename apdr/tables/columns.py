"""A table's columns: their names, their decimal marks, and which of them number the rows."""

import re
from dataclasses import replace
from itertools import count

import numpy as np

from apdr.tables import model
from apdr.tables.cells import Cells
from apdr.tables.model import AmbiguousDecimalsError, Column, Layout, Lines
from apdr.tables.phrases import quoted
from apdr.tables.tokens import comparison_key

_FEWEST_NUMBERED_ROWS = 3  # two values that differ by 1 may well be data


def read_columns(
    every: list[Cells],
    given: list[str],
    lines: Lines,
    decimal: str | None,
    layout: Layout,
    notes: list[str],
) -> dict[int, Column]:
    """By their place in the file. One with no name and no cells is dropped."""
    marks = [cells.evident_mark() for cells in every]
    evident = set(marks) - {None}
    usual = decimal or (evident.pop() if len(evident) == 1 else None)
    columns, taken = dict[int, Column](), set[str]()
    for i, cells in enumerate(every):
        stem = given[i] or f"column {i + 1}"
        copies = (stem if n == 1 else f"{stem} ({n})" for n in count(1))
        name = next(name for name in copies if comparison_key(name) not in taken)
        taken.add(comparison_key(name))
        commas = cells.first_with(",") if layout.separator == "," else []
        # A workbook's own numbers have points, whatever its cells of text have.
        mark = marks[i] or ("." if layout.sheet and not commas else usual)
        column = cells.column(name, mark or ".", lines, exact_labels=layout.exact_labels)
        if not mark and not column.reason:
            for row in cells.first_with(",." if layout.separator == ";" else ","):
                raise AmbiguousDecimalsError(
                    f"Line {lines[row]:,} has {quoted(cells.text(row))} under {quoted(name)}. "
                    "Nothing in the file says whether that mark sets off decimals or thousands."
                )
        if mark == layout.separator == "," and commas and not column.reason:
            example = quoted(cells.text(commas[0]))
            notes.append(f"{quoted(name)} was read with decimal commas, as in {example}.")
        if given[i] or column.reason != model.EMPTY:
            is_leading = all(other.reason == model.ROW_INDEX for other in columns.values())
            reason = _why_unused(column, given[i], has_header=any(given), is_leading=is_leading)
            columns[i] = replace(column, reason=reason)
    return columns


def _why_unused(column: Column, given: str, *, has_header: bool, is_leading: bool) -> str:
    """`is_leading` if only a row index comes before it, which may have several levels."""
    values = np.empty(0) if column.numbers is None else column.numbers
    counts_up = len(values) >= _FEWEST_NUMBERED_ROWS and (np.diff(values) == 1).all()
    if is_leading and not given and (has_header or (counts_up and values[0] in (0, 1))):
        return model.ROW_INDEX
    if is_leading and re.fullmatch(r"Unnamed: \d+", given):
        return model.ROW_INDEX
    if re.fullmatch(r"Unnamed: 0(\.\d+)*|\.\.\.1", given):  # as pandas and readr name one
        return model.ROW_INDEX
    if has_header and not given and 2 * np.isnan(values).sum() > len(values):
        return "it has no name, and few values"
    return column.reason
