"""Lessons and students' files that the tests share."""

import json
from pathlib import Path

import pytest

from apdr.lessons.errors import LessonError
from apdr.lessons.reader import read_lesson

FIXTURES = Path(__file__).parent / "fixtures"
TEXT = (FIXTURES / "lesson-1.md").read_text("utf-8")
LESSON = read_lesson(TEXT.encode())
FIGURE = '```figure\nexample = "opening"\n```\n'


def read(text):
    return read_lesson(text.encode())


def faults(text):
    with pytest.raises(LessonError) as caught:
        read_lesson(text if isinstance(text, bytes) else text.encode())
    return caught.value.faults


def by_name(lesson):
    return {stop.name: stop for stop in lesson.stops}


def student_file(answers, name="Ada", **more):
    fields = {"format": 1, "name": name, "answers": answers, **more}
    return json.dumps(fields, default=lambda scene: scene.model_dump(mode="json")).encode()
