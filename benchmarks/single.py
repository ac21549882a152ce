"""`solve` on the paper's first run, against a bare NumPy loop with no trace, checks or proofs."""

import math

import numpy as np

import apdr
from apdr.checks import Array
from apdr.content.examples import FIRST
from benchmarks.measure import in_turn, report

Bare = tuple[Array, Array, Array]


def bare_ellipse(ellipse: apdr.Ellipse) -> Bare:
    """Centre, shape matrix and its inverse."""
    cos, sin = math.cos(math.radians(ellipse.angle_deg)), math.sin(math.radians(ellipse.angle_deg))
    turn = np.array([[cos, -sin], [sin, cos]])
    shape = turn * ellipse.semi_axes**2 @ turn.T
    return ellipse.center, shape, np.linalg.inv(shape)


def bare_project(ellipse: Bare, w: Array, u: Array, tolerance: float) -> Array:
    """CondG."""
    centre, shape, inverse = ellipse
    offset = u - centre
    if offset.dot(inverse.dot(offset)) <= 1:
        return u
    while True:
        away = u - w
        image = shape.dot(away)
        towards = centre + image / math.sqrt(away.dot(image)) - w
        gap = away.dot(towards)
        if gap <= tolerance:
            return w
        w = w + min(1.0, gap / towards.dot(towards)) * towards


def bare_loop(a: Bare, b: Bare) -> int:
    """ApDR; returns its iterations."""
    x, y_a, y_b, tolerance = np.array(FIRST.start), a[0], b[0], 10.0
    for k in range(1, 1000):
        y_a = bare_project(a, y_a, x, tolerance)
        y_b = bare_project(b, y_b, 2 * y_a - x, tolerance)
        step = y_b - y_a
        gap2 = step.dot(step)
        if gap2 < 1e-6:
            return k
        x, tolerance = x + step, 0.245 * gap2
    raise AssertionError("the bare loop did not converge")


def main() -> None:
    """Both get their sets ready-made."""
    a, b, options = FIRST.a.build(), FIRST.b.build(), FIRST.options()
    assert isinstance(a, apdr.Ellipse)
    assert isinstance(b, apdr.Ellipse)
    bare_a, bare_b = bare_ellipse(a), bare_ellipse(b)
    (ours, result), (bare, iterations) = in_turn(
        500, lambda: apdr.solve(a, b, FIRST.start, **options), lambda: bare_loop(bare_a, bare_b)
    )
    assert result.iterations == iterations == 52
    report(
        f"solve {1000 * ours:.2f} ms over the bare loop's {1000 * bare:.2f}", ours / bare, most=2
    )


if __name__ == "__main__":
    main()
