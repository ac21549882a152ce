"""A user's generator, as steps that the driver can rely on."""

from collections.abc import Iterator
from itertools import count
from typing import Any

from apdr.checks import Array
from apdr.solver.methods.counting import CountingProjector
from apdr.solver.methods.projector import Method, Step
from apdr.solver.options import Options
from apdr.solver.own_method.checked_projector import BadRequest, CheckedProjector
from apdr.solver.own_method.far_points import FarPoints
from apdr.solver.own_method.known_points import KnownPoints
from apdr.solver.own_method.work_limit import NoYield, OverBudget, WorkLimit

_ENDED = object()


class Supervisor:
    """Runs a user's method, checks what it yields, and keeps a point that is in each set.

    Attributes
    ----------
    points_in_sets : the last y_A and y_B. For one not known to be in its set, the latest that is.
    remarks : sentences for the result's message, about what the method did wrong.
    """

    def __init__(
        self,
        method: Method,
        a: CountingProjector,
        b: CountingProjector,
        options: Options,
        far_points: FarPoints,
    ) -> None:
        self._method, self._name, self._space = method, options.method_name, a.set
        self._known = KnownPoints(a.set), KnownPoints(b.set)
        self._limit = WorkLimit(a, b, options)
        self._a = CheckedProjector(a, self._known[0], self._limit)
        self._b = CheckedProjector(b, self._known[1], self._limit)
        self._iterator: Any = None
        self._far_points = far_points
        self.points_in_sets = a.anchor, b.anchor
        self.remarks: list[str] = []

    def steps(self, start: Array) -> Iterator[Step]:
        """Flat, finite copies of what the method yields."""
        x = start
        for k in count(1):
            try:
                yielded = self._advance(k, start)
            except OverBudget:
                self._take_latest_points(k)
                self.remarks.append(
                    f"The method was stopped inside iteration {k}, so the last row holds the "
                    "projectors' latest answers."
                )
                yield x, *self.points_in_sets
                return
            x, y_a, y_b = self._read(k, yielded)
            for known, y, side in zip(self._known, (y_a, y_b), "ab", strict=True):
                if not known.holds(y):
                    self._set_aside(k, f"y_{side} was not known to be in {side.upper()}")
            self._take_latest_points(k)
            yield x, y_a, y_b

    def _take_latest_points(self, k: int) -> None:
        pair = self._known[0].latest, self._known[1].latest
        if self._far_points.could_mislead(*pair):
            self._set_aside(k, "points lay so far out that rounding could hide a gap")
        else:
            self.points_in_sets = pair

    def _set_aside(self, k: int, why: str) -> None:
        """Only the first is mentioned."""
        if not self.remarks:
            self.remarks.append(
                f"At iteration {k}, the method's {why}. No such point was used as evidence."
            )

    def _where(self, k: int) -> str:
        return f"method {self._name!r}, at iteration {k}"

    def _advance(self, k: int, start: Array) -> Any:
        """Run the user's code as far as its next yield."""
        self._limit.begin_iteration()
        try:
            if k == 1:
                self._iterator = self._method(self._a, self._b, self._space.shaped(start))
            if isinstance(self._iterator, Iterator):
                return next(self._iterator, _ENDED)
        except BadRequest as error:
            wrong = ValueError(f"{self._where(k)}: {error}")
            raise wrong.with_traceback(error.__traceback__) from None
        except NoYield as error:
            endless = ValueError(
                f"{self._where(k)}: it has not yielded after {self._limit.allowed:,} projections "
                "and oracle calls. Put `yield x, y_a, y_b` inside its loop"
            )
            raise endless.with_traceback(error.__traceback__) from None
        except Exception as error:
            error.add_note(f"Raised in {self._where(k)}.")
            raise
        raise TypeError(
            f"{self._where(k)}: it must be a generator that yields x, y_a, y_b, "
            f"but it returned {type(self._iterator).__name__}"
        )

    def _read(self, k: int, yielded: Any) -> Step:
        if yielded is _ENDED:
            raise ValueError(
                f"{self._where(k)}: it ended early. A method must yield for ever, since solve "
                "decides when to stop; for a shorter run, pass max_iterations or a callback"
            )
        try:
            x, y_a, y_b = yielded
        except (TypeError, ValueError) as error:
            raise ValueError(
                f"{self._where(k)}: it must yield three points, x, y_a and y_b: {error}"
            ) from None
        flat = self._space.flat
        try:
            return flat("x", x), flat("y_a", y_a), flat("y_b", y_b)
        except ValueError as error:
            raise ValueError(f"{self._where(k)}: {error}") from None
