"""Sets of every kind from whole or computed numbers, each with a point known to be inside.

Random reals never tie and are never nearly 0. These do both.
"""

import numpy as np

import apdr
from tests import polyhedra
from tests.sums import Summed

BOUNDED = [
    *("ellipse", "ellipsoid", "ball", "box", "simplex", "l1 ball", "hull", "zonotope"),
    "polyhedron",
]
UNBOUNDED = ["half-space", "open box", "affine", "known entries", "open polyhedron"]


def whole(random, *shape):
    return random.integers(-3, 4, shape).astype(float)


def computed(random, *shape):
    """Tenths, each off by the rounding of a sum or of a cosine, so that a 0 is about 1e-16."""
    noise = random.choice([0, 0.1 + 0.2 - 0.3, np.cos(np.pi / 2), -np.sin(np.pi)], shape)
    return whole(random, *shape) * 0.1 + noise


NUMBERS = {"whole": whole, "computed": computed}


def rows(random, numbers, count, n):
    """None of which is 0, even to rounding."""
    found = numbers(random, count, n)
    found[np.abs(found).max(axis=1) < 0.01, 0] = 1
    return found


def make(random, kind, numbers, n):
    """A set, and a point in it."""
    center, size = numbers(random, n), abs(numbers(random, n))
    match kind:
        case "ellipse":
            return apdr.Ellipse(center, size, 45 * random.integers(8)), center
        case "ellipsoid":
            root = numbers(random, n, n)
            return apdr.Ellipsoid(center, root @ root.T + np.eye(n)), center
        case "ball":
            return apdr.Ball(center, size[0]), center
        case "box":
            return apdr.Box(center - size, center + size), center
        case "open box":
            return apdr.Box(center - size, [None, *(center + size)[1:]]), center
        case "simplex":
            return apdr.Simplex(n, size[0]), size[0] * np.eye(n)[0]
        case "l1 ball":
            return apdr.L1Ball(center, size[0]), center
        case "hull":
            points = numbers(random, 3 * n, n)
            return apdr.ConvexHull(points), points.mean(axis=0)
        case "zonotope":
            return apdr.Zonotope(center, numbers(random, n, 2 * n)), center
        case "polyhedron":
            family = polyhedra.whole_numbers if numbers is whole else polyhedra.computed_zeros
            planted = family(random, n)
            return planted.built(), planted.inside
        case "half-space":
            normal = rows(random, numbers, 1, n)[0]
            return apdr.HalfSpace(normal, normal @ center + size[0]), center
        case "affine":
            matrix = rows(random, numbers, n - 1, n)
            return apdr.AffineSet(matrix, matrix @ center), center
        case "known entries":
            return apdr.KnownEntries(center, np.arange(n) > 0), center
    normals = rows(random, numbers, n, n)
    return apdr.Polyhedron(normals, normals @ center + size), center


def in_a_sum(random, numbers, s, inside):
    """With a set of any other kind."""
    n = len(inside)
    other, its_inside = make(random, random.choice(BOUNDED[n != 2 :]), numbers, n)
    shift = numbers(random, n)
    return Summed(shift, [(None, s), (None, other)]), inside + its_inside + shift


def as_an_image(random, numbers, s, inside):
    """In a space of one dimension fewer, as many or one more."""
    matrix = numbers(random, len(inside) + random.integers(-1, 2), len(inside))
    return Summed(np.zeros(len(matrix)), [(matrix, s)]), matrix @ inside


def as_its_own_image(random, numbers, s, inside):
    return Summed(np.zeros(len(inside)), [(np.eye(len(inside)), s)]), inside


FORMS = {"sum": in_a_sum, "image": as_an_image, "own image": as_its_own_image}
