"""Tables as people save them give the answer of a clean file, or a message that says why not."""

import csv
import io
import json
import zipfile
from importlib import resources

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook
from scipy.optimize import linprog

from apdr.cli import main
from apdr.tables import model
from apdr.tables.model import AmbiguousDecimalsError, Layout, TableError
from apdr.tables.reader import read_table
from apdr.tables.roles import label_columns
from apdr.tables.rule import separate
from tests.tables import choose

PENGUINS = resources.files("apdr.problems").joinpath("penguins.csv").read_bytes()
ROWS = [
    ["Größe", "mass", "site", "kind"],
    ["1.5", "3750.25", "north", "cat"],
    ["-2.25", "4100", "south", "dog"],
    ["0.125", "2900.5", "north", "cat"],
    ["4", "5200.75", "east", "dog"],
    ["3.5", "1250", "east", "cat"],
]


def text(rows=ROWS, separator=",", end="\n", **options):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=end, **options).writerows(rows)
    return out.getvalue()


def changed(change, columns=(0, 1)):
    body = [[change(c) if i in columns else c for i, c in enumerate(row)] for row in ROWS[1:]]
    return [ROWS[0], *body]


def workbook(*sheets):
    book, out = Workbook(), io.BytesIO()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


COMMAS = changed(lambda cell: cell.replace(".", ","))
SAVED = {
    "clean": text().encode(),
    "byte-order mark and CRLF": text(end="\r\n").encode("utf-8-sig"),
    "old Mac lines": text(end="\r").encode(),
    "Excel's Unicode text": text(separator="\t").encode("utf-16"),
    "UTF-16 with no mark": text().encode("utf-16-le"),
    "German Excel": text(COMMAS, ";").encode("cp1252"),
    "decimal commas in quotes": text(COMMAS).encode(),
    "all quoted": text(quoting=csv.QUOTE_ALL).encode(),
    "bars": text(separator="|").encode(),
    "spaces": text(separator=" ").replace(" ", "   ").encode(),
    "a separator line": ("sep=;\n" + text(separator=";")).encode(),
    "a title": ("Pets, weighed\n\n" + text()).encode(),
    "a padded title": text([["Pets", "", "", ""], ["", "", "", ""], *ROWS]).encode(),
    "a row of units": text([ROWS[0], ["", "g", "", ""], *ROWS[1:]]).encode(),
    "empty rows": text([*ROWS[:3], [], ["", " ", "", ""], *ROWS[3:], []]).encode(),
    "a footnote": text([*ROWS, ["Source: a survey"]]).encode(),
    "a total": text([*ROWS, ["6.875", "17201.5", "", "Total"]]).encode(),
    "two files joined": text([*ROWS[:3], ROWS[0], *ROWS[3:]]).encode(),
    "stray spaces": text(changed(" {}\xa0".format, range(4))).encode(),
    "letter case": text().replace("east,cat", "east,CAT ").encode(),
    "thousands": text(changed(lambda cell: f"{float(cell):,}", [1])).encode(),
    "true minus signs": text().replace("-", "−").encode(),
    "full-width digits": text().replace("1.5", "\uff11\uff0e\uff15").encode(),
    "a unit in every cell": text(changed("{} g".format, [1])).encode(),
    "a stray byte": text().encode().replace(b"south", b"south\x92"),
    "pandas' index": pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_csv().encode(),
    "R's row numbers": text([ROWS[0], *([i, *r] for i, r in enumerate(ROWS[1:], 1))]).encode(),
    "xlsx": workbook(changed(float)),
    "xlsx of text": workbook(ROWS),
    "xlsx with a cover": workbook([["Read me"]], [["Pets"], [], *changed(float)]),
    "xlsx off the corner": workbook([[None, *row] for row in changed(float)]),
}


@pytest.mark.parametrize("how", SAVED)
def test_the_same_table(how):
    classes = choose(read_table(SAVED[how]), " KIND")
    assert (classes.names, classes.columns) == (("cat", "dog"), ("Größe", "mass"))
    assert classes.points[0].tolist() == [[1.5, 3750.25], [0.125, 2900.5], [3.5, 1250]]
    assert classes.points[1].tolist() == [[-2.25, 4100], [4, 5200.75]]


@given(
    st.lists(st.tuples(*[st.floats(-1e30, 1e30)] * 2), min_size=4, max_size=9),
    st.sampled_from([(",", "."), ("\t", "."), (";", ","), ("\t", ",")]),
)
def test_any_numbers_come_back(rows, dialect):
    frame = pd.DataFrame([(0.5, 0.25), *rows], columns=["u", "v"])
    frame["label"] = ["no", *["yes"] * len(rows)]
    data = frame.to_csv(sep=dialect[0], decimal=dialect[1], index=False).encode()
    assert choose(read_table(data), "label").points[1].tolist() == [list(row) for row in rows]


def test_a_mark_that_could_be_either_is_asked_about():
    data = b"x;y\n1,234;a\n2,500;b\n"
    with pytest.raises(AmbiguousDecimalsError, match="Line 2 has “1,234” under “x”"):
        read_table(data)
    assert read_table(data, Layout(decimal=",")).columns[0].numbers.tolist() == [1.234, 2.5]
    assert read_table(data, Layout(decimal=".")).columns[0].numbers.tolist() == [1234, 2500]


def test_what_is_left_out_is_listed():
    rows = [*ROWS, ["NA", "1", "west", "cat"], ["2", "-Inf", "west", "dog"], ["1", "1", "west", ""]]
    classes = choose(read_table(text(rows).encode()), "kind")
    assert classes.notes == (
        "Left out, as not measurements: “site” (line 2 holds “north”).",
        "Left out, for missing values: 3 rows (lines 7, 8, 9).",
    )
    assert [lines.tolist() for lines in classes.lines] == [[2, 4, 6], [3, 5]]


@pytest.mark.parametrize("save", [workbook, lambda rows: text(rows).upper().encode()])
def test_true_and_false_are_numbers_or_labels(save):
    rows = [["x", "smoker", "ill", "note"], [1, True, True, "true"], [2, False, False, "truly"]]
    rows += [[3, True, True, "false"], [4, None, False, "true"], [2, False, False, "false"]]
    classes = choose(read_table(save(rows)), "ill")
    assert [name.upper() for name in classes.names] == ["TRUE", "FALSE"]
    assert [side.tolist() for side in classes.points] == [[[1, 1], [3, 1]], [[2, 0], [2, 0]]]


def test_what_would_mislead_is_pointed_out():
    random = np.random.default_rng(0)
    frame = pd.DataFrame({"y": random.random(40).round(2), "lab": np.arange(40) % 2})
    frame["u"], frame["v"], frame["sparse"] = *random.random((2, 40)), [1.5] * 6 + [None] * 34
    table = read_table(frame.to_csv(index=False).encode())
    gaps, few = choose(table, "lab").notes
    assert label_columns(table)[0].name == "lab"
    assert "for missing values: 34 rows" in gaps
    assert "separates even random labels" in few


def bomb():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(2 * 10**6))
    return out.getvalue()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "it is empty"),
        (b"x,y\n", "no rows"),
        (b"1\n2\n3\n", "one column"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a table"),
        (b"\xd0\xcf\x11\xe0 and so on", "old .xls"),
        (workbook(ROWS)[:900], "damaged"),
        (b"x,y\n1,a\n2,b\n3,4,c\n4,a\n", "Line 4 has 3 cells"),
        (b'x,y\n1,"a\n2,b\n3,a\n4,b\n', "Line 2 opens a quotation"),
        (b"x," * 501 + b"\n", "over 500 columns"),
        (b"x,y\n" + b"1,a\n" * 1001, "over 1,000 rows"),
        (b"x,y,z\n" + b"1,2,a\n" * 900, "over 2,500 cells"),
        (b"x,y\n" * 300_000, "over 1 MB, the limit for a table"),
        (bomb(), "unpacks to over 1 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(data, message, monkeypatch):
    for name, limit in {"ROWS": 1000, "CELLS": 2500, "MEGABYTES": 1}.items():
        monkeypatch.setattr(model, name, limit)
    monkeypatch.setattr(model, "UNPACKED_MEGABYTES", 1)
    with pytest.raises(TableError, match=message):
        read_table(data)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["colour"], "no column “colour”. There are: “Größe”"),
        (["kind", "bird"], "no class “bird”"),
        (["kind", "cat", "Cat"], "are the same"),
        (["kind", None, None, ["mass", "Größe"]], "No column of numbers is left"),
    ],
)
def test_a_choice_that_cannot_be_made(arguments, message):
    with pytest.raises(TableError, match=message):
        choose(read_table(SAVED["clean"]), *arguments)


@pytest.mark.parametrize(
    "choice",
    [
        ("species", "Gentoo"),
        ("species", "Adelie"),
        ("species", "Adelie", "Chinstrap"),
        ("species", "Chinstrap", "Gentoo"),
        ("sex",),
        ("island", "Dream"),
    ],
)
def test_penguins_against_highs(choice):
    classes = choose(read_table(PENGUINS), *choice)
    (p, q), finding = classes.points, separate(classes)
    signed = np.vstack((np.c_[p, -np.ones(len(p))], np.c_[-q, np.ones(len(q))]))
    peer = linprog(np.zeros(signed.shape[1]), signed, -np.ones(len(signed)), bounds=(None, None))
    assert (finding.verdict == "disjoint") == peer.success
    if peer.success:
        assert (
            (p @ finding.rule.normal).max() < finding.rule.offset < (q @ finding.rule.normal).min()
        )
    else:
        u, v = finding.weights
        assert (u.sum(), v.sum(), min(u.min(), v.min())) == pytest.approx((1, 1, 0))
        assert u @ p == pytest.approx(v @ q, rel=1e-12)


def test_names_stay_text_in_a_download():
    rows = [["=1+1", "@x", "y"], [0, 0, "-a"], [1, 2, "+b"], [2, 1, "+b"]]
    data = separate(choose(read_table(text(rows).encode()), "y")).to_csv().decode("utf-8-sig")
    assert [row[1] for row in csv.reader(io.StringIO(data))][1:] == ["'=1+1", "'@x", "'-a", "'+b"]


def test_the_command():
    def run(*options, data=PENGUINS):
        return CliRunner().invoke(main, ["separate", "-", *options], input=data)

    fields = json.loads(run("--label=species", "--class=gentoo", "--json").stdout)
    frame = pd.read_csv(io.BytesIO(PENGUINS)).dropna(subset=fields["columns"])
    below = frame[fields["columns"]] @ fields["separator"]["normal"] < fields["separator"]["offset"]
    assert fields["verdict"] == "disjoint"
    assert (below == (frame.species == "Gentoo")).all()
    assert run("--label=sex").stdout.startswith("No plane separates male from female.")
    doubtful = run("--label=y", data="x;y\n1,234;a\n2,500;b\n")
    assert (doubtful.exit_code, "--decimal" in doubtful.stderr) == (2, True)
