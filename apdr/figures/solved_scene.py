"""A scene with its runs: what pictures and exports are made from."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from apdr.checks import Array
from apdr.plane.shapes import window
from apdr.scene.model import LinearShape, Scene
from apdr.scene.pins import Pin, Pins
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.result import Result
from apdr.tables.phrases import joined

Window = tuple[tuple[float, float], tuple[float, float]]  # (left, bottom) and (right, top)


class PinnedRun(NamedTuple):
    """A pin, its place among the pins, and its run."""

    place: int
    pin: Pin
    label: str
    result: Result


@dataclass(frozen=True)
class SolvedScene:
    """A scene's run, and the run of each pin."""

    scene: Scene
    run: Result
    pinned: list[PinnedRun]

    @classmethod
    def of(cls, scene: Scene, pins: Pins = ()) -> Self:
        """Solve them."""
        pinned = []
        for place, pin in enumerate(pins):
            if pin is not None:
                applied = pin.applied_to(scene)
                pinned.append(PinnedRun(place, pin, label(applied), applied.solve()))
        return cls(scene, scene.solve(), pinned)

    @property
    def runs(self) -> list[Result]:
        """The scene's own first."""
        return [self.run, *(each.result for each in self.pinned)]

    @property
    def window(self) -> Array:
        """Corners of a view of the sets and the runs."""
        return window(*self.runs)

    @property
    def caption(self) -> str:
        """The methods, each with the epsilon that it used."""
        return caption(self.scene, tuple(each.pin for each in self.pinned))


def _forcings(scene: Scene) -> list[float]:
    """Epsilon for A and delta for B, less any that the method or the set has no use for."""
    if not METHODS[scene.method].uses_epsilon:
        return []
    delta = scene.epsilon if scene.delta is None else scene.delta
    pairs = (scene.a, scene.epsilon), (scene.b, delta)
    return [forcing for shape, forcing in pairs if not isinstance(shape, LinearShape)]


def method_name(scene: Scene) -> str:
    """The scene's method; or, if every projection is exact, the method that it then is."""
    method = METHODS[scene.method]
    if method.exact_form is not None and not any(_forcings(scene)):
        return METHODS[method.exact_form].label
    return method.label


def label(scene: Scene, settings: str | None = None) -> str:
    """`method_name`, with the scene's epsilon, or these `settings`, unless they play no part."""
    if not _forcings(scene):
        return method_name(scene)
    delta = "" if scene.delta in (None, scene.epsilon) else f", δ = {scene.delta:g}"
    return f"{method_name(scene)} ({settings or f'ε = {scene.epsilon:g}{delta}'})"


def caption(scene: Scene, pins: Pins) -> str:
    """The label of the scene's run, against those of the pinned runs."""
    labels = [label(pin.applied_to(scene)) for pin in pins if pin is not None]
    if not labels:
        return label(scene)
    return f"{label(scene)} against {joined(labels)}"
