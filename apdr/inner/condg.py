"""Algorithm 1 of the paper: the conditional gradient (Frank-Wolfe) method."""

from collections.abc import Callable, Iterator

from apdr.checks import Array

Oracle = Callable[[Array], Array]
# The iterate w, the oracle's answer z, and the inner gap: max over the set of <u - w, z - w>.
InnerStep = tuple[Array, Array, float]
# (oracle, warm start y, point u to project) -> steps, each at the cost of one oracle call.
InnerMethod = Callable[[Oracle, Array, Array], Iterator[InnerStep]]


def condg(lmo: Oracle, y: Array, u: Array) -> Iterator[InnerStep]:
    """Walk from y towards the projection of u, without leaving the set.

    The paper's -s* is `gap` here. Step 3's test, gap <= epsilon |y - v|^2, is made by
    `Projector.inexact`, which stops asking for steps.
    """
    w = y  # Step 1
    while True:
        gradient = w - u
        z = lmo(gradient)  # Step 2
        towards = z - w
        gap = -gradient.dot(towards)
        yield w, z, gap
        alpha = min(1.0, gap / towards.dot(towards))  # Step 3
        w = w + alpha * towards
