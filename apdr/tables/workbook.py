"""A sheet of an xlsx workbook, as CSV with a line for each row. A formula gives its last value."""

import csv
import io
import posixpath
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
    "word/document.xml": "a Word document. Copy its table into a workbook.",
    "ppt/presentation.xml": "a PowerPoint file. Copy its table into a workbook.",
}
_MERGED_CELL = re.compile(rb"""mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})(\d+)"[^>]*+(?<!/)>')
_CHUNK_BYTES = 2**20
_MOST_SHEET_ROWS = 2**20  # Excel's own limit
_SPARE_CELLS = 2_000_000  # empty ones that calamine may hold, at 64 bytes each
_FEWEST_ROWS = 2  # with a number and another cell, for a sheet to hold data

Merges = dict[int, dict[int, tuple[int, int]]]  # by first line and column: last column and line


@contextmanager
def _archive(data: bytes) -> Iterator[ZipFile]:
    try:
        with ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            yield archive
    except BaseException as error:  # a damaged archive can fail in any of its parsers' ways
        is_failure = isinstance(error, Exception) or type(error).__name__ == "PanicException"
        if isinstance(error, (TableError, MemoryError)) or not is_failure:
            raise
        raise TableError("This workbook is damaged. Save it again, as xlsx or CSV.") from error


def _related(archive: ZipFile, part: str, kind: str) -> dict[str, str]:
    """By their ID, the members of one kind that a part links to. The part "" is the package."""

    def key(path: str, folder: str = "/") -> str:
        return posixpath.normpath(posixpath.join(folder, path.replace("\\", "/"))).lower()

    members = {key(member): member for member in archive.namelist()}
    folder, name = posixpath.split(key(part))
    links = members.get(posixpath.join(folder, "_rels", f"{name}.rels"))
    return {
        link.attrib["Id"]: members[key(link.attrib["Target"], folder)]
        for link in (ElementTree.fromstring(archive.read(links)) if links else ())
        if link.attrib["Type"].endswith(f"/{kind}")
    }


def _main_part(archive: ZipFile) -> str:
    for main in [*_related(archive, "", "officeDocument").values(), "xl/workbook.xml"]:
        if main in archive.namelist() and main not in _OTHER_ARCHIVES:
            return main
    kinds = (kind for path, kind in _OTHER_ARCHIVES.items() if path in archive.namelist())
    raise TableError(f"This is {next(kinds, 'a zip archive. Unpack it first.')}")


def sheet_paths(data: bytes) -> dict[str, str]:
    """Each worksheet's member of the archive, by name, with the hidden ones last."""
    with _archive(data) as archive:
        if sum(member.file_size for member in archive.infolist()) > model.UNPACKED_MEGABYTES * 1e6:
            raise TableError(f"The file unpacks to over {model.UNPACKED_MEGABYTES} MB, the limit.")
        main = _main_part(archive)
        paths = _related(archive, main, "worksheet")
        sheets = ElementTree.fromstring(archive.read(main)).findall("*/{*}sheet")
        return {
            sheet.attrib["name"]: paths[link]
            for sheet in sorted(sheets, key=lambda e: e.get("state", "visible") != "visible")
            for key, link in sheet.items()
            if key.endswith("}id") and link in paths
        }


def _with_slashes(archive: ZipFile) -> bytes:
    """A copy whose links have no backslashes, since no library follows all of those."""
    with ZipFile(copy := io.BytesIO(), "w") as new:
        for name in archive.namelist():
            text = archive.read(name)
            new.writestr(name, text.replace(b"\\", b"/") if name.endswith(".rels") else text)
    return copy.getvalue()


def read_sheet(data: bytes, paths: dict[str, str]) -> tuple[str, bytes]:
    """The name and text of the first of these sheets that has numbers, or else of the fullest."""
    found = []
    with _archive(data) as archive:
        if any(b"\\" in archive.read(n) for n in archive.namelist() if n.endswith(".rels")):
            data = _with_slashes(archive)
        for name, path in paths.items():
            text, wide = io.StringIO(), list[list[object]]()
            write = csv.writer(text, lineterminator="\n").writerow
            is_compact, merges = _scan(archive.open(path))
            rows = _rows(data, name, by_calamine=is_compact)
            for cells in _unmerged(rows, merges):
                write(cells)
                if len(wide) < SAMPLE and len(cells) - cells.count("") > 1:
                    wide.append(cells)
            if sum(any(is_number(str(cell)) for cell in row) for row in wide) >= _FEWEST_ROWS:
                return name, text.getvalue().encode()
            found.append(((len(wide), text.tell() > 0), name, text.getvalue().encode()))
    _, name, fullest = max(found, key=itemgetter(0))
    return name, fullest


def _rows(data: bytes, name: str, *, by_calamine: bool) -> Iterator[Sequence[object]]:
    """calamine is the quicker, but one far cell costs it gigabytes."""
    if by_calamine:
        from python_calamine import CalamineWorkbook

        sheet = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(name)
        margin = [""] * (sheet.start[1] if sheet.start else 0)
        return ([*margin, *row] for row in sheet.iter_rows())
    from openpyxl import load_workbook

    slow = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)[name]
    slow.reset_dimensions()  # some programs write them wrongly
    return islice(slow.iter_rows(values_only=True), _MOST_SHEET_ROWS)


def _unmerged(rows: Iterator[Sequence[object]], merges: Merges) -> Iterator[list[object]]:
    """Each cell of a merged range gets its value. But a title or a heading keeps to one column."""
    held: dict[int, tuple[object, int]] = {}  # by column, a value and its last line
    in_body = False  # whether a number has come that heads no columns
    for line, row in enumerate(rows, 1):
        cells = [*map(_cell, row[: model.COLUMNS + 1])]
        if merges and (filled := len(cells) - cells.count("")):
            spans = merges.get(line, {})
            unmerged = (str(cell) for i, cell in enumerate(cells) if i not in spans)
            in_body = in_body or any(map(is_number, unmerged))
            for left in spans.keys() & range(len(cells)):
                right, last = spans[left]
                end = min(right, model.COLUMNS) if in_body and filled > 1 else left
                held |= dict.fromkeys(range(left, end + 1), (cells[left], last))
            held = {i: each for i, each in held.items() if each[1] >= line}
            for i, (value, _) in held.items():
                cells += [""] * (i + 1 - len(cells))
                cells[i] = value
        yield cells


def _scan(xml: IO[bytes]) -> tuple[bool, Merges]:
    """Whether each cell gives its place and none lies far off; and the merged ranges."""
    from openpyxl.utils import column_index_from_string, range_boundaries

    columns, rows, unplaced, rest = set[bytes](), set[bytes](), 0, b""
    merges: Merges = {}
    while chunk := xml.read(_CHUNK_BYTES):
        whole, bracket, rest = (rest + chunk).rpartition(b">")
        places = _FILLED_CELL.findall(whole := whole + bracket)
        unplaced += whole.count(b"</c>") + whole.count(b":c>") - len(places)
        columns.update(map(itemgetter(0), places))
        rows.update(map(itemgetter(1), places))
        check_size(len(rows) - SAMPLE, len(columns) - 1)  # less a header's rows and a far cell
        for cells in _MERGED_CELL.findall(whole):
            left, first, right, last = range_boundaries(cells.decode())
            merges.setdefault(first, {})[left - 1] = right - 1, last
    width = max((column_index_from_string(letters.decode()) for letters in columns), default=0)
    area = width * max(map(int, rows), default=0)
    return not unplaced and area <= len(columns) * len(rows) + _SPARE_CELLS, merges


def _cell(value: object) -> object:
    if type(value) is float:
        return int(value) if value.is_integer() else value
    return "" if value is None else " ".join(str(value).split())
