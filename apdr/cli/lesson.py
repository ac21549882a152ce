"""`apdr lesson`: check a lesson, print its students' copy, and mark students' files."""

import glob
import os
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

import click

from apdr.cli.shared import BadInput, input_file, warn
from apdr.lessons import limits, marking
from apdr.lessons.check import warnings
from apdr.lessons.errors import Fault, LessonError
from apdr.lessons.handout import students_copy
from apdr.lessons.model import Lesson
from apdr.wording import counted


@click.group()
def lesson() -> None:
    """Check, hand out and mark a lesson."""


@lesson.command()
@input_file
def check(file: BinaryIO) -> None:
    """List the faults of the lesson in FILE, and exit with 2 if it has any.

    Warnings do not change the exit code.
    """
    found = read_lesson_file(file)
    _report(file, warnings(found), "warning: ")
    size = f"{counted(len(found.stops), 'stop')} and {counted(len(found.questions), 'question')}"
    copy = "with answers" if found.has_answers else "with no answers"
    click.echo(f"{_name(file)}: no faults in {size}, {copy}.")


@lesson.command()
@input_file
def handout(file: BinaryIO) -> None:
    """Print the students' copy of FILE: no right answers, explanations or comments."""
    click.echo(students_copy(read_lesson_file(file)).encode(), nl=False)


@lesson.command()
@input_file
@click.argument("answers", nargs=-1, required=True)
def mark(file: BinaryIO, answers: tuple[str, ...]) -> None:
    """Mark students' files by the teacher's lesson in FILE, and print CSV in UTF-8.

    ANSWERS are files, wildcards, or folders, which are searched for .json files. A broken file
    gets a row that says so. Notes on the marks go to standard error.
    """
    found = read_lesson_file(file)
    if not found.has_answers and any(q.kind in ("choice", "number") for q in found.questions):
        warn(
            f"{_name(file)}: warning: This is a students' copy, with no right answers. "
            "Choices and numbers are copied, and not marked."
        )
    click.echo(marking.csv_lines([marking.header(found)]).encode(), nl=False)
    for path in dict.fromkeys(path for given in answers for path in _files(given)):
        name = _printable(path)
        row = _row(found, name, path)
        click.echo(marking.csv_lines([row.cells]).encode(), nl=False)
        for note in row.notes:
            warn(f"{name}: {note}")


def read_lesson_file(file: BinaryIO) -> Lesson:
    """If the lesson has faults, print each as FILE:LINE: message, and exit with 2."""
    from apdr.lessons.reader import read_lesson  # other commands need no Markdown

    try:
        return read_lesson(file.read(limits.FILE_BYTES + 1))
    except LessonError as error:
        _report(file, error.faults)
        sys.exit(BadInput.exit_code)


def check_before_serving(path: Path) -> None:
    """Exit if the lesson has faults, and say if visitors will see its answers."""
    if not path.is_file():
        raise BadInput(f"{_printable(str(path))}: A served lesson must be an ordinary file.")
    with path.open("rb") as file:
        found = read_lesson_file(file)
        _report(file, found.warnings, "warning: ")
        if found.has_answers:
            warn(
                f"{_name(file)}: Visitors can see its answers. `apdr lesson handout` removes them."
            )


def _name(file: BinaryIO) -> str:
    return _printable(getattr(file, "name", "-"))


def _printable(path: str) -> str:
    return re.sub(r"[\0-\x1f\x7f-\x9f]", "?", click.format_filename(path))


def _report(file: BinaryIO, faults: Iterable[Fault], kind: str = "") -> None:
    for line, message in faults:
        warn(f"{_name(file)}{'' if line is None else f':{line}'}: {kind}{message}")


def _files(given: str) -> Iterator[str]:
    """A name that matches nothing is kept, so that it gets a row."""
    matches = [] if os.path.lexists(given) else sorted(glob.glob(given, recursive=True))  # noqa: PTH207
    for match in matches or [given]:
        if os.path.isdir(match):  # noqa: PTH112 (Path.is_dir raises for a name that is too long)
            yield from _files_in(Path(match)) or [match]
        else:
            yield match


def _files_in(folder: Path) -> list[str]:
    """Those in subfolders too, as a course's site makes one a student. Hidden ones are left out."""
    files = [
        path
        for path in sorted(folder.rglob("*"))
        if not path.is_dir() and not any(p.startswith(".") for p in path.relative_to(folder).parts)
    ]
    wanted = [path for path in files if ".json" in map(str.lower, path.suffixes)]
    for path in sorted(set(files) - set(wanted)):
        warn(f"{_printable(str(path))}: Left out, as it is not named *.json.")
    return [str(path) for path in wanted]


def _row(found: Lesson, name: str, path: str) -> marking.Row:
    if os.path.isdir(path):  # noqa: PTH112
        return marking.broken_row(found, name, "The folder holds no .json file.")
    try:
        with click.open_file(path, "rb") as file:
            data = file.read(limits.ANSWERS_BYTES + 1)
    except OSError as error:
        return marking.broken_row(found, name, f"The file cannot be read: {error.strerror}.")
    return marking.mark(found, name, data)
