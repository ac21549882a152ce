"""No guess decides an answer unseen; and a column of counts stands for so many rows."""

import re
import shlex

import numpy as np
import pytest

from apdr.tables.reader import read_table
from apdr.tables.roles import label_columns
from tests.tables import fields, run
from tests.test_separation import tied_by_highs
from tests.test_tables import workbook
from tests.test_workbooks import merged

AGES = [51, 63, 47, 58, 66, 44, 55, 49, 68, 60, 45, 64]
MASSES = [24.1, 27.9, 30.2, 22.6, 25.3, 26.8, 26.0, 23.3, 29.5, 31.0, 28.4, 23.9]
LABELS = ["no"] * 6 + ["yes"] * 6  # which overlap, on those two
DOSES = "dose,y,count 1,no,9 1,yes,0 2,no,5 2,yes,3 3,no,0 3,yes,8"
A, B = " a,1,5 a,2,7 a,4,6", " b,7,4 b,8,8 b,9,5"


def table(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


def lines(text):
    return text.replace(" ", "\n").replace("_", " ") if isinstance(text, str) else text


def test_the_patients_overlap():
    assert tied_by_highs(np.c_[AGES, MASSES], np.repeat([-1, 1], 6)).all()


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("No.", range(1, 13)),
        ("rownames", range(1, 13)),
        ("Lfd", range(101, 113)),
        ("rank", range(12, 0, -1)),
        ("case", [3, 1, 2, 6, 5, 4, 12, 9, 7, 8, 11, 10]),
        ("case", [1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 13]),
        ("case", [1, 2, 3, "", 5, 6, 7, 8, 9, 10, 11, 12]),
        ("rownames", [2, 3, 7, 9, 14, 15, 21, 22, 30, 31, 35, 40]),
    ],
)
@pytest.mark.parametrize("is_first", [True, False])
def test_a_column_that_counts_the_rows_is_left_out(name, values, is_first):
    text = table(f"{name},age,bmi,y", values, AGES, MASSES, LABELS)
    if not is_first:
        text = table(f"age,bmi,y,{name}", AGES, MASSES, LABELS, values)
    found = fields(text)
    assert (found["separation"], found["columns"]) == ("none", ["age", "bmi"])
    assert [other["flags"] for other in found["other_readings"]] == [["--number", name]]


def test_a_count_of_the_rows_is_used_if_there_is_nothing_else_unless_it_is_named_as_one():
    assert fields(table("dose,y", range(12), LABELS))["separation"] == "complete"
    assert "“No.” (it counts the rows)" in run(table("No.,y", range(12), LABELS)).stderr


def test_a_title_as_wide_as_the_table():
    title = "Relapse study,Leeds,York and Hull,spring export\n"
    text = title + table(",age,bmi,y", range(12), AGES, MASSES, LABELS)
    assert read_table(text.encode()).layout.header == 2
    assert (fields(text)["separation"], fields(text)["columns"]) == ("none", ["age", "bmi"])


def test_a_class_whose_row_is_the_sum_of_others_is_a_class():
    text = lines("fever,cough,y 0,0,well 0,0,well 1,0,flu 0,1,flu 1,1,covid 0,0,well")
    found = fields(text, "--class=flu")
    assert (found["separation"], found["rows"]) == ("none", [2, 4])


def test_na_is_a_label_if_there_is_only_one_other():
    found = fields(table("age,bmi,y", AGES, MASSES, ["EU"] * 6 + ["NA"] * 6))
    assert (found["separation"], found["classes"], found["rows"]) == ("none", ["EU", "NA"], [6, 6])


def test_merged_labels_and_a_merged_header():
    rows = [*zip(LABELS, AGES, MASSES, strict=True)]
    labels = merged([["y", "age", "bmi"], *rows], "A2:A7", "A8:A13")
    header = merged([["y", "At entry"], [None, "age", "bmi"], *rows], "A1:A2", "B1:C1")
    for found in map(fields, (labels, header)):
        assert (found["separation"], found["rows"]) == ("none", [6, 6])
        assert found["columns"] == ["age", "bmi"]


@pytest.mark.parametrize(
    ("header", "guess"),
    [
        ("age,sex,bmi,died", "died"),
        ("age,sex,bmi,relapse", "relapse"),
        ("age,arm,bmi,relapse", "relapse"),
        ("age,outcome,bmi,smoker", "outcome"),
        ("age,relapse,bmi,Gender", "relapse"),
    ],
)
def test_the_guess_of_the_label(header, guess):
    text = table(header, AGES, "MF" * 6, MASSES, [0] * 6 + [1] * 6)
    assert label_columns(read_table(text.encode()))[0].name == guess


SURVEY = table("y,Visits_in_each_year,\nResponse,2024,2025", LABELS, AGES, [4, 2, 5, 1, 3, 3] * 2)
SHEETS = workbook(
    [["y", "x"], *zip("abab", [1, 2, 5, 7], strict=True)], [["y", "x"], ["a", 1], ["b", 2]]
)
# A table, its answer, and the flags and the answer of its other reading.
DOUBTS = {
    "a second header": (SURVEY, "complete", "--class no --against yes", "none"),
    "a typing mistake first": (
        "y,x cured.,1 cured,2 died,3 cured,5 died,8 died,9",
        "complete",
        "--class cured --against died",
        "none",
    ),
    "a typing mistake later": (f"y,x,z{A} a.,2,6{B}", "none", "--against b", "complete"),
    "a mean in French": (f"y,x,z{A}{B} Moyenne,2.3,6", "none", "--against b", "complete"),
    "subtotals": (f"y,x,z{A} Mean,2.3,6{B} Mean,8,5.7", "none", "--against b", "complete"),
    "a total first": (f"y,x,z Total,31,35{A}{B}", "complete", "--class a --against b", "complete"),
    "sums of 0 and 1": ("y,x 0,7 0,8 1,1 1,2  2,18", "none", "--against 1", "complete"),
    "a last row named Max": (f"y,x,z{A}{B} Max,2,6", "complete", "--last-line 8", "none"),
    "ditto marks": ('y,x,site a,1,Oslo a,2," b,1.5," b,8,Rome', "complete", "--no-quotes", "none"),
    "genotypes": ("y,x AA,1 AA,2 Aa,8 Aa,9 BB,4 BB,5", "none", "--exact-labels", "complete"),
    "North America": ("y,x EU,1 EU,3 AS,7 AS,8 NA,2 NA,9", "complete", "--keep-na", "none"),
    "a decimal mark": (
        "y;x;z a;950;0,5 a;20;0,5 b;1,200;0,5 b;1,300;0,5 b;990;0,5",
        "none",
        "--decimal .",
        "complete",
    ),
    "another sheet": (SHEETS, "none", "--sheet Sheet1", "complete"),
    "an ID in no order": (
        "y,x,id a,1,17 a,5,11 b,2,90 b,6,85",
        "complete",
        "--leave-out id",
        "none",
    ),
    "an ID by its order": (
        table("y,age,p", LABELS, AGES, range(100, 184, 7)),
        "complete",
        "--leave-out p",
        "none",
    ),
    "a stray cell": ("y,x,z a,1,1 a,2,1 a,8,<1 b,7,1 b,9,1", "complete", "--leave-out z", "none"),
    "a sparse column": ("y,x,z a,1,1 a,8, a,9, b,7,1 b,9,1", "complete", "--leave-out z", "none"),
    "a nameless column": (
        ",y,x 1.5,a,1 2.5,a,5 7,b,2 8,b,6",
        "none",
        "--number 'column 1'",
        "complete",
    ),
    "counts": (DOSES, "none", "--count count", "quasi"),
    "counts as R names them": (DOSES.replace("count", "Freq"), "none", "--count Freq", "quasi"),
    "text": ("y,x,u a,1,p a,5,p b,2,q b,6,q", "none", "--category u", "complete"),
}


@pytest.mark.parametrize("doubt", DOUBTS)
def test_the_other_reading_is_beside_the_answer_with_its_flags(doubt):
    data, separation, flags, other_separation = DOUBTS[doubt]
    found = fields(lines(data))
    (other,) = found["other_readings"]
    assert (found["separation"], other["separation"]) == (separation, other_separation)
    assert other["message"] in found["message"]
    assert run(lines(data)).stdout.split("\n")[1] == f"{other['message']} To see that, add: {flags}"
    assert fields(lines(data), *shlex.split(flags))["separation"] == other_separation


def test_a_rare_class_is_named_with_its_line():
    assert "“Response” (line 2) may be a typing mistake, header" in run(lines(SURVEY)).stdout


@pytest.mark.parametrize(
    ("data", "flags"),
    [
        (f"y,x,z{A}{B} Total,31,35", []),
        ("y,x,No. a,1,1 a,2,2 b,7,3 b,8,4", []),
        (f"y,x,z{A}{B} Max,2,6", ["--last-line=7"]),
        (f"y,x,z{A} a.,2,6{B}", ["--against=b"]),
        ("y,x,id a,1,17 a,5,11 b,2,90 b,6,85", ["--number=ID"]),
        (SHEETS, ["--sheet=Sheet"]),
    ],
    ids=range(6),
)
def test_nothing_is_said_of_a_guess_that_changes_nothing_or_of_a_choice(data, flags):
    assert fields(lines(data), *flags)["other_readings"] == []


def test_a_footnote_is_not_said_to_be_a_row():
    message = fields(lines(f"y,x,z{A}{B} Source:_own_survey"))["message"]
    assert message.startswith("A plane separates a from b. Not read as data: line 8. In all 6 rows")


def test_counts_of_doses():
    found = fields(lines(DOSES), "--count=count")
    assert (found["separation"], found["rows"]) == ("quasi", [14, 11])
    assert found["quasi"] == {"normal": [1], "offset": 2, "columns": ["dose"], "lines": [4, 5]}
    assert found["message"].startswith("Except for 8 observations on it")


def test_counts_give_the_answer_of_the_expanded_table_and_of_highs():
    seen = set()
    for seed in range(40):
        random = np.random.default_rng(seed)
        points, labels = random.integers(0, 3, (8, 2)), np.array([0, 1] * 4)
        counts = np.r_[3, 2, random.integers(1, 9, 6) * (random.random(6) < 0.6)]
        rows, flags = np.repeat(range(8), counts), ["--number=u", "--number=v"]
        found = fields(table("u,v,y,k", *points.T, labels, counts), "--count=k", *flags)
        expanded = fields(table("u,v,y", *points[rows].T, labels[rows]), *flags)
        for name in ("separation", "verdict", "rows", "classes", "columns"):
            assert found[name] == expanded[name]
        tied = tied_by_highs(points[rows], 2 * labels[rows] - 1)
        assert found["separation"] == (
            "none" if tied.all() else "quasi" if tied.any() else "complete"
        )
        if found["separation"] == "quasi":
            assert re.match(rf"Except for {tied.sum()} observations", found["message"])
        seen.add(found["separation"])
    assert seen == {"complete", "quasi", "none"}


def test_a_table_of_words_and_counts_uses_its_words():
    found = fields(lines("arm,y,n drug,well,9 drug,ill,0 sham,well,4 sham,ill,6"), "--count=n")
    assert (found["separation"], found["quasi"]["columns"]) == ("quasi", ["arm"])


def test_a_missing_count_leaves_its_row_out():
    found = fields(lines(DOSES.replace("1,yes,0", "1,yes,")), "--count=count")
    assert found["notes"] == ["Left out, for missing values: 1 row (line 3)."]


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        (DOSES.replace("5", "-5"), "count", "Line 4 has -5.0 under “count”. A count must be"),
        (DOSES.replace("5", "0.5"), "count", "Line 4 has 0.5 under “count”"),
        ("x,y,n 1,a,2 2,b,0", "n", "Every count of one of the two classes is 0"),
        ("x,y,n 1,a,few 2,b,many", "n", "“n” has no numbers"),
        (DOSES, "y", "“y” is given two roles"),
        (DOSES, "total", "no column “total”"),
    ],
)
def test_counts_that_cannot_be(text, column, message):
    done = run(lines(text), "--count", column)
    assert (done.exit_code, message in done.stderr) == (2, True)
