"""Pinned runs: other settings to solve a scene with. They belong to a view, not to the scene."""

from collections.abc import Iterable
from contextlib import suppress

from pydantic import ConfigDict, ValidationError
from pydantic.dataclasses import dataclass

from apdr.scene import limits
from apdr.scene.errors import SceneError, explain, quoted
from apdr.scene.model import Forcing, Method, Model, Scene
from apdr.solver.methods.catalogue import METHODS

_DEFAULT_METHOD = "apdr"  # part of the syntax of links


@dataclass(frozen=True, config=ConfigDict(extra="forbid", allow_inf_nan=False))
class Pin:
    """A method, with its own epsilon and delta. With no epsilon it takes both from the scene.

    Values that have no effect are dropped, so two pins of one run are equal.
    """

    method: Method = _DEFAULT_METHOD
    epsilon: Forcing | None = None
    delta: Forcing | None = None

    def __post_init__(self) -> None:
        if not METHODS[self.method].uses_epsilon:
            object.__setattr__(self, "epsilon", None)
        if self.epsilon is None or self.delta == self.epsilon:
            object.__setattr__(self, "delta", None)

    @property
    def follows_epsilon(self) -> bool:
        """Whether its run changes with the scene's epsilon and delta."""
        return self.epsilon is None and METHODS[self.method].uses_epsilon

    @property
    def name(self) -> str:
        """One word that `read_pin` reads back exactly, such as apdr_0.12."""
        numbers = [repr(n).removesuffix(".0") for n in (self.epsilon, self.delta) if n is not None]
        return "_".join([self.method, *numbers])

    def applied_to(self, scene: Scene) -> Scene:
        """The scene of this run. It keeps no epsilon of the given scene's that it does not use."""
        if self.follows_epsilon:
            return scene.but(method=self.method)
        return scene.but(method=self.method, epsilon=self.epsilon or 0.0, delta=self.delta)


# A pin's place decides how it is drawn. A removed pin leaves None, so that the rest keep theirs.
Pins = tuple[Pin | None, ...]


class _Message(Model):
    pins: list[Pin | None]


def read_pin(text: str) -> Pin:
    """A method, epsilon and delta, joined by "_". Any may be left out: 0.12, dr, ap_condg_0.1."""
    words, numbers = text.strip().lower().split("_"), list[float]()
    with suppress(ValueError):
        while words:
            numbers.insert(0, float(words[-1]))
            words.pop()
    method = "_".join(words) if words else _DEFAULT_METHOD
    if method not in METHODS or len(numbers) > 2:
        raise SceneError(
            f"{quoted(text)} is not a pin. Write epsilon, as 0.1; epsilon and delta, as 0.1_0.2; "
            f"a method, as dr; or both, as ap_condg_0.1. The methods are {', '.join(METHODS)}."
        )
    fields = dict(zip(("epsilon", "delta"), numbers, strict=False))
    try:
        return Pin(method=method, **fields)
    except ValidationError as error:
        raise explain(error) from None


def pins_from(value: object) -> Pins:
    """The pins in a parsed JSON value."""
    if isinstance(value, list) and len(value) > limits.PINS:
        raise SceneError(f"At most {limits.PINS} runs can be pinned.")
    try:
        return distinct(_Message.model_validate({"pins": value}).pins)
    except ValidationError as error:
        raise explain(error) from None


def distinct(pins: Iterable[Pin | None]) -> Pins:
    """With the place of each repeat left empty, and no empty place at the end."""
    kept: list[Pin | None] = []
    for pin in pins:
        kept.append(None if pin in kept else pin)
    while kept and kept[-1] is None:
        kept.pop()
    return tuple(kept)


def with_pins(pins: Pins, more: Iterable[Pin | None]) -> Pins:
    """Each of `more` that is new takes the first empty place, or else goes at the end."""
    places = list(pins)
    for pin in more:
        if pin in places:
            continue
        if None in places:
            places[places.index(None)] = pin
        else:
            places.append(pin)
    return distinct(places)


def comparison(method: str | None, own_method: str) -> Pins:
    """What `compare` asks for: another method at the scene's epsilon, and never the scene's own."""
    if method is None or method == own_method:
        return ()
    return (Pin(method),)
