"""Centralised circumcentred reflections (arXiv:2111.07022)."""

from collections.abc import Iterator

from apdr.checks import Array
from apdr.rounding import SLACK
from apdr.solver.methods.projector import Projector, Step


def circumcentre(p: Array, q: Array, r: Array) -> Array:
    """The point of the affine hull of p, q and r that is equally far from them.

    Three distinct points in a line have none; then this is the midpoint of p and the
    farther of the other two, as it is when two of them coincide.
    """
    u, v = q - p, r - p
    if u.dot(u) < v.dot(v):
        u, v = v, u
    if u.dot(u) == 0:
        return p
    across = v - (u.dot(v) / u.dot(u)) * u
    height2 = across.dot(across)
    if height2 <= SLACK**2 * (u.dot(u) + p.dot(p)):
        return p + u / 2
    return p + u / 2 + (v.dot(v - u) / (2 * height2)) * across


def centralised_reflections(a: Projector, b: Projector, x: Array) -> Iterator[Step]:
    """Move to a point c between the sets, then to the circumcentre of c and its reflections."""
    while True:
        z = b.exact(a.exact(x))
        y_a = a.exact(z)  # also the projection of c, which lies between z and y_a
        c = (z + y_a) / 2
        y_b = b.exact(c)
        yield x, y_a, y_b
        x = circumcentre(c, 2 * y_a - c, 2 * y_b - c)
