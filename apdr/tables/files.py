"""From a file's bytes to rows of text: CSV, TSV and the like, in any encoding, and xlsx."""

import codecs
import csv
import io
import json
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from apdr.tables import model
from apdr.tables.model import TableError, quoted

Row = tuple[int, list[str]]  # its line in the file, and its cells
Note = Callable[[str], object]

SAMPLE = 200  # rows, from which a file's layout is told
_SEPARATORS = "\t;|, "  # the first wins a tie: a decimal comma splits rows as evenly as they do
# A comma or a space also turns up inside cells, so it must do clearly better than the others.
_SEPARATOR_WEIGHTS = {",": 0.6, " ": 0.1}
_DAMAGED_SHARE = 0.5  # with less of its non-ASCII text unreadable, a file is still UTF-8
_ENCODING_SAMPLE_WORDS = 2000
_MOST_LINE_BREAKS_IN_A_CELL = 20  # more suggest a quotation mark that was never closed
_FEWEST_SHEET_ROWS = 3  # with two or more filled cells each, for a sheet to hold a table
_MOST_SHEET_ROWS = 2**20  # Excel's own limit


class Sheet(NamedTuple):
    """The rows that are not empty. A worksheet has no separator."""

    rows: Iterator[Row]
    separator: str | None


def open_sheet(data: bytes, note: Note) -> Sheet:
    """By the file's contents, whatever its name."""
    if len(data) > model.MEGABYTES * 1e6:
        raise TableError(f"The file is over {model.MEGABYTES} MB, the limit for a table.")
    if data.startswith(b"PK\x03\x04"):
        return Sheet(_workbook(data, note), None)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise TableError("This is an old .xls workbook, or has a password. Save it as xlsx or CSV.")
    encoding = _encoding(data, note)

    def lines() -> Iterator[str]:
        return io.TextIOWrapper(io.BytesIO(data), encoding, errors="replace", newline="")

    sample = list(islice(lines(), SAMPLE))
    if any("\0" in line for line in sample):
        raise TableError("This is not a table. Open a CSV, TSV or xlsx file.")
    separator = max(_SEPARATORS, key=lambda each: _separator_score(sample, each))
    return Sheet(_records(lines(), separator), separator)


def _encoding(data: bytes, note: Note) -> str:
    """Numbers read alike in every code page, so a wrong guess garbles only names."""
    unicode = json.detect_encoding(data)
    try:
        codecs.decode(data, unicode)
    except UnicodeDecodeError:
        if not unicode.startswith("utf-8"):
            raise TableError(f"This is not a table, or is damaged {unicode.upper()}.") from None
    else:
        return unicode
    text = data.decode(unicode, "replace")
    non_ascii = len(text) - len(text.encode("ascii", "ignore"))
    if text.count("\ufffd") < _DAMAGED_SHARE * non_ascii:
        note("The file is UTF-8 with some stray bytes, which show as \ufffd.")
        return unicode
    from charset_normalizer import from_bytes

    matches = re.finditer(rb"[A-Za-z ]{0,20}[\x80-\xff][^\r\n,;\t]{0,80}", data)
    words = islice(matches, _ENCODING_SAMPLE_WORDS)
    guesses = list(from_bytes(b" ".join(dict.fromkeys(word[0] for word in words))))
    plausible = [guess for guess in guesses if guess.chaos <= guesses[0].chaos]
    western = not plausible or any("cp1252" in g.could_be_from_charset for g in plausible)
    single = (g.encoding for g in guesses if not g.encoding.startswith("utf"))
    encoding = "cp1252" if western else next(single, "cp1252")
    note(f"The file is not UTF-8. It was read as {encoding}, so names may look wrong.")
    return encoding


def _separator_score(sample: list[str], separator: str) -> float:
    """How many of the lines this separator splits into one number of cells."""
    widths: Counter[int] = Counter()
    with suppress(TableError):
        widths.update(len(cells) for _, cells in _records(sample, separator) if len(cells) > 1)
    return max(widths.values(), default=0) * _SEPARATOR_WEIGHTS.get(separator, 1)


def _records(lines: Iterable[str], separator: str) -> Iterator[Row]:
    reader, line = csv.reader(lines, delimiter=separator, skipinitialspace=True), 1
    try:
        for cells in reader:
            # An open quote swallows the rows after it.
            if reader.line_num > line and any(
                cell.partition("\n")[2].count(separator) >= max(len(cells), 2)
                and (cell.count("\n") > _MOST_LINE_BREAKS_IN_A_CELL or cell.endswith("\n"))
                for cell in cells
            ):
                raise csv.Error
            if "".join(cells).strip(" \t\xa0\x1a\ufeff"):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise TableError(
            f"Line {line:,} opens a quotation that does not close, or has a cell of vast length."
        ) from None


def _workbook(data: bytes, note: Note) -> Iterator[Row]:
    """The first visible sheet that holds a table. A formula gives the value that it last had.

    calamine is quicker, but holds every empty cell: one far value could cost it gigabytes.
    """
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(entry.file_size for entry in archive.infolist())
        if unpacked > model.UNPACKED_MEGABYTES * 1e6:
            raise TableError(
                f"The file unpacks to over {model.UNPACKED_MEGABYTES} MB, the limit for a workbook."
            )
        with warnings.catch_warnings(action="ignore"):  # about styles
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        for sheet in sheets:
            sheet.reset_dimensions()  # some programs write them wrongly
            rows = _sheet_rows(sheet.iter_rows(values_only=True))
            sample = list(islice(rows, SAMPLE))
            if sum(sum(map(bool, cells)) > 1 for _, cells in sample) >= _FEWEST_SHEET_ROWS:
                if len(sheets) > 1:
                    note(f"Of {len(sheets)} sheets, {quoted(sheet.title)} was read.")
                yield from chain(sample, rows)
                return
    except TableError:
        raise
    except Exception as error:  # a damaged archive can fail in any of its parsers' ways
        raise TableError(
            "This archive is not an xlsx workbook, or is damaged. Save the table as xlsx or CSV."
        ) from error


def _sheet_rows(values: Iterable[tuple[object, ...]]) -> Iterator[Row]:
    for line, row in enumerate(values, start=1):
        if line > _MOST_SHEET_ROWS:
            raise TableError("The workbook is damaged: it has more rows than a sheet can hold.")
        cells = ["" if value is None else str(value).strip() for value in row[: model.COLUMNS + 1]]
        if any(cells):
            yield line, cells
