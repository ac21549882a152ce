"""A scene with its runs: what pictures, exports and the canvas's report are made from."""

from dataclasses import dataclass
from typing import Self

from apdr.checks import Array
from apdr.plane.shapes import window
from apdr.scene.model import Scene
from apdr.solver.driver import Callback
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.result import Result


@dataclass(frozen=True)
class SolvedScene:
    """A scene's run, and perhaps another method's on the same scene."""

    scene: Scene
    run: Result
    other: Result | None

    @classmethod
    def of(cls, scene: Scene, compare: str | None = None, callback: Callback | None = None) -> Self:
        """Solve them. A method is not compared with itself."""
        if compare in (None, scene.method):
            return cls(scene, scene.solve(callback), None)
        return cls(scene, scene.solve(callback), scene.but(method=compare).solve(callback))

    @property
    def runs(self) -> list[Result]:
        """The scene's own first."""
        return [self.run] if self.other is None else [self.run, self.other]

    @property
    def window(self) -> Array:
        """Corners of a view of the sets and the runs."""
        return window(*self.runs)

    @property
    def caption(self) -> str:
        """The methods, each with the epsilon that it used."""
        return caption(self.scene, self.other.method if self.other else None)


def caption(scene: Scene, compare: str | None) -> str:
    """The scene's method and any other, each with the epsilon that it uses."""
    delta = "" if scene.delta in (None, scene.epsilon) else f", δ = {scene.delta:g}"
    labels = []
    for method in (scene.method, compare):
        if not method:
            continue
        label = METHODS[method].label
        if METHODS[method].uses_epsilon:
            label += f" (ε = {scene.epsilon:g}{delta})"
        labels.append(label)
    return " against ".join(labels)
