"""A site's pages, and what is stored for each. Their code is listed in canvas/site/pages.js."""

from collections.abc import Callable
from typing import NamedTuple

from apdr.content.examples import OPENING, PRESETS
from apdr.session.config import config
from apdr.session.jobs import InPlace
from apdr.session.report import Json
from apdr.session.scene_state import SceneState
from apdr.session.session import Session
from apdr.site import articles, learn
from apdr.site.stored import Build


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
    Page("Front", "", articles.front_description(), articles.front_page, in_bar=False),
    Page(
        "Playground",
        "Playground/",
        "Draw two convex sets, and watch Approximate Douglas–Rachford find a point in both.",
        _playground,
    ),
    Page(
        "Learn",
        "Learn/",
        "Lessons on projection methods, with live figures and questions.",
        learn.stored,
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
    Page(
        "Paper",
        "Paper/",
        "The tables and figures of arXiv:2105.13005, computed again beside the published numbers.",
        articles.paper_page,
    ),
)
