"""Whether a plane separates two classes of a table."""

import json
import subprocess
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from importlib import resources
from io import BytesIO
from typing import Any, ClassVar

import numpy as np

from apdr.checks import Array
from apdr.plane.projection import leading_direction
from apdr.problems.base import Answer, Problem, YesOrNo
from apdr.problems.film import Film, Mark, Panel, strokes, window_around
from apdr.rounding import norm
from apdr.sets.hull import ConvexHull
from apdr.solver.decision.plan import decide
from apdr.solver.result import Result
from apdr.studies.specialists import least_squares_hulls
from apdr.tables.classes import Classes
from apdr.tables.model import Table
from apdr.tables.rule import Separability, separate

SAMPLE = resources.files("apdr.problems").joinpath("penguins.csv")
CREDIT = (
    "the Palmer penguins (CC0), measured by Kristen Gorman and the Palmer Station LTER, as "
    "[published](https://allisonhorst.github.io/palmerpenguins/) by Horst, Hill and Gorman."
)
_FILE = "apdr-classes.npz"
_IS_THERE_A_PLANE: dict[str | None, YesOrNo] = {"complete": "yes", "quasi": "yes", "none": "no"}
_MOST_ROWS_DRAWN = 2000  # rows of each class
_FEW_ROWS = 100  # up to this many are drawn larger


def load(path: str) -> tuple[np.ndarray, np.ndarray]:
    """The rows of each class."""
    with np.load(path) as saved:
        return saved["first"], saved["second"]


def mean_and_spread(p: np.ndarray, q: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each column's mean and spread. Dividing by those keeps units from mattering."""
    both = np.vstack((p, q))
    spread = both.std(axis=0)
    return both.mean(axis=0), np.where(spread > 0, spread, 1)


def _by_decide(inputs: tuple[Array, Array]) -> Result:
    a, b = map(ConvexHull, inputs)
    return decide(a, b)


def _by_least_squares(inputs: tuple[Array, Array]) -> bool:
    return least_squares_hulls(*inputs)


@dataclass(frozen=True, kw_only=True)
class Data(Problem):
    """The answer is `separate`'s. ApDR's own run is there to be played and raced."""

    title = "Your data"
    sentences = (
        "Can a plane separate two classes, so that a logistic regression has no best fit?",
        "**A** and **B** are the convex hulls of each class’s rows: a plane separates the classes "
        "if they do not meet, or only touch.",
        "An oracle call is one pass over the rows, where an exact projection is a quadratic "
        "program.",
    )
    controls = ()
    specialists: ClassVar = {"apdr.decide": _by_decide, "SciPy’s NNLS": _by_least_squares}
    private = True

    classes: Classes = field(repr=False)
    table: Table | None = field(default=None, repr=False)
    data: bytes = field(default=b"", repr=False)  # the table's file
    source: str = ""  # stands for those three in the repr, by which answers are cached

    @property
    def recipe(self) -> partial[Any]:
        """A script reads the rows from a file."""
        return partial(load, path=_FILE)

    def inputs(self) -> tuple[Array, Array]:
        """From memory."""
        return self.classes.points

    def files(self) -> Mapping[str, Callable[[], bytes]]:
        """What `load` and `conclusion` read."""
        return {_FILE: self._saved}

    def _saved(self) -> bytes:
        file, (first, second) = BytesIO(), self.classes.points
        table, flags = np.frombuffer(self.data, np.uint8), self.classes.question.flags()
        np.savez_compressed(file, first=first, second=second, table=table, flags=flags)
        return file.getvalue()

    @staticmethod
    def pose(inputs: tuple[np.ndarray, np.ndarray]) -> dict[str, Any]:
        """Stop at the first proof."""
        mean, spread = mean_and_spread(*inputs)
        a, b = (ConvexHull((points - mean) / spread) for points in inputs)
        budget = {"max_iterations": 200, "max_oracle_calls": 2000}
        return {"a": a, "b": b, "stop_at_proof": True, "tolerance": 0} | budget

    @staticmethod
    def conclusion(inputs: object, result: Result) -> str:
        """From `apdr separate`, since ApDR's run cannot tell hulls that only touch from overlap."""
        with np.load(_FILE) as saved:
            command = [sys.executable, "-m", "apdr", "separate", "-", "--json", *saved["flags"]]
            printed = subprocess.check_output(command, input=saved["table"].tobytes())
        return json.loads(printed)["message"]

    def answer(self) -> Answer:
        """The rule, or the mixtures, and the rows."""
        found = separate(self.classes, self.table, self.data)
        result = self.run(self.inputs(), trace=True)
        run = f"The run shown here is {self.run_summary(result)}"
        if not self.reached(result):
            run += " It finds no proof in that budget."
        film = Film([[_rows_panel(found, result)]], result.gaps, start=False)
        outcome = _IS_THERE_A_PLANE.get(found.separation, "unsure")
        return Answer(
            outcome, found.headline, found.evidence, run, film, found.to_csv(), found.others
        )


def _rows_panel(separability: Separability, result: Result) -> Panel:
    """The rows. The x axis is the rule's value, or else the direction that best parts them."""
    classes, rule = separability.classes, separability.plane
    mean, spread = mean_and_spread(*classes.points)
    sides = [(points - mean) / spread for points in classes.points]
    thinned = [points[:: 1 + (len(points) - 1) // _MOST_ROWS_DRAWN] for points in sides]
    if rule is None:
        within = np.vstack([points - points.mean(axis=0) for points in thinned])
        apart = sides[1].mean(axis=0) - sides[0].mean(axis=0)
        across = np.linalg.solve(within.T @ within + np.eye(len(mean)), apart)
        across = across / norm(across) if across.any() else np.eye(len(mean))[0]
    else:
        across = rule.normal * spread
    up = leading_direction(np.vstack(thinned), across / norm(across))
    axes = np.column_stack((across, up / (norm(up) or 1)))
    # Measured from the threshold, so that single precision keeps each row on its side.
    shift = np.array([0 if rule is None else rule.normal @ mean - rule.offset, 0])

    def in_picture(points: Array) -> Array:
        return points @ axes + shift

    marks = []
    size = 5 if sum(map(len, sides)) <= _FEW_ROWS else 3
    for side, name, points in zip("ab", classes.names, sides, strict=True):
        drawn = in_picture(points)
        if len(drawn) > _MOST_ROWS_DRAWN:  # evenly from one extreme to the other
            drawn = drawn[
                drawn[:, 0].argsort()[np.linspace(0, len(drawn) - 1, _MOST_ROWS_DRAWN, dtype=int)]
            ]
            name += f" ({_MOST_ROWS_DRAWN:,} of {len(points):,} rows)"
        marks.append(Mark("dot" if side == "a" else "square", f"{side} soft", drawn, name, size))
    window = window_around(*(mark.points for mark in marks))
    if rule is not None:  # drawn first, so that the rows on it show
        marks.insert(0, Mark("line", "proof dashed", window * [0, 1], "the rule"))
    marks.append(Mark("trail", "shadow", in_picture(result.y_a), "ApDR’s shadow on A"))
    marks.append(
        Mark("triangle", "other ringed", in_picture(result.y_b)[:, None], "its partner on B", 6)
    )
    if rule is None and separability.weights is not None:
        shared = in_picture(separability.weights[0] @ sides[0])
        for side, points, weights in zip("ab", sides, separability.weights, strict=True):
            used = in_picture(points[weights > 0])
            marks += [
                Mark("line", side, strokes(used, shared)),
                Mark("dot", f"{side} hollow", used, size=5),
            ]
        marks.append(Mark("star", "good ringed", shared[None], "both averages", 9))
    names = (
        "the direction that best tells them apart"
        if rule is None
        else "how far past the rule’s threshold"
    )
    return Panel(
        f"A projection of {len(mean):,} columns" if len(mean) > 2 else "",
        window,
        marks,
        axes=(names, "the widest other direction"),
        true_shape=False,
    )
