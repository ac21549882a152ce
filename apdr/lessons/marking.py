"""Mark students' files: a row of a spreadsheet for each."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from apdr.lessons.answers import AnswersError, read_answers
from apdr.lessons.errors import quoted
from apdr.lessons.goals import Goal, conditions
from apdr.lessons.model import Figure, Lesson, Question
from apdr.lessons.numbers import is_right, read_number
from apdr.lessons.tolerance import is_met_within_rounding, run_scene
from apdr.scene.model import Scene

_CONTROL = re.compile(r"[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")
# Where the list separator is not a comma, a spreadsheet starts a cell at a semicolon or a tab, and
# pays no heed to quotes that began in mid-cell.
_CELL_START = re.compile(r"(?:^|[;\t\n])(?=([^;\t\n]*))")


class Row(NamedTuple):
    """`cells` are plain text, under `header`. `notes` say why, where a cell may surprise."""

    cells: list[str]
    notes: list[str]
    is_broken: bool


class _Mark(NamedTuple):
    is_right: bool
    note: str | None = None


def header(lesson: Lesson) -> list[str]:
    """The columns' names."""
    return ["file", "name", *(question.id for question in lesson.questions), "total"]


def mark(lesson: Lesson, file_name: str, data: bytes) -> Row:
    """A mark is 1 or 0, and empty if there is no answer. Free text is copied, and not counted."""
    try:
        found = read_answers(data, lesson, with_figures=False)
    except AnswersError as error:
        return broken_row(lesson, file_name, str(error))
    cells, notes, total = [], found.notes, 0
    for stop in lesson.stops:
        for question in stop.questions:
            answer = found.answers.get(question.id)
            if answer is None:
                cells.append("0" if question.is_marked and question.id in found.unreadable else "")
            elif not question.is_marked:
                cells.append(str(answer))
            else:
                right, note = _mark(question, stop.figure, answer)
                cells.append("1" if right else "0")
                total += right
                notes += [] if note is None else [f"{question.id}: {note}"]
    return Row(_printable([file_name, found.name, *cells, str(total)]), notes, is_broken=False)


def broken_row(lesson: Lesson, file_name: str, cause: str) -> Row:
    """For a file that cannot be marked."""
    cells = [file_name, f"Broken file: {cause}", *[""] * len(lesson.questions), ""]
    return Row(_printable(cells), [cause], is_broken=True)


def csv_lines(rows: Iterable[list[str]]) -> str:
    """A line a row. An apostrophe comes before anything that a spreadsheet would evaluate."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows(map(_as_text, _printable(row)) for row in rows)
    return text.getvalue()


def _mark(question: Question, figure: Figure | None, answer: str | Scene) -> _Mark:
    if isinstance(answer, Scene):
        assert question.goal is not None
        assert figure is not None
        return _mark_goal(question.goal, figure, answer)
    if question.number is None:
        return _Mark(any(choice.is_right and choice.text == answer for choice in question.choices))
    try:
        read_number(answer)
    except ValueError as error:
        return _Mark(False, f"{quoted(answer)} cannot be read. {error}")
    return _Mark(is_right(answer, *question.number))


def _mark_goal(goal: Goal, figure: Figure, scene: Scene) -> _Mark:
    if locked := figure.locked_changes(scene):
        return _Mark(False, f"A locked part was changed: {', '.join(locked)}.")
    try:
        run = run_scene(scene)
    except (ValueError, ArithmeticError) as error:
        return _Mark(False, f"The scene cannot be solved: {error}")
    missed = "; ".join(text for text, met in conditions(goal, scene, run.result) if not met)
    if not missed:
        return _Mark(True)
    if is_met_within_rounding(goal, run):
        return _Mark(True, f"Met with another machine's rounding, though not here: {missed}.")
    return _Mark(False, f"Not met: {missed}.")


def _printable(cells: list[str]) -> list[str]:
    return [_CONTROL.sub(" ", cell) for cell in cells]


def _as_text(cell: str) -> str:
    def escaped(start: re.Match[str]) -> str:
        # Within a cell, a dash is a list's or a number's, unless what follows can call something.
        signs = "=+-@" if not start[0] or re.search(r"[(|!]", start[1]) else "=@"
        return start[0] + "'" if _first_sign(start[1]) in signs else start[0]

    return _CELL_START.sub(escaped, cell)


def _first_sign(text: str) -> str:
    """The first character that a spreadsheet does not pass over, or a blank."""
    for character in text:
        if character != '"' and unicodedata.category(character) not in ("Zs", "Zl", "Zp", "Cf"):
            return unicodedata.normalize("NFKC", character)[0]
    return " "
