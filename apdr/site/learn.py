"""What a site stores for Learn, so that a lesson and its figures are shown before Python starts."""

from collections.abc import Mapping, Sequence

from apdr.canvas import sources
from apdr.lessons.reader import read_lesson
from apdr.lessons.shelf import built_in
from apdr.session.config import config
from apdr.session.figure_requests import figure_request, read_figure_request
from apdr.session.lesson_requests import LessonQuery, player_setting
from apdr.session.report import Json
from apdr.site.stored import Build, LessonFile

_OPENED = "file"  # in an address, this names the file that a visitor has opened


def add_katex(build: Build) -> str:
    """Returns the path of its folder."""
    paths = sorted(sources.KATEX.glob("katex.min.*")) + sorted(sources.KATEX.glob("fonts/*"))
    files = {path.relative_to(sources.KATEX).as_posix(): path.read_bytes() for path in paths}
    return build.add_folder("katex", files)


def _shelf(lessons: Sequence[LessonFile]) -> Mapping[str, bytes]:
    """The teacher's come first. A name that is taken gets a number."""
    ours, theirs = built_in(), dict[str, bytes]()
    for lesson in lessons:
        name, number = lesson.name, 1
        while name in (*ours, *theirs, _OPENED):
            number += 1
            name = f"{lesson.name}-{number}"
        theirs[name] = lesson.contents
    return theirs | ours


def _stored_lesson(build: Build, data: bytes) -> str:
    figures = []
    for stop in read_lesson(data).stops:
        if stop.figure is not None:
            request = figure_request(stop)
            reply = build.add_json("figure", read_figure_request(request).answer())
            figures.append({"request": request, "reply": reply})
    reading = LessonQuery("read", data).answer()
    return build.add_json("lesson", {"reading": reading, "figures": figures})


def stored(build: Build) -> Json:
    """The page's `data` in canvas/site/learn.js."""
    shelf = _shelf(build.lessons)
    return {
        "setting": player_setting(shelf) | {"config": config("lesson", "lesson")},
        "lessons": {name: _stored_lesson(build, data) for name, data in shelf.items()},
    }
