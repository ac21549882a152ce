"""A sheet of an xlsx workbook, as CSV with a line for each row. A formula gives its last value."""

import csv
import io
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from operator import itemgetter
from typing import IO
from xml.etree import ElementTree
from zipfile import ZipFile

from apdr.tables import model
from apdr.tables.model import SAMPLE, TableError, check_size
from apdr.tables.tokens import is_number

_OTHER_ARCHIVES = {  # by a member
    "content.xml": "an OpenDocument file. Save the table as xlsx or CSV.",
    "xl/workbook.bin": "a binary .xlsb workbook. Save it as xlsx or CSV.",
}
_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})(\d+)"[^>]*+(?<!/)>')
_CHUNK_BYTES = 2**20
_MOST_SHEET_ROWS = 2**20  # Excel's own limit
_SPARE_CELLS = 2_000_000  # empty ones that calamine may hold, at 64 bytes each
_FEWEST_ROWS = 2  # with a number and another cell, for a sheet to hold data


@contextmanager
def _archive(data: bytes) -> Iterator[ZipFile]:
    try:
        with ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            yield archive
    except (TableError, MemoryError):
        raise
    except Exception as error:  # a damaged archive can fail in any of its parsers' ways
        raise TableError(
            "This workbook is damaged. Save the table again, as xlsx or CSV."
        ) from error


def sheet_paths(data: bytes) -> dict[str, str]:
    """Each worksheet's member of the archive, by name, with the hidden ones last."""
    with _archive(data) as archive:
        if sum(member.file_size for member in archive.infolist()) > model.UNPACKED_MEGABYTES * 1e6:
            raise TableError(
                f"The file unpacks to over {model.UNPACKED_MEGABYTES} MB, the limit for a workbook."
            )
        if "xl/workbook.xml" not in archive.namelist():
            kinds = (kind for path, kind in _OTHER_ARCHIVES.items() if path in archive.namelist())
            raise TableError(f"This is {next(kinds, 'a zip archive. Unpack it first.')}")
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        paths = {e.get("Id"): e.attrib["Target"] for e in links if "worksheet" in e.attrib["Type"]}
        sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).findall("*/{*}sheet")
        return {
            sheet.attrib["name"]: "xl/" + paths[link].removeprefix("/").removeprefix("xl/")
            for sheet in sorted(sheets, key=lambda e: e.get("state", "visible") != "visible")
            for key, link in sheet.items()
            if key.endswith("}id") and link in paths
        }


def read_sheet(data: bytes, paths: dict[str, str]) -> tuple[str, bytes]:
    """The name and text of the first of these sheets that has numbers, or else of the fullest."""
    found = []
    with _archive(data) as archive:
        for name, path in paths.items():
            text, wide = io.StringIO(), list[list[object]]()
            write = csv.writer(text, lineterminator="\n").writerow
            for row in _rows(data, name, compact=_is_compact(archive.open(path))):
                write(cells := [*map(_cell, row[: model.COLUMNS + 1])])
                if len(wide) < SAMPLE and len(cells) - cells.count("") > 1:
                    wide.append(cells)
            if sum(any(is_number(str(cell)) for cell in row) for row in wide) >= _FEWEST_ROWS:
                return name, text.getvalue().encode()
            found.append(((len(wide), text.tell() > 0), name, text.getvalue().encode()))
    _, name, fullest = max(found, key=itemgetter(0))
    return name, fullest


def _rows(data: bytes, name: str, *, compact: bool) -> Iterator[Sequence[object]]:
    """calamine holds each empty cell between filled ones, so one far cell would cost gigabytes."""
    if compact:
        from python_calamine import CalamineWorkbook

        sheet = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(name)
        margin = [""] * (sheet.start[1] if sheet.start else 0)
        return ([*margin, *row] for row in sheet.iter_rows())
    from openpyxl import load_workbook

    slow = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)[name]
    slow.reset_dimensions()  # some programs write them wrongly
    return islice(slow.iter_rows(values_only=True), _MOST_SHEET_ROWS)


def _is_compact(xml: IO[bytes]) -> bool:
    """Whether each cell gives its place, and none lies far off. Refuses too large a table."""
    columns, rows, unplaced, rest = set[bytes](), set[bytes](), 0, b""
    while chunk := xml.read(_CHUNK_BYTES):
        whole, bracket, rest = (rest + chunk).rpartition(b">")
        places = _FILLED_CELL.findall(whole := whole + bracket)
        unplaced += whole.count(b"</c>") + whole.count(b":c>") - len(places)
        columns.update(map(itemgetter(0), places))
        rows.update(map(itemgetter(1), places))
        check_size(len(rows) - SAMPLE, len(columns) - 1)  # less a header's rows and a far cell
    area = max(map(_column_number, columns), default=0) * max(map(int, rows), default=0)
    return not unplaced and area <= len(columns) * len(rows) + _SPARE_CELLS


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**place for place, letter in enumerate(reversed(letters)))


def _cell(value: object) -> object:
    if type(value) is float:
        return int(value) if value.is_integer() else value
    return "" if value is None else " ".join(str(value).split())
