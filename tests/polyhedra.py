"""Bounded polyhedra as people make them, each with a point that is known to be inside."""

import itertools
from typing import NamedTuple

import numpy as np

import apdr


class Planted(NamedTuple):
    """normals @ inside <= offsets."""

    normals: np.ndarray
    offsets: np.ndarray
    inside: np.ndarray

    def built(self):
        return apdr.Polyhedron(self.normals, self.offsets)

    def shifted(self, vector):
        return Planted(self.normals, self.offsets + self.normals @ vector, self.inside + vector)

    def in_units(self, units):
        return Planted(self.normals / units, self.offsets, self.inside * units)

    def with_rows(self, normals, offsets):
        stacked = np.vstack((self.normals, normals))
        return Planted(stacked, np.append(self.offsets, offsets), self.inside)


def box(lower, upper, inside):
    identity = np.eye(len(inside))
    offsets = np.append(-np.broadcast_to(lower, len(inside)), np.broadcast_to(upper, len(inside)))
    return Planted(np.vstack((-identity, identity)), offsets, np.array(inside, float))


def whole_numbers(random, n):
    inside, cuts = random.integers(0, 11, n), random.integers(-3, 4, (random.integers(1, 2 * n), n))
    return box(0, 10, inside).with_rows(cuts, cuts @ inside + random.integers(0, 4, len(cuts)))


def many_faces_through_a_corner(random, n):
    corner, inwards = random.integers(-3, 4, n), random.choice([-1, 1], n)
    cuts = random.integers(-3, 4, (5 * n, n))
    cuts = cuts[cuts @ inwards < 0]
    return box(-5, 5, corner + inwards).with_rows(cuts, cuts @ corner)


def computed_zeros(random, n):
    """Tenths, with bounds of 0 that are off by their rounding."""
    whole = whole_numbers(random, n)
    whole = whole.shifted(-10.0 * random.integers(2, size=n))
    offsets = whole.offsets * 0.1 + (0.1 + 0.2 - 0.3) * random.integers(0, 3, len(whole.offsets))
    return Planted(whole.normals, offsets, whole.inside * 0.1)


def _turning(sides):
    angles = 2 * np.pi * np.arange(sides) / sides
    return np.column_stack((np.cos(angles), np.sin(angles)))


def prism(random, n):
    """A regular polygon, times a cube."""
    sides, cube = random.choice([4, 4, 6, 8, 12]), box(-1, 1, np.zeros(n))
    kept = ~cube.normals[:, :2].any(axis=1)
    rest = Planted(cube.normals[kept], cube.offsets[kept], cube.inside)
    whole = rest.with_rows(_turning(sides) @ np.eye(2, n), np.ones(sides))
    return whole.shifted(random.integers(-9, 10, n) * random.choice([0, 1, 1000], n))


def friction_pyramid(random, n):
    """With a cap on the normal force, which is the last unknown."""
    if n == 2:
        return prism(random, n)
    sides, force = random.choice([4, 8]), np.eye(n)[-1]
    faces = _turning(sides) @ np.eye(2, n) - random.choice([0.3, 0.7, 1]) * force
    cube = box(-100, 100, force)
    kept = ~cube.normals[:, :2].any(axis=1)
    return Planted(cube.normals[kept], cube.offsets[kept], force).with_rows(faces, np.zeros(sides))


def fit_through_dates(random, n):
    """The coefficients of a line that passes two intervals, at two years or two timestamps."""
    first, later = [(2000, 20), (2019, 1), (45_000, 7), (1.7e9, 86_400)][random.integers(4)]
    dates = np.array([[1, first], [1, first + later]]) @ np.eye(2, n)
    inside = np.r_[-first * 6 / later, 6 / later, np.zeros(n - 2)]
    cube = box(-1, 1, inside)
    kept = ~cube.normals[:, :2].any(axis=1)
    rest = Planted(cube.normals[kept], cube.offsets[kept], inside)
    return rest.with_rows(np.vstack((dates, -dates)), [1, 7, 1, -5])


def thin_turned_box(random, n):
    turn, half = np.linalg.qr(random.standard_normal((n, n)))[0], np.ones(n)
    half[0] = 10.0 ** -random.integers(3, 11)
    cube = box(-half, half, np.zeros(n))
    return cube._replace(normals=cube.normals @ turn).shifted(random.standard_normal(n))


def huge_bounds(random, n):
    huge = random.choice([1e9, 1e15, 1e20, 1e30])
    simplex = Planted(np.vstack((-np.eye(n), np.ones(n))), np.eye(n + 1)[-1], np.full(n, 0.5 / n))
    return simplex.with_rows(*box(-huge, huge, simplex.inside)[:2])


def flat(random, n):
    """An equation, as two opposite rows."""
    whole, row = whole_numbers(random, n), random.integers(1, 4, n)
    return whole.with_rows([row, -row], [row @ whole.inside, -row @ whole.inside])


def mixed_units(random, n):
    """Each row has length 1, so nothing but its entries shows the units."""
    whole = whole_numbers(random, n)
    loose = whole._replace(offsets=whole.offsets + 0.5).in_units(10.0 ** random.integers(-6, 7, n))
    lengths = np.maximum(np.linalg.norm(loose.normals, axis=1), 1e-30)
    return Planted(loose.normals / lengths[:, None], loose.offsets / lengths, loose.inside)


def cross_polytope(random, n):
    """In up to four of the unknowns: every corner lies on half of its faces."""
    faces = np.array(list(itertools.product([-1, 1], repeat=min(n, 4)))) @ np.eye(min(n, 4), n)
    whole = box(-1, 1, np.zeros(n)).with_rows(faces, np.ones(len(faces)))
    return whole.shifted(random.integers(-99, 100, n) / 10)


FAMILIES = {
    make.__name__.replace("_", " "): make
    for make in (
        *(whole_numbers, many_faces_through_a_corner, computed_zeros, prism, friction_pyramid),
        *(fit_through_dates, thin_turned_box, huge_bounds, flat, mixed_units, cross_polytope),
    )
}
