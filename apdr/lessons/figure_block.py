"""Read a `figure` block."""

import html
from typing import Any
from urllib.parse import parse_qsl

from apdr.content.examples import PRESETS, VIEWS
from apdr.lessons import limits
from apdr.lessons.errors import Findings, unknown
from apdr.lessons.model import CHANGEABLE, FULL_SLIDER, Figure, Slider
from apdr.lessons.settings import Settings, is_number
from apdr.lessons.source import Fence
from apdr.scene import limits as scene_limits
from apdr.scene import link
from apdr.scene.errors import SceneError
from apdr.scene.model import Scene
from apdr.scene.reader import scene_from, scene_problems
from apdr.solver.methods.catalogue import METHODS

_SOURCES = ("example", "link", "scene")
_KEYS = (
    *_SOURCES,
    *("change", "label", "show", "compare"),
    *("epsilon_slider", "accepted_region", "theorem_quantity"),
)
_SHOWN = ("run", "iteration", "projection")
_VIEW = ("pin1", "pin2", "pin3", "compare", "map", "cost", "show", "k", "side", "at", "window")
_VIEW_CHARACTERS = 200  # of one parameter
_SLIDER_KEYS = ("min", "max", "step")
_SLIDER_STEPS = 10_000

View = dict[str, str]


def read_figure(fence: Fence, findings: Findings) -> tuple[Figure | None, str | None]:
    """The figure, or None if it has a fault; and the label that it gives its stop."""
    block = Settings(fence, findings)
    values = block.values
    if values is None:
        return None, None
    block.check_keys([], values, _KEYS)
    scene, view = _source(block, values)
    view = _view(block, values, view)
    change = _change(block, values.get("change", list(CHANGEABLE)))
    slider = _slider(block, values.get("epsilon_slider", {}))
    region = _switch(block, values, "accepted_region", default=True)
    descent = _switch(block, values, "theorem_quantity", default=False)
    label = _label(block, values.get("label"))
    if scene is None or not block.is_sound:
        return None, label
    least, greatest, step = slider
    figure = Figure(
        line=fence.opening.number,
        scene=scene,
        view=view,
        change=change,
        slider=(min(least, scene.epsilon), max(greatest, scene.epsilon), step),
        region=region,
        descent=descent,
    )
    return figure, label


def _source(block: Settings, values: dict[str, Any]) -> tuple[Scene | None, View]:
    given = [key for key in values if key in _SOURCES]
    if len(given) > 1:
        block.fault(given[1:2], "A figure takes only one of example, link and [scene].")
    elif given == ["example"]:
        return _example(block, values["example"])
    elif given == ["link"]:
        return _link(block, values["link"])
    elif given == ["scene"]:
        return _scene(block, values["scene"]), {}
    elif block.is_sound:  # else the key is probably misspelt
        block.fault([], "A figure needs one of example, link and [scene].")
    return None, {}


def _example(block: Settings, given: object) -> tuple[Scene | None, View]:
    for name, scene in PRESETS.items():
        if isinstance(given, str) and given.strip().lower() == name.lower():
            return scene, VIEWS.get(name, {})
    block.fault(["example"], unknown("example", given, PRESETS))
    return None, {}


def _link(block: Settings, address: object) -> tuple[Scene | None, View]:
    """Only the query is read, so the link may name any host."""
    if not isinstance(address, str):
        block.must_be(["link"], "an address in quotes", address)
        return None, {}
    query = "".join(address.split()).strip("<>").partition("#")[0].rpartition("?")[2]
    parameters = dict(parse_qsl(html.unescape(query) if "&amp;" in query else query))
    if "s" not in parameters:
        block.fault(["link"], "This link holds no scene. Copy it from the Playground's File menu.")
        return None, {}
    try:
        scene = link.decode(parameters["s"])
    except SceneError as error:
        block.fault(["link"], str(error))
        return None, {}
    return scene, {key: parameters[key][:_VIEW_CHARACTERS] for key in _VIEW if key in parameters}


def _scene(block: Settings, table: object) -> Scene | None:
    if not isinstance(table, dict):
        block.must_be(["scene"], "a table, with the keys a, b and start", table)
        return None
    for key in _KEYS:
        if key in table:
            block.fault(["scene", key], f"Put {key} above [scene]. Below, it is part of the scene.")
    table = {key: value for key, value in table.items() if key not in _KEYS}
    try:
        return scene_from(table)
    except SceneError:
        for path, sentence in scene_problems(table):
            block.fault(["scene", *path], sentence)
    return None


def _view(block: Settings, values: dict[str, Any], view: View) -> View:
    """The keys `show` and `compare` replace what a link or an example says."""
    view = dict(view)
    for key, noun, known in (("show", "view", _SHOWN), ("compare", "method", tuple(METHODS))):
        if key not in values:
            continue
        if values[key] not in known:
            block.fault([key], unknown(noun, values[key], known))
            continue
        if key == "show" and values[key] != view.get("show", "run"):
            view = {name: v for name, v in view.items() if name not in ("side", "at", "window")}
        view[key] = values[key]
    if view.get("show") == "run":
        del view["show"]
    return view


def _change(block: Settings, given: object) -> tuple[str, ...]:
    parts = [given] if isinstance(given, str) else given
    if not isinstance(parts, list):
        block.must_be(["change"], 'a list, such as ["start", "epsilon"]', given)
        return ()
    parts = [part.lower() if isinstance(part, str) else part for part in parts]
    for part in parts:
        if part not in CHANGEABLE:
            block.fault(["change"], unknown("part", part, CHANGEABLE))
    return tuple(part for part in CHANGEABLE if part in parts)


def _slider(block: Settings, table: object) -> Slider:
    path = ["epsilon_slider"]
    if not isinstance(table, dict):
        block.must_be(path, "a table, such as { min = 0, max = 1, step = 0.01 }", table)
        return FULL_SLIDER
    block.check_keys(path, table, _SLIDER_KEYS)
    given = dict(zip(_SLIDER_KEYS, FULL_SLIDER, strict=True)) | table
    for key in _SLIDER_KEYS:
        if not (is_number(given[key]) and 0 <= given[key] <= scene_limits.FORCING):
            block.must_be([*path, key], f"from 0 to {scene_limits.FORCING:g}", given[key])
            return FULL_SLIDER
    least, greatest, step = (float(given[key]) for key in _SLIDER_KEYS)
    if least >= greatest:
        block.fault(path, "The slider's min must be below its max.")
    elif step == 0 or not 1 <= round(min((greatest - least) / step, 1e9), 6) <= _SLIDER_STEPS:
        block.fault(path, f"The slider must have from 1 to {_SLIDER_STEPS:,} steps.")
    return least, greatest, step


def _switch(block: Settings, values: dict[str, Any], key: str, *, default: bool) -> bool:
    value = values.get(key, default)
    if not isinstance(value, bool):
        block.must_be([key], "true or false", value)
    return bool(value)


def _label(block: Settings, given: object) -> str | None:
    if given is None:
        return None
    if not isinstance(given, str) or not 0 < len(given.strip()) <= limits.ID_CHARACTERS:
        block.must_be(["label"], f"text of 1 to {limits.ID_CHARACTERS} characters", given)
        return None
    return " ".join(given.split())
