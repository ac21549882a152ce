"""A lesson player's requests about a lesson and its answers. Its side is lesson/requests.js.

The reader is imported when a lesson is first read, so that a Playground needs no Markdown library.
"""

from collections.abc import Mapping
from functools import lru_cache
from typing import Annotated, Literal, NamedTuple

from pydantic import Base64Bytes, BaseModel, Field

from apdr.lessons import limits, link, marking
from apdr.lessons.answers import AnswersError, read_answers
from apdr.lessons.errors import Fault, LessonError
from apdr.lessons.goals import is_met
from apdr.lessons.model import Lesson, Number
from apdr.lessons.numbers import is_right, read_number
from apdr.lessons.shelf import shelf
from apdr.session.report import Json

Task = Literal["read", "handout", "reopen", "mark"]

_FILES = 50  # in one message


@lru_cache(16)
def _read(data: bytes) -> Lesson:
    from apdr.lessons.reader import read_lesson

    return read_lesson(data)


def player_setting(lessons: Mapping[str, bytes]) -> Json:
    """`Setting` in lesson/types.js, less the config."""
    return {
        "shelf": [{"name": name, "title": _title(data)} for name, data in lessons.items()],
        "limits": {
            "lesson": limits.FILE_BYTES,
            "answers": limits.ANSWERS_BYTES,
            "characters": limits.ANSWER_CHARACTERS,
            "name": limits.NAME_CHARACTERS,
        },
    }


def _title(data: bytes) -> str:
    try:
        return _read(data).title
    except LessonError:
        return "A lesson with faults"


class _Source(BaseModel):
    name: str = ""
    file: Base64Bytes | None = None
    word: str | None = None


class _File(BaseModel):
    name: Annotated[str, Field(max_length=1000)]
    contents: Base64Bytes


class _Request(BaseModel):
    task: Task
    source: _Source
    files: Annotated[list[_File], Field(max_length=_FILES)] = Field(default_factory=list)


class LessonQuery(NamedTuple):
    """`data` is the lesson's bytes, or what is wrong with the link that should hold them."""

    task: Task
    data: bytes | list[Fault]
    files: tuple[tuple[str, bytes], ...] = ()  # students', with their names
    warns: bool = False
    is_quick: bool = False  # it solves nothing, and no stranger wrote the lesson

    def answer(self) -> Json:
        """Only reading tells of faults. The other tasks are asked of a lesson that is open."""
        try:
            if not isinstance(self.data, bytes):
                raise LessonError(self.data)
            lesson = _read(self.data)
        except LessonError as error:
            if self.task != "read":
                raise
            return {"faults": [fault._asdict() for fault in error.faults]}
        if self.task == "read":
            return _reading(lesson, warns=self.warns)
        if self.task == "handout":
            return _handout(lesson)
        if self.task == "reopen":
            return _reopened(lesson, self.files[0][1])
        return _marks(lesson, self.files)


def read_lesson_request(message: object) -> LessonQuery:
    """It is trusted no more than a file. Raises ValueError."""
    request = _Request.model_validate(message)
    source, files = request.source, tuple((file.name, file.contents) for file in request.files)
    if request.task == "reopen" and len(files) != 1:
        raise ValueError("one file is reopened at a time")
    if source.file is not None:
        return LessonQuery(request.task, source.file, files, warns=request.task == "read")
    if source.word is not None:
        try:
            return LessonQuery(request.task, link.decode(source.word), files)
        except LessonError as error:
            return LessonQuery(request.task, error.faults)
    data = shelf().get(source.name)
    if data is None:
        return LessonQuery(request.task, [Fault(None, "It is no longer on offer here.")])
    return LessonQuery(request.task, data, files, is_quick=not files)


def _reading(lesson: Lesson, *, warns: bool) -> Json:
    from apdr.lessons.check import warnings

    found = [warning._asdict() for warning in warnings(lesson)] if warns else []
    return {"lesson": lesson.to_json(), "text": lesson.text, "warnings": found}


def _handout(lesson: Lesson) -> Json:
    from apdr.lessons.handout import students_copy

    text = students_copy(lesson)
    return {"text": text, "word": link.encode(text)}


def _reopened(lesson: Lesson, data: bytes) -> Json:
    """Its `saved` is `Saved` in lesson/work.js."""
    try:
        found = read_answers(data, lesson)
    except AnswersError as error:
        return {"problem": str(error)}
    answers: Json = {}
    for stop in lesson.stops:
        for question in stop.questions:
            given = found.answers.get(question.id)
            if given is None or isinstance(given, str):
                answers[question.id] = given
            elif stop.figure is None or question.goal is None or stop.figure.locked_changes(given):
                found.notes.append(f"{question.id}: Its figure has changed, so answer it again.")
            else:
                met = is_met(question.goal, given, given.solve())
                answers[question.id] = {"scene": given.model_dump(mode="json"), "met": met}
                found.figures.setdefault(stop.name, given)
    figures = {name: scene.model_dump(mode="json") for name, scene in found.figures.items()}
    saved = {"name": found.name, "answers": answers, "figures": figures}
    return {"saved": saved, "notes": found.notes}


def _marks(lesson: Lesson, files: tuple[tuple[str, bytes], ...]) -> Json:
    """`Marks` in lesson/marking.js."""

    def line(cells: list[str]) -> Json:
        return {"cells": cells, "csv": marking.csv_lines([cells])}

    rows = [marking.mark(lesson, name, data) for name, data in files]
    return {
        "outOf": sum(question.is_marked for question in lesson.questions),
        "header": line(marking.header(lesson)),
        "rows": [line(row.cells) | {"notes": row.notes, "isBroken": row.is_broken} for row in rows],
    }


class NumberQuery(BaseModel, frozen=True, allow_inf_nan=False):
    """A student's number, and the right one if their copy has it."""

    text: Annotated[str, Field(max_length=limits.ANSWER_CHARACTERS)]
    right: Number | None

    def answer(self) -> Json:
        """`NumberCheck` in lesson/question.js."""
        try:
            read_number(self.text)
        except ValueError as error:
            return {"isRight": None, "problem": str(error)}
        verdict = None if self.right is None else is_right(self.text, *self.right)
        return {"isRight": verdict, "problem": None}
