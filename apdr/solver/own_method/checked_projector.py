"""The projector that a user's method is given."""

from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.solver.methods.counting import CountingProjector
from apdr.solver.methods.projector import Projector
from apdr.solver.own_method.known_points import KnownPoints
from apdr.solver.own_method.work_limit import WorkLimit


class BadRequest(ValueError):
    """An argument that a user's method gave to a projector is wrong."""


class CheckedProjector(Projector):
    """Checks and copies each argument, and answers with a new array in the user's shape."""

    def __init__(self, onto: CountingProjector, known: KnownPoints, limit: WorkLimit) -> None:
        self._onto, self._known, self._limit = onto, known, limit

    def __repr__(self) -> str:
        return f"<Projector onto {self._onto.name.upper()}>"

    @property
    def anchor(self) -> Array:
        return self._onto.set.shaped(self._onto.anchor)

    def exact(self, u: Array) -> Array:
        (u,) = self._request("exact", u=u)
        return self._answer(self._onto.exact(u))

    def inexact(self, k: int, y: Array, v: Array, u: Array) -> Array:
        y, v, u = self._request("inexact", y=y, v=v, u=u)
        try:
            k = checks.count(f"k of {self._onto.name}.inexact", k)
        except ValueError as error:
            raise BadRequest(error) from None
        allowed = self._onto.tolerance(k, y, v)
        if allowed is None:
            return self._answer(self._onto.exact(u))
        # CondG stays in the set only if it starts there. The latest point is y, if y is known.
        self._known.holds(y)
        return self._answer(self._onto.within(allowed, self._known.latest, u))

    def one_step(self, y: Array, u: Array) -> Array:
        y, u = self._request("one_step", y=y, u=u)
        if self._onto.set.has_lmo and not self._known.holds(y):
            return self._onto.set.shaped(self._onto.one_step(y, u))
        return self._answer(self._onto.one_step(y, u))

    def _request(self, function: str, **points: ArrayLike) -> list[Array]:
        self._limit.before_request()
        flat, whose = self._onto.set.flat, f"{self._onto.name}.{function}"
        try:
            return [flat(f"{name} of {whose}", point) for name, point in points.items()]
        except ValueError as error:
            raise BadRequest(error) from None

    def _answer(self, point: Array) -> Array:
        self._known.add(point)
        return self._onto.set.shaped(point)
