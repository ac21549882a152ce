"""A site's pages, and what is stored for each. Their code is listed in canvas/site/pages.js."""

import hashlib
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import NamedTuple

from apdr.content.examples import OPENING, PRESETS
from apdr.session.config import config
from apdr.session.jobs import InPlace
from apdr.session.report import Json
from apdr.session.scene_state import SceneState
from apdr.session.session import Session


class LessonFile(NamedTuple):
    """One that `--lesson` named, and that has been read without a fault."""

    name: str
    contents: bytes


@dataclass
class Build:
    """What a page may draw on, and the files that the pages have added."""

    lessons: Sequence[LessonFile] = ()
    files: dict[str, bytes] = field(default_factory=dict)

    def add(self, name: str, contents: bytes) -> str:
        """Returns the file's path from the site's root, which changes with its contents."""
        path, digest = PurePosixPath(name), hashlib.sha256(contents).hexdigest()[:12]
        hashed = f"assets/{path.stem}-{digest}{path.suffix}"
        self.files[hashed] = contents
        return hashed

    def add_json(self, name: str, value: object) -> str:
        """As `add`."""
        text = json.dumps(value, allow_nan=False, separators=(",", ":"))
        return self.add(f"{name}.json", text.encode())


class Page(NamedTuple):
    """`path` is its folder, or "" for the front page. `stored` gives its `data` in the browser."""

    name: str
    path: str
    description: str
    stored: Callable[[Build], Json]
    in_bar: bool = True


def _example(name: str) -> Json:
    request = {"seq": "", "revision": 0, "scene": OPENING.brief(), "action": {"example": name}}
    reply = Session(SceneState(OPENING), InPlace()).handle({"request": request}).result()
    return reply | {"revision": 0}


def _playground(build: Build) -> Json:
    return {
        "config": config("playground", "playground", owns_page=True),
        "reply": Session(SceneState(OPENING), InPlace()).current().result(),
        "examples": {name: build.add_json(f"example-{name}", _example(name)) for name in PRESETS},
    }


def _on_server(name: str, description: str) -> Page:
    """A page that only says how to run the app's."""
    return Page(name, f"{name}/", description, lambda _: {"description": description})


# In the order of the bar.
PAGES = (
    Page(
        "Playground",
        "Playground/",
        "Draw two convex sets, and watch Approximate Douglas–Rachford find a point in both.",
        _playground,
    ),
    _on_server(
        "Tune",
        "Tune recommends an ε for your sets, maps the cost of ε and δ, and races the method "
        "against others.",
    ),
    _on_server(
        "Applications",
        "Applications shows where the method pays, in up to 160,000 dimensions: a word recovered "
        "from some of its distances, a chain of springs, two ellipsoids, and a table of your own.",
    ),
)
