"""Read a table as people save it. Nothing is kept, and nothing is written to the disk."""

from array import array
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np

from apdr.checks import Array
from apdr.tables import cells, header, model
from apdr.tables.files import SAMPLE, Note, Row, open_sheet
from apdr.tables.model import AmbiguousDecimalsError, Column, Lines, Table, TableError, quoted

_CHUNK = 256  # rows: few enough to stay in the cache, and to be freed before a garbage collection
_TOTALS = ("total", "totals", "grand total", "sum")
_FEWEST_NUMBERED_ROWS = 3  # two values that differ by 1 may well be data


def read_table(data: bytes, decimal: str | None = None) -> Table:
    """The table in a file's bytes. `decimal`, "." or ",", settles numbers such as 1,234."""
    notes: list[str] = []
    sheet = open_sheet(data, notes.append)
    header_cells, sample = header.split(list(islice(sheet.rows, SAMPLE)), notes.append)
    if not sample:
        raise TableError("The table has a header, but no rows under it.")
    width = max(header.used_width(row) for _, row in sample)
    if header_cells is not None and sheet.separator is not None:
        if all(
            header.used_width(row) == len(header_cells) + 1 for _, row in sample
        ) and _has_row_numbers(sample):
            header_cells = ["", *header_cells]  # R writes no name over its row numbers
        width = len(header_cells)
    names = header.names(header_cells, max(width, header.used_width(header_cells or [])))
    rows = _rectangular(
        chain(sample, sheet.rows), header_cells, len(names), strict=sheet.separator is not None
    )
    texts, lines = _columns(_without_total(rows, notes.append), len(names))

    plain_texts = [cells.booleans_as_numbers(cells.without_unit(text)) for text in texts]
    non_number_rows = [
        {mark: cells.first_non_number(text, mark) for mark in cells.MARKS} for text in plain_texts
    ]
    fits = [_fitting_marks(found) for found in non_number_rows]
    evident = {fit[0] for fit in fits if len(fit) == 1}
    usual = decimal
    if not usual and len(evident) == 1:
        usual = evident.pop()
    columns: list[Column] = []
    for name, text, plain, found in zip(names, texts, plain_texts, non_number_rows, strict=True):
        fit = _fitting_marks(found)
        if len(fit) == 2:
            fit = [usual or _assumed_mark(name, plain, lines, sheet.separator)]
        values = cells.numbers(plain, fit[0]) if fit else None
        if values is None:
            row = max(row or 0 for row in found.values())
            reason = f"line {lines[row]:,} holds {quoted(_cell(text, row))}"
        else:
            first_has_no_name = not header_cells or not header_cells[0].strip()
            reason = _why_unusable(values, lines, unnamed=first_has_no_name and not columns)
        if sheet.separator is None and not text.strip():
            reason += ", or its formulas have no saved values"
        if text.strip() or not name.startswith("column "):
            numbers = None if reason else values
            columns.append(Column(name, numbers, reason, *cells.labels(text, values)))
    return Table(tuple(columns), lines, tuple(notes))


def _has_row_numbers(sample: list[Row]) -> bool:
    """Whether the first column is 1, 2, 3 and so on."""
    return [row[0].strip() for _, row in sample] == [str(i + 1) for i in range(len(sample))]


def _cell(text: str, row: int) -> str:
    return text.split("\n", row + 1)[row]


def _fitting_marks(non_number_rows: dict[str, int | None]) -> list[str]:
    return [mark for mark, row in non_number_rows.items() if row is None]


def _rectangular(
    rows: Iterable[Row], header_cells: list[str] | None, width: int, *, strict: bool
) -> Iterator[Row]:
    """Rows of one width, without repeats of the header. A lone cell is a footnote, not a value."""
    for line, row in rows:
        if len(row) != width:
            if strict and header.used_width(row) > width:
                raise TableError(
                    f"Line {line:,} has {header.used_width(row)} cells, but the table has {width} "
                    "columns. Put quotation marks around a cell that holds the separator."
                )
            row = (row + [""] * width)[:width]
        if row != header_cells:
            yield line, row if any(row[1:]) else [""] * width


def _without_total(rows: Iterator[Row], note: Note) -> Iterator[Row]:
    last = next(rows, None)
    if last is None:
        return
    for row in rows:
        yield last
        last = row
    if any(cells.comparison_key(cell).rstrip(":") in _TOTALS for cell in last[1]):
        note(f"Line {last[0]:,} was left out, as a total.")
    else:
        yield last


def _columns(rows: Iterator[Row], width: int) -> tuple[list[str], Lines]:
    """Each column as one string, and each row's line."""
    parts: list[list[str]] = [[] for _ in range(width)]
    lines = array("i")
    while chunk := list(islice(rows, _CHUNK)):
        lines.extend(line for line, _ in chunk)
        if len(lines) > model.ROWS:
            raise TableError(f"The table has over {model.ROWS:,} rows, the limit.")
        if len(lines) * width > model.CELLS:
            raise TableError(f"The table has over {model.CELLS:,} cells, the limit.")
        for part, column in zip(parts, zip(*(row for _, row in chunk), strict=True), strict=True):
            text = "\n".join(map(str.strip, column))
            if text.count("\n") >= len(column):
                text = "\n".join(" ".join(cell.split()) for cell in column)
            part.append(text)
    return ["\n".join(part) for part in parts], np.array(lines, np.int32)


def _assumed_mark(name: str, text: str, lines: Lines, separator: str | None) -> str:
    """The mark of a column that reads either way, if the kind of file leaves no real doubt."""
    marks = ",." if separator == ";" else ","
    doubtful = [text.index(mark) for mark in marks if mark in text]
    if not doubtful:
        return "."
    row = text.count("\n", 0, min(doubtful))
    cell = _cell(text, row)
    raise AmbiguousDecimalsError(
        f"Line {lines[row]:,} has {quoted(cell)} under {quoted(name)}. Nothing in the file says "
        "whether that mark sets off decimals or thousands."
    )


def _why_unusable(values: Array, lines: Lines, *, unnamed: bool) -> str:
    """Why a column of numbers is of no use, if it is not."""
    if np.isnan(values).all():
        return "it is empty"
    if np.isinf(values).any():
        return f"line {lines[np.isinf(values).argmax()]:,} holds a number beyond 1e100"
    counts_up = values[0] in (0, 1) and (np.diff(values) == 1).all()
    if unnamed and counts_up and len(values) >= _FEWEST_NUMBERED_ROWS:
        return "it numbers the rows"
    return ""
