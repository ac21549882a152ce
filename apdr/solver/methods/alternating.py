"""Methods that go back and forth between the sets, with no reflection."""

from collections.abc import Iterator
from itertools import count

from apdr.checks import Array
from apdr.solver.methods.projector import Projector, Step


def alternating_projections(a: Projector, b: Projector, x: Array) -> Iterator[Step]:
    """Von Neumann's method: x <- P_B P_A x."""
    while True:
        y_a = a.exact(x)
        y_b = b.exact(y_a)
        yield x, y_a, y_b
        x = y_b


def alternating_condg(a: Projector, b: Projector, x: Array) -> Iterator[Step]:
    """Alternating projections, each as inexact as ApDR's."""
    y_a, y_b = a.anchor, b.anchor
    for k in count(1):
        last_a, last_b = y_a, y_b
        y_a = a.inexact(k, last_a, last_b, x)
        y_b = b.inexact(k, last_b, last_a, y_a)
        yield x, y_a, y_b
        x = y_b


def alternating_linear_minimisation(a: Projector, b: Projector, x: Array) -> Iterator[Step]:
    """One Frank-Wolfe step in each set in turn (Braun, Pokutta, Weismantel; arXiv:2212.02933).

    Steps use exact line search. The first one in A aims at the start.
    """
    y_a, y_b = a.anchor, b.anchor
    while True:
        y_a = a.one_step(y_a, x)
        y_b = b.one_step(y_b, y_a)
        yield x, y_a, y_b
        x = y_b
