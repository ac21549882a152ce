"""What a problem is. To add one, subclass `Problem` in a file, and list it in catalogue.py."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar, Literal, NamedTuple, Self

from apdr.problems.film import Film
from apdr.solver.driver import solve
from apdr.solver.options import PAPER_EPSILON
from apdr.solver.result import Result, Verdict, cost
from apdr.tables.readings import Reading
from apdr.wording import counted

YesOrNo = Literal["yes", "no", "unsure"]
DO_THEY_MEET: dict[Verdict, YesOrNo] = {Verdict.INTERSECT: "yes", Verdict.DISJOINT: "no"}


class Control(NamedTuple):
    """A field of a problem that a visitor sets: one of `options`, or else a short text."""

    name: str
    label: str
    options: tuple[float, ...] = ()
    form: str = "{:g}"
    characters: int = 0

    def spelled(self, value: float) -> str:
        """An option, as it is shown."""
        return self.form.format(value).replace("-", "−")


EPSILON = Control("epsilon", "ε", (0.003, 0.01, 0.03, 0.1, 0.245, 0.35, 0.49, 0.7, 1.0))


class ProblemError(ValueError):
    """Inputs that pose no problem. The message is plain text, and may quote them."""


@dataclass(frozen=True)
class Answer:
    """What `Problem.answer` returns: the outcome in the problem's own terms, and its film.

    The texts are plain. `yes_or_no` answers the problem's question, and `run` says what ApDR did.
    `other_readings` of a table are those that would change its answer.
    """

    yes_or_no: YesOrNo
    headline: str
    detail: str
    run: str
    film: Film
    csv: bytes | None = None
    other_readings: tuple[Reading, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Problem(ABC):
    """A question, as two convex sets. Its fields are what a visitor may change.

    `recipe`, `pose` and `conclusion` are printed in its script, so they use public names alone.
    """

    title: ClassVar[str]
    sentences: ClassVar[tuple[str, str, str]]  # the question, the sets, why an oracle is cheap
    controls: ClassVar[tuple[Control, ...]]
    specialists: ClassVar[Mapping[str, Callable[[Any], object]]]  # by label; each takes the inputs
    goal: ClassVar[str] = "a proof"
    size: ClassVar[Control | None] = None  # the control that time may be plotted against
    private: ClassVar[bool] = False  # whether it holds what only one visitor may see

    epsilon: float = PAPER_EPSILON

    @property
    @abstractmethod
    def recipe(self) -> partial[Any]:
        """A call that makes the inputs, from which every method in a race starts."""

    @staticmethod
    @abstractmethod
    def pose(inputs: Any) -> dict[str, Any]:
        """The arguments of `solve`, less epsilon."""

    @staticmethod
    @abstractmethod
    def conclusion(inputs: Any, result: Result) -> str:
        """The answer's headline."""

    @abstractmethod
    def answer(self) -> Answer:
        """Solve it, and say and show what that means."""

    def inputs(self) -> Any:
        """What the recipe makes."""
        return self.recipe()

    def files(self) -> Mapping[str, Callable[[], bytes]]:
        """By name, what makes each file that the recipe reads."""
        return {}

    def reached(self, result: Result) -> bool:
        """Whether a run got to the `goal`."""
        return result.verdict in (Verdict.INTERSECT, Verdict.DISJOINT)

    def run(self, inputs: Any, method: str = "apdr", **options: Any) -> Result:
        """The run that is shown, raced and scripted."""
        usual: dict[str, Any] = {"method": method, "epsilon": self.epsilon, "trace": False}
        return solve(**self.pose(inputs) | usual | options)

    def run_summary(self, result: Result) -> str:
        """What ApDR did, in a line."""
        space = counted(result.x[0].size, "dimension")
        return f"ApDR at ε = {self.epsilon:g}, in {space}: {cost(result)}."

    def but(self, parameters: Mapping[str, str]) -> Self:
        """A copy with a URL's parameters. Numbers snap to an option; bad ones are ignored."""
        changes: dict[str, Any] = {}
        for name, _, options, _, characters in (*self.controls, EPSILON):
            if name not in parameters:
                continue
            if not options:
                changes[name] = parameters[name][:characters]
                continue
            try:
                wanted = float(parameters[name])
            except ValueError:
                continue
            if math.isfinite(wanted):
                _, nearest = min((abs(option - wanted), option) for option in options)
                changes[name] = nearest
        return replace(self, **changes)
