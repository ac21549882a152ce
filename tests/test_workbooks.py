"""Merged cells, and workbooks whose parts are named or damaged in unusual ways."""

import io
import zipfile

import pytest
from openpyxl import Workbook

from apdr.tables import workbook
from apdr.tables.model import TableError
from tests.test_table_layouts import BOOK, CELLS, POINTS, edited, points, read


def merged(rows, *ranges):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for each in ranges:
        book.active.merge_cells(each)
    book.save(out := io.BytesIO())
    return out.getvalue()


def renamed(data, old, new):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(out, "w") as copy:
        for name in source.namelist():
            member = zipfile.ZipInfo()
            member.filename = name.replace(old, new)  # the constructor may change a backslash
            copy.writestr(member, source.read(name))
    return out.getvalue()


HEADER, *BODY = CELLS
MERGED = {
    "labels": merged(CELLS, "A2:A3", "A4:A5"),
    "labels in the last column": merged([[*row[1:], row[0]] for row in CELLS], "C2:C3", "C4:C5"),
    "a range past the last row": merged(CELLS, "A4:A500"),
    "a title": merged([["Pets"], [], *CELLS], "A1:C2"),
    "a heading over two columns": merged([["y", "At entry"], *CELLS], "A1:A2", "B1:C1"),
    "a year over two columns": merged([["y", 2024], *CELLS], "A1:A2", "B1:C1"),
    "a header two rows high": merged([HEADER, [], *BODY], "A1:A2", "B1:B2", "C1:C2"),
    "a heading among the rows": merged([*CELLS[:3], ["Treated"], *CELLS[3:]], "A4:C4"),
    "a footnote": merged([*CELLS, ["Source: own survey"]], "A6:C6"),
    "equal numbers side by side": merged(CELLS, "B5:C5"),
}


@pytest.mark.parametrize("by_calamine", [True, False])
@pytest.mark.parametrize("what", MERGED)
def test_merged_cells(what, by_calamine, monkeypatch):
    rows = workbook._rows
    monkeypatch.setattr(workbook, "_rows", lambda *a, **_: rows(*a, by_calamine=by_calamine))
    table = read(MERGED[what])
    assert points(table) == POINTS
    assert sorted(column.name for column in table.columns) == ["x", "y", "z"]


def test_an_empty_cell_below_a_merged_one_stays_empty():
    table = read(merged([HEADER, [0, 1, 5], [None, 2, 7], [None, 3, 3], *BODY[2:]], "A2:A3"))
    assert points(table) == POINTS


@pytest.mark.parametrize(
    ("old", "new", "in_links"),
    [
        ("workbook.xml", "workbook2.xml", True),
        ("xl/", "book/", True),
        ("xl/workbook", "XL/Workbook", False),
        ("sheet1", "Sheet1", False),
        ("/", "\\", False),
    ],
)
def test_the_relationships_name_the_parts(old, new, in_links):
    data = renamed(edited(BOOK, (old, new)) if in_links else BOOK, old, new)
    assert points(read(data)) == POINTS


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("/xl/worksheets/", "worksheets\\"),
        ("/xl/worksheets/", "\\xl\\worksheets\\"),
        ("xl/workbook", "xl\\workbook"),
    ],
)
def test_a_link_may_have_backslashes(old, new):
    data = edited(BOOK, (f'Target="{old}', f'Target="{new}'))
    archive = zipfile.ZipFile(io.BytesIO(data))
    assert any(new.encode() in archive.read(name) for name in archive.namelist())
    assert points(read(data)) == POINTS


class PanicException(BaseException):
    """As calamine raises it, from Rust."""


@pytest.mark.parametrize(
    ("raised", "seen"), [(PanicException, TableError), (KeyboardInterrupt, KeyboardInterrupt)]
)
def test_a_panic_is_a_refusal_but_an_interruption_is_not(raised, seen, monkeypatch):
    def fail(*_, **__):
        raise raised

    monkeypatch.setattr(workbook, "_rows", fail)
    with pytest.raises(seen):
        read(BOOK)
