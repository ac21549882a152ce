"""Read a table as people save it. Nothing is kept, and nothing is written to the disk."""

from itertools import islice

import numpy as np
import pyarrow

from apdr.tables import files, model
from apdr.tables.cells import Cells
from apdr.tables.columns import read_columns
from apdr.tables.delimited import Text, guess_separator, padded, used_width
from apdr.tables.footer import footer_rows
from apdr.tables.header import given_names, split_header
from apdr.tables.model import SAMPLE, Layout, Table, TableError, check_size
from apdr.tables.phrases import clipped, listed, listed_lines, quoted
from apdr.tables.tokens import find, is_number
from apdr.tables.workbook import read_sheet, sheet_paths

_GUESSED = Layout()
_END_ROWS = 40  # at each end, from which a footer is told
_SHOWN_ROWS, _SHOWN_OTHERS, _SHOWN_CHARACTERS = 4, 6, 200  # in the excerpt, at each end


def read_table(data: bytes, layout: Layout = _GUESSED, label: str = "") -> Table:
    """The table in a file's bytes. The name of its `label` column helps to find the header."""
    if len(data) > model.MEGABYTES * 1e6:
        raise TableError(f"The file is over {model.MEGABYTES} MB, the limit for a table.")
    notes: list[str] = []
    is_archive = data.startswith(b"PK\x03\x04")
    paths = sheet_paths(data) if is_archive else {}
    text, sheets = b"" if is_archive else files.text_of(data, notes), tuple(paths)
    try:
        if layout.sheet is not None:
            name = sheets[find(layout.sheet, sheets, "sheet")]
            paths = {name: paths[name]}
        if sheets:
            name, text = read_sheet(data, paths)
            layout = layout._replace(sheet=name, separator=",", no_quotes=False)
        if len(sheets) > 1:
            others = listed([quoted(other) for other in sheets if other != name])
            notes.append(f"Of {len(sheets)} sheets, {quoted(name)} was read, and not {others}.")
        separator = layout.separator or guess_separator(text)
        return _table(text, layout._replace(separator=separator), label, sheets, notes)
    except TableError as error:
        error.sheets = sheets
        raise
    finally:
        pyarrow.default_memory_pool().release_unused()


def _table(
    data: bytes, layout: Layout, label: str, sheets: tuple[str, ...], notes: list[str]
) -> Table:
    text = Text(data, layout.separator or ",", quotes=not layout.no_quotes, ragged=bool(sheets))
    sample = list(islice(text.rows(layout.header or 1), SAMPLE))
    check_size(0, max((used_width(row.cells) for row in sample), default=0))
    header, rows = split_header(sample, layout.header, label)
    given = given_names(header, rows, ragged=text.ragged)
    arrays = text.columns(rows[0], layout.last_line, header, len(given))
    lines = np.flatnonzero(text.is_row).astype(np.int32)
    last_row = int(lines[-1])  # with any that the footer takes
    if layout.last_line is None:
        ends = np.union1d(lines[:_END_ROWS], lines[-_END_ROWS:]).tolist()
        count = len(lines) - footer_rows([padded(text.row(n).cells, len(given)) for n in ends])
        lines = lines[:count]
    check_size(len(lines), len(given))
    text.refuse_wide_rows(lines[-1], len(given))
    every = [Cells(arrays.pop(0).combine_chunks()[: len(lines)]) for _ in given]
    columns, other_mark = read_columns(every, given, lines, layout, notes)
    footer_end = last_row if last_row > lines[-1] else None
    others = {"decimal": other_mark, "last_line": footer_end, "no_quotes": bool(text.swallowed)}

    layout = layout._replace(header=header.line if header else 0, last_line=int(lines[-1]))
    text.is_filled[lines] = False
    if header is None:
        notes.append("The table has no header, so its columns are named by number.")
    else:
        text.is_filled[header.line : header.end + 1] = False
        if any(map(is_number, given)):
            notes.append(f"Line {header.line} was taken as the header, though it holds numbers.")
        if units := [row.line for row in sample if header.line < row.line < rows[0].line]:
            notes.append(f"Taken as part of the header: {listed_lines(units)}.")
    rest = np.flatnonzero(text.is_filled)
    above, skipped = rest[rest < rows[0].line].tolist(), rest[rest >= rows[0].line].tolist()
    if text.swallowed:
        notes.append(f"Quotation marks make {listed_lines(text.swallowed)} part of a cell above.")

    excerpt = {}
    for line in [*above[-_SHOWN_OTHERS:], *skipped[:_SHOWN_OTHERS], *skipped[-_SHOWN_OTHERS:]]:
        whole = text.line(line).strip(f"{layout.separator} \n")
        if sheets:  # the commas are ours
            whole = " ".join(filter(None, text.row(line).cells))
        excerpt[line] = [clipped(whole, _SHOWN_CHARACTERS)]
    if header is not None:
        excerpt[header.line] = [clipped(given[i]) for i in columns]
    for line in [*lines[:_SHOWN_ROWS].tolist(), *lines[-_SHOWN_ROWS:].tolist()]:
        cells = padded(text.row(line).cells, len(given))
        excerpt[line] = [clipped(cells[i]) for i in columns]
    return Table(tuple(columns.values()), lines, notes, layout, sheets, skipped, others, excerpt)
