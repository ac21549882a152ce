"""Algorithm 2 of the paper, and the exact method that it approximates."""

from collections.abc import Iterator
from itertools import count

from apdr.checks import Array
from apdr.solver.methods.projector import Projector, Step


def approximate_douglas_rachford(a: Projector, b: Projector, x: Array) -> Iterator[Step]:
    """ApDR: each projection may be off by an amount that shrinks with the last gap."""
    y_a, y_b = a.anchor, b.anchor  # Step 1
    for k in count(1):
        last_a, last_b = y_a, y_b
        y_a = a.inexact(k, last_a, last_b, x)  # Step 2
        y_b = b.inexact(k, last_b, last_a, 2 * y_a - x)
        yield x, y_a, y_b
        x = x + y_b - y_a


def douglas_rachford(a: Projector, b: Projector, x: Array) -> Iterator[Step]:
    """Exact DR: reflect through A, reflect through B, and average with x."""
    while True:
        y_a = a.exact(x)
        y_b = b.exact(2 * y_a - x)
        yield x, y_a, y_b
        x = x + y_b - y_a
