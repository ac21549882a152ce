"""What a picture is of."""

from dataclasses import dataclass
from typing import Self

from apdr.checks import Array
from apdr.plane.shapes import window
from apdr.scene.model import Scene
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.result import Result


@dataclass(frozen=True)
class Subject:
    """A scene's run, and perhaps another method's on the same scene."""

    scene: Scene
    run: Result
    other: Result | None

    @classmethod
    def of(cls, scene: Scene, compare: str | None = None) -> Self:
        """Solve them. A method is not compared with itself."""
        other = None if compare in (None, scene.method) else scene.but(method=compare).solve()
        return cls(scene, scene.solve(), other)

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
        return " against ".join(map(self._method, self.runs))

    def _method(self, run: Result) -> str:
        label, scene = METHODS[run.method].label, self.scene
        if not METHODS[run.method].uses_epsilon:
            return label
        delta = "" if scene.delta in (None, scene.epsilon) else f", δ = {scene.delta:g}"
        return f"{label} (ε = {scene.epsilon:g}{delta})"
