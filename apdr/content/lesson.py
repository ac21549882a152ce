"""The stops of lesson.md. tests/test_lesson.py checks each claim on its scene."""

import re
import tomllib
from dataclasses import dataclass

from apdr.content import read_text
from apdr.scene.model import Scene
from apdr.scene.reader import scene_from

Slider = tuple[float, float, float]  # least and greatest epsilon, and the step
FULL_SLIDER = (0.0, 1.0, 0.005)

_HEADING = re.compile(r"^## (.+) \{#(\w+)\}$", re.MULTILINE)
_BLOCK = re.compile(r"^(```|:::) ?(\w+)[^\n]*\n(.*?)\n\1$", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True, kw_only=True)
class Stop:
    """A section of the lesson: text, a figure and a challenge."""

    name: str
    heading: str
    text: str
    challenge: str
    answer: str
    scene: Scene
    view: dict[str, str]  # as the parameters of a link
    slider: Slider | None
    region: bool
    descent: bool


def _stop(heading: str, slug: str, body: str) -> Stop:
    blocks = {kind: content for _, kind, content in _BLOCK.findall(body)}
    figure = tomllib.loads(blocks["figure"])
    slider: Slider | None = FULL_SLIDER
    if "change" in figure and "epsilon" not in figure["change"]:
        slider = None
    elif given := figure.get("epsilon_slider"):
        slider = (float(given["min"]), float(given["max"]), float(given["step"]))
    return Stop(
        name=figure.get("label", slug.capitalize()),
        heading=heading,
        text=_BLOCK.sub("", body).strip(),
        challenge=blocks["question"],
        answer=blocks["explanation"],
        scene=scene_from(figure["scene"]),
        view={key: figure[key] for key in ("show", "compare") if key in figure},
        slider=slider,
        region=figure.get("accepted_region", True),
        descent=figure.get("theorem_quantity", False),
    )


def _stops(lesson: str) -> dict[str, Stop]:
    _title, *parts = _HEADING.split(lesson)
    sections = zip(parts[0::3], parts[1::3], parts[2::3], strict=True)
    return {slug: _stop(heading, slug, body) for heading, slug, body in sections}


STOPS = _stops(read_text("lesson.md"))
# Released links give a stop by its place in this list, which has no "bound".
_NUMBERED = ("reflect", "shadow", "oracle", "epsilon", "descent", "disjoint", "zigzag", "pays")


def linked_stop(wanted: str) -> str:
    """The stop that a link asks for, by name or by number; the first, if there is no such stop."""
    if wanted in STOPS:
        return wanted
    by_number = {str(number): slug for number, slug in enumerate(_NUMBERED, start=1)}
    return by_number.get(wanted, _NUMBERED[0])
