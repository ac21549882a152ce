"""How a scene is to be shown, and how a link says so."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import AfterValidator

from apdr.figures.solved_scene import Window as Window
from apdr.scene import limits
from apdr.scene.errors import SceneError
from apdr.scene.file import Cost as Cost
from apdr.scene.pins import Pin, Pins, comparison, read_pin, with_pins
from apdr.solver.methods.catalogue import METHODS

Mode = Literal["run", "step", "inside"]


@dataclass(frozen=True)
class ViewOptions:
    """See `ViewOptions` in types.js."""

    mode: Mode = "run"
    k: int | None = None
    side: Literal["a", "b"] = "a"
    frame: int | None = None
    window: Window | None = None
    pins: Pins = ()
    present: bool = False
    keep: bool = False
    # None leaves these as they are, so that they outlast a change of example.
    show_map: bool | None = None
    cost: Cost | None = None

    @property
    def inside(self) -> tuple[int, str] | None:
        """The projection to open, if any."""
        return (self.k or 1, self.side) if self.mode == "inside" else None


def read_view_options(parameters: Mapping[str, str], own_method: str = "apdr") -> ViewOptions:
    """What an address asks for. A senseless value is passed over, so the scene still opens."""
    return ViewOptions(
        mode=_mode(parameters.get("show", ""), own_method),
        k=_whole(parameters.get("k", ""), limits.ITERATIONS) or None,
        side="b" if parameters.get("side") == "b" else "a",
        frame=_whole(parameters.get("at", ""), 2 * limits.INNER_ITERATIONS),
        window=_window(parameters.get("window", "")),
        pins=_pins(parameters, own_method),
        present=parameters.get("view") == "present",
        show_map=parameters.get("map") == "on",
        cost="iterations" if parameters.get("cost") == "iterations" else "oracle_calls",
    )


def _mode(show: str, method: str) -> Mode:
    if show == "iteration" and METHODS[method].stepwise:
        return "step"
    if show == "projection" and METHODS[method].has_closeup:
        return "inside"
    return "run"


def _pins(parameters: Mapping[str, str], own_method: str) -> Pins:
    pins = [_pin(parameters.get(f"pin{place + 1}", "")) for place in range(limits.PINS)]
    method = parameters.get("compare")
    compared = comparison(method if method in METHODS else None, own_method)
    return with_pins(tuple(pins), compared)[: limits.PINS]


def _pin(text: str) -> Pin | None:
    try:
        return read_pin(text)
    except SceneError:
        return None


def _whole(text: str, most: int) -> int | None:
    return min(int(text), most) if text.isascii() and text.isdigit() and len(text) < 10 else None


def _checked(window: Window) -> Window:
    (left, bottom), (right, top) = window
    is_near = math.hypot(left, bottom, right, top) < 100 * limits.COORDINATE
    if not (is_near and left < right and bottom < top):
        raise ValueError("the window is empty, or too far from the origin")
    return window


CheckedWindow = Annotated[Window, AfterValidator(_checked)]


def _window(text: str) -> Window | None:
    try:
        left, bottom, right, top = map(float, text.split("_"))
        return _checked(((left, bottom), (right, top)))
    except ValueError:
        return None
