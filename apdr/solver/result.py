"""What a run returns, and how it reads in plain words."""

import html
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.sets.base import ConvexSet
from apdr.sets.half_space import HalfSpace
from apdr.solver.options import MAX_ITERATIONS
from apdr.wording import counted

StopReason = Literal[
    "tolerance",
    "proof",
    "callback",
    "max_iterations",
    "max_oracle_calls",
    "methods",
    "time_limit",
    "rounding",
]


class Verdict(StrEnum):
    """What a run has proved."""

    INTERSECT = "intersect"
    DISJOINT = "disjoint"
    NEAR = "near"
    UNDECIDED = "undecided"


class Cycle(NamedTuple):
    """The iterations in one period of a run that repeats itself, and the parameters to lower."""

    length: int
    to_lower: tuple[str, ...]


def _empty_array() -> Array:
    return np.empty(0)


@dataclass(frozen=True)
class Progress:
    """What a callback is told after each iteration.

    The counts are totals so far. x, y_a and y_b are this iteration's, read-only and safe to keep.
    """

    iteration: int
    gap: float
    oracle_calls: int
    exact_projections: int
    x: Array = field(default_factory=_empty_array, repr=False, compare=False)
    y_a: Array = field(default_factory=_empty_array, repr=False, compare=False)
    y_b: Array = field(default_factory=_empty_array, repr=False, compare=False)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """The outcome of `solve`, `decide` or `distance`.

    Attributes
    ----------
    verdict : "intersect": `point` is in both sets. "disjoint": `separator` proves it. "near":
        the gap fell below the tolerance, with no proof. "undecided": the run ended with neither.
    stopped_by : "tolerance", "proof", "callback", "max_iterations" or "max_oracle_calls"; or
        "methods" or "time_limit", if `decide` tried all that it has or ran out of time; or
        "rounding", if that kept the bounds of `distance` from agreeing.
    converged : whether the gap fell below `tolerance`.
    iterations : how many pairs (y_A, y_B) were computed.
    x, y_a, y_b, gaps : a row an iteration, from k = 1; only the last with ``trace=False``.
    cumulative_oracle_calls : the oracle calls up to each of those rows.
    point, first_common_iteration : a common point and the first k that gave one, or None.
    separator : a half-space that holds A and excludes B, or None.
    distance : lower and upper bounds on the distance between the sets.
    nearest : a point of A and a point of B, the upper bound apart.
    oracle_calls, proof_calls : oracle calls spent on projections, and on seeking a separator.
    exact_projections : exact projections that the method asked for.
    inner_cut_short : projections that ended above their tolerance, at the cap or at rounding.
    a, b, method, tolerance : what was solved, and how. A user's method is given by its name.
    """

    verdict: Verdict
    stopped_by: StopReason
    converged: bool
    iterations: int
    x: Array
    y_a: Array
    y_b: Array
    gaps: Array
    cumulative_oracle_calls: NDArray[np.int64]
    point: Array | None
    first_common_iteration: int | None
    separator: HalfSpace | None
    distance: tuple[float, float]
    nearest: tuple[Array, Array]
    oracle_calls: int
    proof_calls: int
    exact_projections: int
    inner_cut_short: int
    a: ConvexSet
    b: ConvexSet
    method: str
    tolerance: float
    _cycle: Cycle | None = None
    _remarks: tuple[str, ...] = ()  # on a user's method

    def __repr__(self) -> str:
        return f"<Result {self.verdict}: {self.message}>"

    def _repr_html_(self) -> str:
        """A short summary, for notebooks."""
        rows = {"A": repr(self.a), "B": repr(self.b), "method": self.method}
        if self.point is not None:
            rows["point"] = _abridged(self.point)
        if self.separator is not None:
            normal, offset = _abridged(self.separator.normal), self.separator.offset
            rows["separator"] = f"normal {normal}, offset {offset:.6g}"
        finding, _, rest = html.escape(self.message).partition(":")
        cells = "".join(
            f'<tr><th>{name}</th><td style="text-align: left">{html.escape(text)}</td></tr>'
            for name, text in rows.items()
        )
        return f"<p><strong>{finding}:</strong>{rest}</p><table>{cells}</table>"

    @property
    def finished(self) -> bool:
        """Whether the run came to its own end, not to that of a budget or the callback."""
        return self.stopped_by in ("tolerance", "proof")

    @property
    def message(self) -> str:
        """The verdict and its cost in plain words, with what to try if there is none."""
        return describe(self, suggest_decide=True)

    def to_dict(self) -> dict[str, Any]:
        """Every field but the sets, and the message, as plain values that JSON can hold."""

        def plain(value: Any) -> Any:
            if isinstance(value, HalfSpace):
                return {"normal": value.normal.tolist(), "offset": value.offset}
            if isinstance(value, tuple):
                return [plain(part) for part in value]
            return value.tolist() if hasattr(value, "tolist") else value

        left_out = ("a", "b", "_cycle", "_remarks")
        fields = {name: plain(v) for name, v in vars(self).items() if name not in left_out}
        return fields | {
            "verdict": self.verdict.value,
            "finished": self.finished,
            "message": self.message,
        }


class Decision(Result):
    """The result of `decide`. Its one row is the nearest pair, since it has no run to keep."""


def _abridged(point: Array) -> str:
    shown = ", ".join(f"{value:.6g}" for value in point.flat[:6])
    return f"[{shown}]" if point.size <= 6 else f"[{shown}, …] of shape {point.shape}"


def cost(result: Result, *, brief: bool = False) -> str:
    """The iterations of a run and its work, with oracle calls and projections apart."""
    parts = [counted(result.iterations, "iteration")]
    if result.oracle_calls or not result.exact_projections:
        parts.append(counted(result.oracle_calls, "oracle call"))
    if result.exact_projections:
        noun = "projection" if brief else "exact projection"
        parts.append(counted(result.exact_projections, noun))
    if brief:
        return ", ".join(parts)
    return f"{', '.join(parts[:-1])} and {parts[-1]}"


def _cycle_of(result: Result) -> Cycle | None:
    return result._cycle  # noqa: SLF001 (users read it in the message only)


def cycle_length(result: Result) -> int | None:
    """The iterations in one period, if the run ended in a cycle."""
    cycle = _cycle_of(result)
    return None if cycle is None else cycle.length


def ending(result: Result) -> str:
    """Why the run stopped, and at what cost, as a clause."""
    if result.stopped_by == "tolerance":
        return f"the gap fell below {result.tolerance:.2g} after {cost(result)}"
    if result.stopped_by == "proof":
        return f"the run ended after {cost(result)}"
    if result.stopped_by == "callback":
        return f"the callback stopped the run after {cost(result)}"
    if result.stopped_by == "methods":
        return f"every method that suits them was tried, in {cost(result)}"
    if result.stopped_by == "time_limit":
        return f"the time limit was reached after {cost(result)}"
    return f"the budget ran out after {cost(result)}"


def _verdict(result: Result) -> str:
    """The finding, a colon and the rest. The app sets what is before the colon in bold."""
    lower, upper = result.distance
    if result.verdict is Verdict.NEAR:
        return f"The sets are near, with no proof that they meet: {ending(result)}."
    if result.verdict is Verdict.INTERSECT:
        found = (
            f"The sets intersect: iteration {result.first_common_iteration} found a common point"
        )
    elif result.verdict is Verdict.DISJOINT:
        low, high = f"{lower:.4g}", f"{upper:.4g}"
        found = (
            f"The sets are disjoint: they lie {low if low == high else f'{low} to {high}'} apart"
        )
    else:
        found = f"Undecided, with no proof either way: the sets are at most {upper:.3g} apart"
    return f"{found}, and {ending(result)}."


def _advice(result: Result, *, suggest_decide: bool) -> str:
    """What to try next. More iterations are suggested only after a short run with no cycle."""
    if result.stopped_by == "methods":
        return "The sets may all but touch: enlarge one a little to see if they then meet."
    if result.stopped_by == "time_limit":
        return "Try a larger time_limit."
    decide = "apdr.decide(a, b), which picks a method to suit the sets"
    short = result.stopped_by == "max_iterations" and result.iterations < MAX_ITERATIONS
    if short and _cycle_of(result) is None:
        return f"Try a larger iteration budget{f', or {decide}' if suggest_decide else ''}."
    return f"Try {decide}." if suggest_decide else ""


def describe(result: Result, *, suggest_decide: bool) -> str:
    """One sentence for the verdict and its cost, then any advice."""
    sentences = [_verdict(result)]
    cycle = _cycle_of(result)
    if cycle is not None:
        sentences.append(f"The run repeats a cycle of {counted(cycle.length, 'iteration')}.")
    if cycle is not None and cycle.to_lower:
        sentences.append(f"Lower {' and '.join(cycle.to_lower)} to end it.")
    elif result.verdict is Verdict.UNDECIDED and result.stopped_by != "callback":
        sentences.append(_advice(result, suggest_decide=suggest_decide))
    if result.inner_cut_short:
        sentences.append(
            f"The inner loop was cut short in {counted(result.inner_cut_short, 'projection')}."
        )
    sentences += result._remarks  # noqa: SLF001 (users read them in the message only)
    return " ".join(filter(None, sentences))
