"""The four experiments and their twelve published runs.

published.json holds the tables and plotted coordinates of R. Díaz Millán, O. P. Ferreira and
J. Ugon, arXiv:2105.13005.
"""

import json
from dataclasses import dataclass
from importlib import resources
from typing import Any

import numpy as np

from apdr.checks import Array
from apdr.scene.model import Scene
from apdr.scene.pins import Pin

_DATA = json.loads(resources.files(__package__).joinpath("published.json").read_text("utf-8"))


@dataclass(frozen=True)
class PublishedRun:
    """One cell of Table 1 and the points plotted for it. `epsilon` is None for exact DR."""

    title: str
    b: str
    method: str
    epsilon: float | None
    iterations: int
    first_common_iteration: int | None
    relative_time: float | None
    x: Array
    y_a: Array | None
    gaps: Array

    @property
    def label(self) -> str:
        """The run's row in Table 1."""
        return "Exact" if self.epsilon is None else f"ε = {self.epsilon:.3f}"

    def scene(self, *, as_printed: bool = False) -> Scene:
        """The run, under the published conventions or under Algorithm 2 as printed."""
        fields: dict[str, Any] = {
            "title": self.title,
            "a": _DATA["sets"]["E1"],
            "b": _DATA["sets"][self.b],
            "start": _DATA["start"],
            "epsilon": self.epsilon or 0.0,
            "tolerance": _DATA["tolerance"],
            "first_inner_tolerance": None if as_printed else _DATA["first_inner_tolerance"],
        }
        return Scene.model_validate(fields)


@dataclass(frozen=True)
class Experiment:
    """E1 against one other set, and the paper's figures of its iterates and of its gaps."""

    description: str
    figures: tuple[int, int]
    runs: list[PublishedRun]

    def pins_beside(self, run: PublishedRun) -> tuple[Pin, ...]:
        """The other runs, as pins on the scene of this one."""
        return tuple(Pin(epsilon=other.epsilon or 0.0) for other in self.runs if other is not run)


def _array_if_list(value: Any) -> Any:
    return np.array(value) if isinstance(value, list) else value


def _experiment(b: str, description: str, figures: tuple[int, int]) -> Experiment:
    runs = [
        PublishedRun(
            title=f"Paper: {description}",
            **{key: _array_if_list(value) for key, value in run.items() if key != "a"},
        )
        for run in _DATA["runs"]
        if run["b"] == b
    ]
    return Experiment(description, figures, runs)


EXPERIMENTS = {
    "E2": _experiment("E2", "overlapping ellipses", (1, 3)),
    "E3": _experiment("E3", "touching ellipses", (2, 4)),
    "H1": _experiment("H1", "overlapping half-plane", (5, 6)),
    "H2": _experiment("H2", "touching half-plane", (7, 8)),
}
