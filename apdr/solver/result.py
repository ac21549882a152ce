"""What a run returns."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Literal

from apdr.checks import Array
from apdr.sets.base import ConvexSet
from apdr.sets.half_space import HalfSpace

Stop = Literal["tolerance", "proof", "callback", "max_iterations", "max_oracle_calls"]


class Verdict(StrEnum):
    """What a run has proved."""

    INTERSECT = "intersect"
    DISJOINT = "disjoint"
    NEAR = "near"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Progress:
    """What a callback is told after each iteration. The counts are totals so far."""

    iteration: int
    gap: float
    oracle_calls: int
    exact_projections: int


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """The outcome of `solve`.

    Attributes
    ----------
    verdict : "intersect": `point` is in both sets. "disjoint": `separator` proves it. "near":
        the gap fell below the tolerance, with no proof. "undecided": the run ended with neither.
    stopped_by : "tolerance", "proof", "callback", "max_iterations" or "max_oracle_calls".
    converged : whether the gap fell below `tolerance`.
    iterations : how many pairs (y_A, y_B) were computed.
    x, y_a, y_b, gaps : a row an iteration, from k = 1; only the last with ``trace=False``.
    point, first_common_iteration : a common point and the first k that gave one, or None.
    separator : a half-space that holds A and excludes B, or None.
    distance : lower and upper bounds on the distance between the sets.
    nearest : a point of A and a point of B, the upper bound apart.
    oracle_calls, proof_calls : oracle calls spent on projections, and on seeking a separator.
    exact_projections : exact projections that the method asked for.
    inner_cut_short : projections that ended above their tolerance, at the cap or at rounding.
    a, b, method, tolerance : what was solved, and how.
    """

    verdict: Verdict
    stopped_by: Stop
    converged: bool
    iterations: int
    x: Array
    y_a: Array
    y_b: Array
    gaps: Array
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

    def __repr__(self) -> str:
        return f"<Result {self.verdict}: {self.message}>"

    @property
    def finished(self) -> bool:
        """Whether the run came to its own end, not to that of a budget or the callback."""
        return self.stopped_by in ("tolerance", "proof")

    @property
    def message(self) -> str:
        """The verdict and its cost in plain words, with what to try if there is none."""
        from apdr.solver.messages import describe

        return describe(self)

    def to_dict(self) -> dict[str, Any]:
        """Every field but the sets, and the message, as plain values that JSON can hold."""

        def plain(value: Any) -> Any:
            if isinstance(value, HalfSpace):
                return {"normal": value.normal.tolist(), "offset": value.offset}
            if isinstance(value, tuple):
                return [plain(part) for part in value]
            return value.tolist() if hasattr(value, "tolist") else value

        fields = {name: plain(v) for name, v in vars(self).items() if name not in ("a", "b")}
        return fields | {
            "verdict": self.verdict.value,
            "finished": self.finished,
            "message": self.message,
        }
