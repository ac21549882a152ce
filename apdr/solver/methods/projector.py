"""One set's projections during one run, exact or not, and their cost."""

from collections.abc import Callable, Iterator
from typing import Protocol

from apdr import checks
from apdr.checks import Array
from apdr.inner.condg import condg
from apdr.rounding import EPS, SLACK, norm
from apdr.sets.geometry import Geometry

# x^k, y_A^k and y_B^k.
Step = tuple[Array, Array, Array]
Method = Callable[["Projector", "Projector", Array], Iterator[Step]]
Forcing = float | Callable[[int], float]


class Accuracy(Protocol):
    """The arguments of `solve` that say how a projection is made."""

    method: str
    epsilon: Forcing
    delta: Forcing | None
    first_inner_tolerance: float | None
    inner: str
    max_inner_iterations: int


def rounding_floor(max_norm: float) -> float:
    """An inner gap below this, times the distance to u, cannot be told from 0."""
    return 2 * EPS * max_norm


class Projector:
    """Projects onto one set for a method, and counts the work.

    Parameters
    ----------
    name : "a" or "b", which selects epsilon or delta from the options.
    """

    def __init__(self, name: str, convex_set: Geometry, options: Accuracy) -> None:
        self.name, self.set, self.anchor = name, convex_set, convex_set.anchor
        self.options = options
        own_delta = name == "b" and options.delta is not None
        self._forcing = options.delta if own_delta else options.epsilon
        self._forcing_name = "delta" if own_delta else "epsilon"
        corrective = convex_set.corrective_method() if options.inner == "auto" else None
        self.inner = corrective or condg
        self.oracle_calls = self.exact_projections = self.cut_short = 0

    def exact(self, u: Array) -> Array:
        """The nearest point of the set."""
        if not self.set.has_projection:
            raise ValueError(
                f"{self.name} has no exact projection, which method {self.options.method!r} "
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
        """The paper's P^epsilon_k(y, v, u): a point w of the set with

        <u - w, z - w> <= epsilon_k |y - v|^2 for every z of the set.
        """
        allowed = self.tolerance(k, y, v)
        if allowed is None:
            return self.exact(u)
        if self.set.cheap_membership and self.set.contains(u, SLACK):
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
        """A single CondG step from y towards u; the projection, for a set with no oracle."""
        if not self.set.has_lmo:
            return self.exact(u)
        self.oracle_calls += 1
        towards = self.set.lmo(y - u) - y
        gap = (u - y).dot(towards)
        return y + min(1.0, gap / towards.dot(towards)) * towards if gap > 0 else y
