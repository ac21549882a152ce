"""What a method is, and all that it may ask of a set."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator

from apdr.checks import Array


class Projector(ABC):
    """One set, as a method sees it during one run. The work that it does is counted.

    `solve` makes one for A and one for B, and calls ``method(a, b, x)``. The class is for type
    annotations, not for subclassing.
    """

    @property
    @abstractmethod
    def anchor(self) -> Array:
        """A point of the set, its centre if it has one: the first warm start."""

    @abstractmethod
    def exact(self, u: Array) -> Array:
        """The point of the set that is nearest to u. It counts as one exact projection."""

    @abstractmethod
    def inexact(self, k: int, y: Array, v: Array, u: Array) -> Array:
        """The paper's P^epsilon_k(y, v, u): a point w of the set with

        <u - w, z - w> <= epsilon_k |y - v|^2 for every z of the set.

        The search starts from y, a point of the set. epsilon_k is `solve`'s epsilon for A, or its
        delta for B, at k = 1, 2, ... If that is 0, or the set has no oracle, this is `exact`.
        """

    @abstractmethod
    def one_step(self, y: Array, u: Array) -> Array:
        """One CondG step from y towards u, for one oracle call; with no oracle, `exact`."""


# x^k, y_A^k and y_B^k.
Step = tuple[Array, Array, Array]
Method = Callable[[Projector, Projector, Array], Iterator[Step]]
Forcing = float | Callable[[int], float]
