"""One set's projections during one run, exact or not, and their cost."""

from typing import Protocol

from apdr import checks
from apdr.checks import Array
from apdr.inner.condg import condg
from apdr.rounding import EPS, SLACK, norm
from apdr.sets.geometry import Geometry
from apdr.solver.methods.projector import Forcing, Projector


class Accuracy(Protocol):
    """The arguments of `solve` that say how a projection is made."""

    epsilon: Forcing
    delta: Forcing | None
    first_inner_tolerance: float | None
    inner: str
    max_inner_iterations: int
    inside_is_free: bool

    @property
    def method_name(self) -> str: ...


def rounding_floor(max_norm: float) -> float:
    """An inner gap below this, times the distance to u, cannot be told from 0."""
    return 2 * EPS * max_norm


class CountingProjector(Projector):
    """Projects flat vectors onto one set, and counts the work. It checks no argument.

    Parameters
    ----------
    name : "a" or "b", which selects epsilon or delta from the options.
    """

    def __init__(self, name: str, convex_set: Geometry, options: Accuracy) -> None:
        self.name, self.set, self.options = name, convex_set, options
        self._tests_inside = options.inside_is_free and convex_set.cheap_membership
        own_delta = name == "b" and options.delta is not None
        self._forcing = options.delta if own_delta else options.epsilon
        self._forcing_name = "delta" if own_delta else "epsilon"
        corrective = convex_set.corrective_method() if options.inner == "auto" else None
        self.inner = corrective or condg
        self.oracle_calls = self.exact_projections = self.cut_short = 0

    @property
    def anchor(self) -> Array:
        return self.set.anchor

    def exact(self, u: Array) -> Array:
        if not self.set.has_projection:
            raise ValueError(
                f"{self.name} has no exact projection, which method {self.options.method_name!r} "
                f"asks for here: use method 'apdr' with {self._forcing_name} above 0, "
                "or give the set a project function"
            )
        self.exact_projections += 1
        return self.set.project(u)

    def tolerance(self, k: int, y: Array, v: Array) -> float | None:
        """The inner gap allowed at iteration k, epsilon_k |y - v|^2; None for an exact step."""
        if not self.set.has_lmo:
            return None
        forcing = self._forcing
        if callable(forcing):
            forcing = checks.non_negative(f"{self._forcing_name}({k})", forcing(k))
        if not forcing:
            return None
        if k == 1 and self.options.first_inner_tolerance is not None:
            allowed = self.options.first_inner_tolerance
        else:
            apart = y - v
            allowed = forcing * apart.dot(apart)
        return None if allowed == 0 and self.set.has_projection else allowed

    def inexact(self, k: int, y: Array, v: Array, u: Array) -> Array:
        return self.within(self.tolerance(k, y, v), y, u)

    def within(self, allowed: float | None, y: Array, u: Array) -> Array:
        """Project u to this inner gap, from the warm start y, which must be in the set."""
        if allowed is None:
            return self.exact(u)
        if self._tests_inside and self.set.contains(u, SLACK):
            return u
        floor = None
        for calls, (w, _, gap) in enumerate(self.inner(self.set.lmo, y, u), start=1):
            self.oracle_calls += 1
            if gap <= allowed:
                return w
            if floor is None:
                floor = rounding_floor(self.set.max_norm) * norm(u - w)
            if gap <= floor or calls == self.options.max_inner_iterations:
                break
        else:  # a corrective method can do no more, and an exact answer is always accepted
            if self.set.has_projection:
                return self.exact(u)
        self.cut_short += 1
        return w

    def one_step(self, y: Array, u: Array) -> Array:
        if not self.set.has_lmo:
            return self.exact(u)
        self.oracle_calls += 1
        towards = self.set.lmo(y - u) - y
        gap = (u - y).dot(towards)
        return y + min(1.0, gap / towards.dot(towards)) * towards if gap > 0 else y
