"""The reader's guesses about a file, each with its override, and the files that it refuses."""

import bz2
import csv
import gzip
import io
import json
import subprocess
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from apdr.cli import main
from apdr.tables import model, workbook
from apdr.tables.model import Layout, TableError
from apdr.tables.reader import read_table
from tests.tables import choose
from tests.test_tables import workbook as saved_workbook

PLAIN = "y,x,z\n0,1,5\n0,2,7\n1,7,4\n1,8,8\n"
POINTS = [[[1, 5], [2, 7]], [[7, 4], [8, 8]]]
CELLS = [["y", "x", "z"], [0, 1, 5], [0, 2, 7], [1, 7, 4], [1, 8, 8]]
FRAME = pd.DataFrame(CELLS[1:], columns=CELLS[0], index=[7, 2, 9, 0])
SHEET = "xl/worksheets/sheet1.xml"


def read(data, **layout):
    return read_table(data.encode() if isinstance(data, str) else data, layout=Layout(**layout))


def points(table, label="y", **choices):
    return [side.tolist() for side in choose(table, label, **choices).points]


def with_column(name, cells):
    return "".join(f"{line},{c}\n" for line, c in zip(PLAIN.split(), [name, *cells], strict=True))


def edited(data, *replacements):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            for pair in replacements:
                text = text.replace(*pair)
            new.writestr(name, text)
    return out.getvalue()


def archive(member):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as file:
        file.writestr(member, PLAIN)
    return out.getvalue()


def by_pandas(method, **options):
    getattr(FRAME, method)(out := io.BytesIO(), **options)
    return out.getvalue()


BOOK = saved_workbook(CELLS)
STRICT = [
    (
        "schemas.openxmlformats.org/spreadsheetml/2006/main",
        "purl.oclc.org/ooxml/spreadsheetml/main",
    ),
    (
        "schemas.openxmlformats.org/officeDocument/2006/rel",
        "purl.oclc.org/ooxml/officeDocument/rel",
    ),
]
SAME = {
    "a shuffled index": FRAME.to_csv(),
    "an index saved twice": pd.read_csv(io.StringIO(FRAME.to_csv())).to_csv(),
    "an index of two levels": FRAME.set_index(FRAME.index % 2, append=True).to_csv(),
    "NumPy's header": "# " + PLAIN.replace(",", " "),
    "an index in a workbook": by_pandas("to_excel"),
    "R's row names": '"x" "z" "y"\n"ann" 1 5 0\n"bob" 2 7 0\n"cy di" 7 4 1\n"ed" 8 8 1\n',
    "R's print": "  x z y \n1 1 5 0\n2 2 7 0\n4 7 4 1\n5 8 8 1\n",
    "bars in a cell": with_column("tags", ["red|big", "red|small", "1|2", "3|4"]),
    "semicolons in quotes": with_column("note", ['"a; b"'] * 4),
    "spaces before quotes": with_column("note", ['"a,b"'] * 4).replace(",", ", "),
    "lines in a cell": with_column("note", ['"Seen.\nTired, cold, pale.\n"', "a", "b", "c"]),
    "a long cell": with_column("note", ["a" * 200_000, "a", "b", "c"]),
    "inches": with_column("height", ["5'1\"", "5'2\"", '"tall" man', "c"]),
    "a separator after each row": PLAIN.replace("\n", ",\n").replace("z,", "z"),
    "a mean": PLAIN + "Mean,4.5,6\n",
    "statistics": PLAIN + "Mean,4.5,6\nSD,3.5,1.8\nN,4,4\nMin,1,4\n",
    "pandas' describe": PLAIN + FRAME.describe()[["x", "z"]].to_csv(header=False),
    "a total with a sum of labels": with_column("id", "pqrs") + "2,18,24,Total\n",
    "a footnote with a comma": PLAIN + "Source: own survey, 2024 wave\n",
    "sums under an empty line": PLAIN + "\n,18,24\n",
    "an empty line above the last row": PLAIN.replace("1,8", "\n1,8"),
    "a footnote with many": PLAIN + "Source: A, B, C, D, 2024\n",
    "a footnote with a year": PLAIN + '"Source: own survey",\nCollected in May, 2024\n',
    "a footnote of two cells": saved_workbook([*CELLS, [], ["Source:", "own survey"]]),
    "an empty row in quotes": PLAIN.replace("1,7,4", '"","",""\n1,7,4'),
    "a heading among the rows": PLAIN.replace("1,7,4", "Treated,,\n1,7,4"),
    "total as a value": with_column("operation", ["partial", "total", "partial", "total"]),
    "total in the last row alone": with_column("operation", ["partial"] * 3 + ["total"]),
    "total in the first cell": "op,y,x,z\npart,0,1,5\npart,0,2,7\npart,1,7,4\ntotal,1,8,8\n",
    "Stata's missing values": PLAIN + "0,.a,6\n.,3,3\n",
    "SPSS's missing values": saved_workbook([*CELLS, [0, "#NULL!", 6]]),
    "a stray cell": PLAIN.replace("1,7,4", "0,<0.5,6\n1,7,4"),
    "a codebook first": saved_workbook([["name", "meaning"], ["y", "ill"], ["x", "dose"]], CELLS),
    "Strict Open XML": edited(BOOK, *STRICT),
    "cells that give no place": edited(BOOK, *((f' r="{c}2"', "") for c in "ABC")),
    "an unknown extension": edited(
        BOOK, ("</worksheet>", '<extLst><ext uri="{1}"/></extLst></worksheet>'), (' r="A2"', "")
    ),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("how", SAME)
def test_the_same_rows(how):
    assert points(read(SAME[how])) == POINTS


@pytest.mark.parametrize(
    "footer", ["Mean,4.8", "SD,3", "Total (n=5),24", "Collected in May, 2024", "*,"]
)
def test_a_footer_is_no_class_unless_the_last_line_is_given(footer):
    text = f"y,x\na,1\na,2\na,6\nb,7\nb,8\n{footer}\n"
    assert read(text).columns[0].classes == ("a", "b")
    assert read(text).skipped == [7]
    assert len(read(text, last_line=7).columns[0].classes) == 3
    assert read(text, last_line=5).lines.tolist() == [2, 3, 4, 5]


def test_a_column_named_with_a_hash_is_a_column():
    table = read("#,y,x,note\n1,a,5,\n2,a,6,\n3,b,7,\n4,b,8,late\n")
    assert [column.name for column in table.columns] == ["#", "y", "x", "note"]


@pytest.mark.parametrize("last", ["c,9", "N,9", "b,<9", "b,"])
def test_an_odd_last_row_is_a_row(last):
    assert len(read(f"y,x\na,1\na,2\nb,7\nb,8\n{last}\n").lines) == 5


@pytest.mark.parametrize(
    ("text", "header"),
    [
        ("P01,9.5,0\nP02,1.5,0\nP03,2.5,0\nP04,6.5,1\n", 0),
        ("9.5,a,,\n1.5,a,p,q\n2.5,a,p,q\n6.5,b,p,q\n", 0),
        ("a,p\na,q\nb,p\nb,q\n", 0),
        ("kind,2019,2020\na,1,2\na,2,3\nb,3,4\nb,1,1\n", 1),
        (",y,arm\n0,a,p\n1,a,q\n2,b,p\n3,b,q\n", 1),
        ("Date,2024\n" + PLAIN, 2),
        ("# by us, in May, at home\n" + PLAIN, 2),
        ("Pets, cats, dogs\n\n" + PLAIN, 3),
        ("class,size,size\n" + PLAIN, 2),
        ("Pets of Leeds,York and Hull,spring export\n" + PLAIN, 2),
        ("y,x,z\nIs it ill?,How old is it?,How tall?\n" + PLAIN[6:], 1),
        ("y,x\na,<1\na,2\na,3\na,7\n", 1),
    ],
)
def test_the_header(text, header):
    table = read(text)
    assert (table.layout.header, len(table.lines)) == (header, 4)


def test_the_label_tells_the_header_from_a_line_as_full():
    data = ("Leeds,York,Hull\n" + PLAIN).encode()
    assert [read_table(data, label=name).layout.header for name in ("Y", "York")] == [2, 1]


def test_the_header_and_the_separator_can_be_given():
    assert "though it holds numbers" in read("c,1\na,2\na,3\nb,4\nb,5\n").notes[0]
    text = "Pets\n1,2\n5,a\n6,b\n"
    assert [column.name for column in read(text, header=2).columns] == ["1", "2"]
    assert read(PLAIN, header=0).lines.tolist() == [1, 2, 3, 4, 5]
    assert read("a;1,p\nb;2,q\n", separator=",", header=0).columns[0].classes == ("a;1", "b;2")
    with pytest.raises(TableError, match="Line 9 is empty"):
        read(PLAIN, header=9)


def test_the_excerpt_has_both_ends_and_the_skipped_lines():
    table = read("Pets, weighed\ny,x,z\n" + "a,1,2\nb,3,NA\n" * 10 + "\nTotal,40,20\n")
    assert sorted(table.excerpt) == [1, 2, 3, 4, 5, 6, 19, 20, 21, 22, 24]
    assert [table.excerpt[line] for line in (1, 22)] == [["Pets, weighed"], ["b", "3", "NA"]]


def test_a_skipped_line_of_a_sheet_is_shown_as_its_cells_read():
    title = ["Source:", None, 'the "pets" survey, 2020']
    rows = [title, [], ["y", "x", "z", "w"], *[["a", 1, 2, 5], ["b", 3, 4, 6]] * 5]
    table = read_table(saved_workbook(rows))
    assert table.excerpt[1] == ['Source: the "pets" survey, 2020']


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (['"($1,200.00)"', "($300.00)", "$700.00", "-$5"], [-1200, -300, 700, -5]),
        (["0", "5%", "50 %", "80%"], [0, 5, 50, 80]),
        (["0.5", "5%", "50%", "80%"], [np.nan, 5, 50, 80]),
        (["1 g", "2 g", "3 kg", "4 g"], [1, 2, np.nan, 4]),
        (["1", "2", "10²", "1e3"], [1, 2, np.nan, 1000]),
        (["1", "2", "3", "1e200"], [1, 2, 3, np.nan]),
    ],
)
def test_numbers_as_people_write_them(cells, numbers):
    column = read(with_column("u", cells)).columns[-1]
    np.testing.assert_array_equal(column.numbers, numbers)
    assert (column.reason, bool(column.strays)) == ("", np.isnan(numbers).any())


def test_stray_cells_are_listed_and_too_many_make_text():
    notes = choose(read(SAME["a stray cell"]), "y").notes
    assert "line 4 holds “<0.5”" in notes[0]
    assert notes[1] == "Left out, for missing values: 1 row (line 4)."
    table = read(with_column("u", ["1", "low", "low", "4"]))
    assert choose(table, "y").columns == ("x", "z")
    assert points(table, numbers=["u"]) == [[[1, 5, 1]], [[8, 8, 4]]]


def test_a_row_index_can_be_used():
    assert points(read(FRAME.to_csv()), numbers=["column 1"])[0] == [[7, 1, 5], [2, 2, 7]]


def test_decimal_commas_among_commas_are_noted():
    assert "“u” was read with decimal commas" in read(with_column("u", ['"1,2"', 1, 2, 3])).notes[0]


def test_merged_labels_are_listed_and_can_be_kept_apart():
    text = "y,x\nAA,1\nAA,2\nAa,8\nAa,9\nBB,4\nBB,5\n"
    assert "taken as one: “AA” and “Aa”" in choose(read(text), "y").notes[0]
    assert points(read(text, exact_labels=True), first="Aa")[0] == [[8], [9]]
    assert read(text.replace("BB", "aa")).columns[0].classes == ("AA", "Aa", "aa")


def test_stray_quotation_marks_are_not_silent():
    ditto = with_column("site", ["Oslo", '"', '"', "Rome"])
    unclosed = with_column("note", ['"tall', "a", '"thin', "b"])
    assert "make line 4 part of a cell" in read(ditto).notes[0]
    with pytest.raises(TableError, match="Line 2 opens a quotation"):
        read(unclosed)
    assert points(read(ditto, no_quotes=True)) == points(read(unclosed, no_quotes=True)) == POINTS


@given(
    st.lists(st.text(',;|\t"\n aé1', max_size=8), min_size=4, max_size=9),
    st.sampled_from(",;\t|"),
    st.integers(0, 3),
)
def test_any_valid_csv_is_read_with_its_line_numbers(notes, separator, place):
    out, lines = io.StringIO(), []
    writer = csv.writer(out, delimiter=separator, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow([*"yxz"[:place], "note", *"yxz"[place:]])
    for i, note in enumerate(notes):
        lines.append(out.getvalue().count("\n") + 1)
        row = [i % 2, i + 0.5, 1]
        writer.writerow([*row[:place], note, *row[place:]])
    table = read(out.getvalue())
    (x,) = (column for column in table.columns if column.name == "x")
    assert (table.lines.tolist(), x.numbers.tolist()) == (
        lines,
        [i + 0.5 for i in range(len(notes))],
    )


@given(st.text(',;\t"\n\n .-a01%(', max_size=60), st.sampled_from(["", PLAIN]), st.booleans())
def test_any_text_is_read_or_refused(text, start, no_quotes):
    try:
        table = read(start + text, no_quotes=no_quotes)
    except TableError as error:
        assert str(error).endswith(".")
    else:
        assert all(len(c.numbers) == len(table.lines) for c in table.columns if not c.reason)


def test_a_long_table_with_odd_lines_far_down():
    values = np.random.default_rng(0).normal(size=(3000, 2)).round(5)
    lines = [f"{i % 2},{x},{z}" for i, (x, z) in enumerate(values)]
    lines[2500], lines[2600], lines[2700] = "0,oops,1", "0,1", '0,"2",  "3"\n'
    values[2500], values[2600], values[2700] = (np.nan, 1), (1, np.nan), (2, 3)
    table = read("\n".join(["y,x,z", *lines]))
    np.testing.assert_array_equal(np.c_[table.columns[1].numbers, table.columns[2].numbers], values)
    assert table.lines[[2700, 2701]].tolist() == [2702, 2704]


ARFF = "% A table, made up\n" * 300 + "@RELATION t\n@attribute x numeric\n@data\n1,a\n"
REFUSED = {
    "Parquet": by_pandas("to_parquet"),
    "Stata file": by_pandas("to_stata", version=114),
    "a Stata file": by_pandas("to_stata", version=118),
    "SPSS": b"$FL2@(#) IBM SPSS STATISTICS" + bytes(40),
    "ARFF": ARFF,
    "gzip. Unpack it": gzip.compress(PLAIN.encode()),
    "compressed file. Unpack it": bz2.compress(PLAIN.encode()),
    "zip archive. Unpack it": archive("table.csv"),
    "OpenDocument": archive("content.xml"),
    "xlsb": archive("xl/workbook.bin"),
    "Word document": archive("word/document.xml"),
    "PowerPoint": archive("ppt/presentation.xml"),
    "picture": b"\xff\xd8\xff\xe0\0\x10JFIF\0",
    "line 5,001 holds a NUL byte": PLAIN * 1000 + "0,1\0,2\n",
    "JSON": FRAME.to_json(orient="records"),
    "HTML": FRAME.to_html(),
    "one column.*wrong separator": saved_workbook([[line] for line in PLAIN.split()]),
    "it is empty": saved_workbook([], []),
    "damaged": edited(BOOK, ("</row>", "</c>")),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_refusal_names_the_file(message):
    with pytest.raises(TableError, match=message):
        read(REFUSED[message])


def test_a_hidden_sheet_is_the_last_resort():
    hidden = edited(
        saved_workbook(CELLS, []), ('sheetId="1" state="visible"', 'sheetId="1" state="hidden"')
    )
    assert (read(hidden).sheets, points(read(hidden))) == (("Sheet1", "Sheet"), POINTS)


def test_a_large_sheet_is_refused_before_it_is_loaded(monkeypatch):
    monkeypatch.setattr(model, "ROWS", 100)
    monkeypatch.setattr(workbook, "_rows", None)
    with pytest.raises(TableError, match="over 100 rows") as refusal:
        read(saved_workbook(CELLS * 100, CELLS))
    assert refusal.value.sheets == ("Sheet", "Sheet1")


CAPPED = """
import resource, sys, psutil
import openpyxl
from apdr.tables.reader import read_table

read_table(b"y,x\\na,1\\nb,2")
limit = psutil.Process().memory_info().vms + 2**29
resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
for path in sys.argv[1:]:
    print(len(read_table(open(path, "rb").read()).lines))
print("pandas" in sys.modules)
"""


def test_a_far_cell_costs_no_memory(tmp_path):
    """Each sheet spans at least 10 GB of calamine's cells, and claims to end at C5."""
    places = ["XFD1048576", "XFD30000"]
    for place in places:
        book = Workbook()
        for row in CELLS:
            book.active.append(row)
        book.active[place] = "checked"
        book.save(out := io.BytesIO())
        (tmp_path / place).write_bytes(edited(out.getvalue(), (f"A1:{place}", "A1:C5")))
    command = [sys.executable, "-c", CAPPED, *(tmp_path / place for place in places)]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert (run.stdout.split(), run.stderr) == (["4", "4", "False"], "")


def test_the_command_has_a_flag_for_each_guess():
    def run(data, *flags):
        return CliRunner().invoke(
            main, ["separate", "-", "--label=y", "--json", *flags], input=data
        )

    book = saved_workbook([["code", "means"], [0, "well"], [1, "ill"]], CELLS)
    assert "“Sheet” was read, and not “Sheet1”" in run(book).stderr
    assert json.loads(run(book, "--sheet=sheet1").stdout)["rows"] == [2, 2]
    assert "no sheet “Data”. There are: “Sheet”, “Sheet1”" in run(book, "--sheet=Data").stderr
    text = 'u\tv\ny\tx\na\t1\nA\t2\n"b\t3\nb\t4\n'
    flags = ["--separator=tab", "--header=2", "--last-line=4", "--no-quotes", "--exact-labels"]
    fields = json.loads(run(text, *flags).stdout)
    assert (fields["classes"], fields["layout"]["separator"]) == (["a", "A"], "\t")
    assert run(text, "--separator=colon").exit_code == 2
    assert "--separator comma --header 2 --last-line 6" in (
        CliRunner().invoke(main, ["separate", "-", "--label=y"], input="Pets\n" + PLAIN).stdout
    )
