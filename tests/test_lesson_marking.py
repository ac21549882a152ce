"""Numbers, goals, students' files and their marks."""

import csv
import io
import pickle
from fractions import Fraction

import pytest

from apdr.content.examples import OPENING, PRESETS
from apdr.lessons import limits
from apdr.lessons.answers import read_answers
from apdr.lessons.goals import Goal, conditions
from apdr.lessons.handout import students_copy
from apdr.lessons.marking import csv_lines, header, mark
from apdr.lessons.numbers import is_right, read_number
from apdr.lessons.reader import read_lesson
from apdr.lessons.shelf import shelf
from apdr.lessons.tolerance import is_met_within_rounding, run_scene
from apdr.scene.model import Scene
from tests.lessons import FIXTURES, LESSON, by_name, read, student_file
from tests.scenes import nudged

COST = by_name(LESSON)["cost"].figure.scene
CHEAP = COST.but(epsilon=0.24)
THIN_OVERLAP = by_name(read_lesson(shelf()["apdr"]))["pays"].figure.scene
SAVED = (FIXTURES / "answers-1.json").read_text("utf-8")
FULL_MARKS = ["f", "Zoë Müller", "1", "1", "1", "Fewer calls,\nin each projection.", "1", "4"]


def marks(answers, lesson=LESSON):
    row = mark(lesson, "f", student_file(answers))
    return dict(zip(header(lesson), row.cells, strict=True)), " ".join(row.notes)


@pytest.mark.parametrize(
    ("value", "texts"),
    [
        ("0.93", ["0,93", " .93", ",93", "+0.93.", "\xa00.93\u200b", "\uff10\uff0e\uff19\uff13"]),
        ("-0.001", ["−1e-3", "-1E−3", "- 0,001", "–1×10^-3", "-10⁻³", "= -1/1000"]),
        ("1/3", ["1/3", "1 / 3", "⅓", "0,5/1,5"]),
        ("1234.5", ["1,234.5", "1.234,5", "1 234,5", "1'234.5", "1234,500"]),
        ("1000000", ["1,000,000", "1.000.000", "1\u202f000\u202f000", "10^6"]),
        ("1", ["1.000", "1.", "1,0", "1,0000"]),
    ],
)
def test_numbers(value, texts):
    assert [read_number(text) for text in texts] == [Fraction(value)] * len(texts)


@pytest.mark.parametrize(
    "text",
    [
        "",
        ".",
        "nan",
        "inf",
        "1,000",
        "1/0",
        "1e999999999",
        "9" * 999,
        "1 2",
        "1 1/2",
        "1½",
        "2²",
        "1+1",
        "1_0",
        "0x10",
        "1.2.3",
        "93%",
        "1/2/3",
        "__import__('os')",
    ],
)
def test_what_is_no_number(text):
    with pytest.raises(ValueError, match=r"^[A-Z1].*\.$"):
        read_number(text)
    assert not is_right(text, 1, 1e300)


def test_the_ends_of_the_range_are_right():
    texts = ("0.92299", "0.923", "0.933", "0.93301")
    assert [is_right(text, 0.928, 0.005) for text in texts] == [False, True, True, False]


@pytest.mark.parametrize(
    ("keys", "scene", "met"),
    [
        ({"max_oracle_calls": 100, "within_theorem": True}, CHEAP, [True, True]),
        ({"max_oracle_calls": 100, "within_theorem": True}, COST.but(epsilon=0.25), [False, True]),
        ({"max_oracle_calls": 100}, COST, [False]),
        ({"max_oracle_calls": 100}, COST.but(epsilon=0), [False]),
        ({"max_oracle_calls": 100}, CHEAP.but(method="dr"), [False]),
        ({"max_oracle_calls": 100, "max_iterations": 5}, COST.but(max_iterations=2), [False] * 2),
        (
            {"cycles": True, "finishes": False, "within_theorem": False},
            PRESETS["cycle"],
            [True] * 3,
        ),
        ({"verdict": "disjoint", "cycles": False}, PRESETS["disjoint"], [True, True]),
        ({"verdict": "disjoint", "within_theorem": True}, COST.but(method="ap"), [False, False]),
    ],
)
def test_goals(keys, scene, met):
    goal = Goal(**keys)
    found = conditions(goal, scene, scene.solve())
    assert [condition.met for condition in found] == met
    assert {type(condition.met) for condition in found} == {bool}
    assert {goal, pickle.loads(pickle.dumps(goal))} == {goal}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_format_1(encoding):
    data = SAVED.replace("\n", "\r\n").encode(encoding)
    assert header(LESSON) == ["file", "name", "path", "rate", "cheap", "why", "cycle", "total"]
    assert mark(LESSON, "f", data).cells == FULL_MARKS
    found = read_answers(data, LESSON)
    assert (found.answers["cheap"], found.figures["lines"].start) == (CHEAP, (1, 2))
    assert len(found.notes) == (encoding == "cp1252")


def test_wrong_and_missing_answers():
    cells, notes = marks({"path": "In a zig-zag", "rate": 0.93, "cheap": COST, "why": " "})
    assert list(cells.values())[2:] == ["0", "1", "0", "", "", "1"]
    assert notes.startswith("cheap: Not met: At most 100 oracle calls (now 14")


@pytest.mark.parametrize(
    ("name", "answer"),
    [("cheap", "yes"), ("cheap", {"a": 1}), ("path", "Other"), ("path", [1]), ("rate", "a")],
)
def test_one_bad_answer_leaves_the_others(name, answer):
    cells, notes = marks({"path": "In a *spiral*", "rate": ".93", "cheap": CHEAP} | {name: answer})
    assert (cells[name], cells["total"]) == ("0", "2")
    assert notes.startswith(name)


@pytest.mark.parametrize(
    "change",
    [{"b": COST.a}, {"method": "dr"}, {"delta": 0.2}, {"tolerance": 1}, {"max_iterations": 999}],
)
def test_a_locked_part_gets_0_with_no_solving(change, monkeypatch):
    monkeypatch.setattr(Scene, "solve", None)
    cells, notes = marks({"cheap": CHEAP.but(title="Mine", **change)})
    assert (cells["cheap"], notes) == (
        "0",
        f"cheap: A locked part was changed: {', '.join(change)}.",
    )


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (SAVED.encode()[:200], "Not valid JSON"),
        (b"[" * 100_000, "nested"),
        (b" " * (limits.ANSWERS_BYTES + 1), "1 MB"),
        (COST.to_json().encode(), "a scene"),
        (student_file({}, format=2), "Update apdr"),
        (student_file({"other": "a"}), "another lesson"),
        (student_file({"why": "a", "other": "b"}, lesson="Week 2"), "another lesson"),
    ],
    ids=lambda value: str(value[:12]),
)
def test_a_broken_file(data, cause):
    row = mark(LESSON, "f", data)
    assert row.is_broken
    assert cause in row.cells[1]
    assert row.cells[2:] == [""] * 6


def test_a_lesson_that_was_edited_since():
    row = mark(LESSON, "f", student_file({"rate": "0.93", "why": "a", "old": "b"}, lesson="Draft"))
    assert row.cells[-1] == "1"
    assert len(row.notes) == 2


def test_the_students_copy_marks_only_goals():
    cells, _ = marks(
        {"path": "In a zig-zag", "rate": 2, "cheap": CHEAP}, read(students_copy(LESSON))
    )
    assert list(cells.values())[2:] == ["In a zig-zag", "2", "1", "", "", "1"]


def test_text_stays_text_in_a_spreadsheet():
    formulas = ["=1+1", "+1", "-1", "@A1", " =1", "\uff1d1", "\u200b=1", '"=1']
    plain = ['a, "b"\n- c; -1', "x=1", "1", ""]
    (row,) = csv.reader(
        io.StringIO(csv_lines([[*formulas, *plain, "a;=1", "\t=1", "a\x1b\ud800"]]))
    )
    assert row == [*(f"'{text}" for text in formulas), *plain, "a;'=1", "\t'=1", "a  "]


@pytest.mark.parametrize(
    "scene",
    [
        *(OPENING.but(start=start) for start in ((-2, -1), (-1, -1), (2, -2))),
        THIN_OVERLAP.but(method="ap_condg"),
    ],
)
def test_a_goal_met_with_other_rounding_gets_1_and_a_clear_miss_gets_0(scene):
    runs = sorted((run_scene(nudged(scene, seed)) for seed in range(5)), key=lambda r: sum(r.calls))
    there, here = runs[1].result.oracle_calls, runs[-1]
    assert there < here.result.oracle_calls
    assert is_met_within_rounding(Goal(max_oracle_calls=there), here)
    assert not is_met_within_rounding(Goal(max_oracle_calls=there // 3), here)


def test_a_steady_run_that_is_one_call_over_gets_0():
    run = run_scene(CHEAP)
    assert not is_met_within_rounding(Goal(max_oracle_calls=run.result.oracle_calls - 1), run)
