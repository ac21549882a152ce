"""Pairs of sets of any kinds whose answer is known, at any scale, in mixed units and far away.

Each set is made to touch a chosen plane at a chosen point, and is then moved across or back.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

import apdr
from tests.sums import Summed

KINDS = [
    *("ellipse", "ellipsoid", "ball", "box", "open box", "simplex", "l1 ball", "hull", "zonotope"),
    *("nuclear ball", "half-space", "affine", "sparse affine", "known entries"),
    *("oracle", "projection", "sum", "flat image", "flat ellipsoid"),
    *("polyhedron", "open polyhedron"),
]
FIXED = {"simplex", "nuclear ball"}  # these cannot be moved
ROUND = {"ball", "l1 ball", "ellipse", "projection", *FIXED}  # nor these be given mixed units
VECTORS = {"ellipse", "flat image"}  # nor the points of these be matrices


class Pair(NamedTuple):
    """Two sets, the same as sets whose numbers can be read, and whether they meet."""

    sets: tuple
    readable: tuple
    meet: bool


def _shape(random, kind, d, size):
    """In even units: a point where the set reaches farthest along d, one deep inside, and a maker.

    The maker takes a shift and the units, and returns (set + shift) * units.
    """
    n, shape = d.size, d.shape
    flat, zero = d.ravel(), np.zeros(shape)
    match kind:
        case "ellipse":
            axes, angle = size * random.uniform(0.05, 1, 2), random.uniform(0, 360)
            make = lambda c, u: apdr.Ellipse(c * u, axes * u, angle)  # noqa: E731
        case "ellipsoid" | "oracle" | "flat ellipsoid":
            root = size * random.standard_normal((n, n + 1)) / np.sqrt(n)
            if kind == "flat ellipsoid":
                root[-1] = 0
            make = lambda c, u: apdr.Ellipsoid(c * u, root @ root.T * np.outer(u, u))  # noqa: E731
        case "ball" | "projection":
            make = lambda c, u: apdr.Ball(c * u, size * u.flat[0])  # noqa: E731
        case "l1 ball":
            make = lambda c, u: apdr.L1Ball(c * u, size * u.flat[0])  # noqa: E731
        case "simplex":
            make = lambda c, u: apdr.Simplex(shape, size * u.flat[0])  # noqa: E731
        case "nuclear ball":
            make = lambda c, u: apdr.NuclearBall(shape, size * u.flat[0])  # noqa: E731
        case "box" | "open box":
            half = size * random.uniform(0.1, 1, shape)
            far = random.choice([np.inf, 1e20], shape) if kind == "open box" else half
            low, high = np.where(d > 0, -far, -half), np.where(d < 0, far, half)
            top = half * np.sign(d)
            return top, zero, lambda c, u: apdr.Box((c + low) * u, (c + high) * u)
        case "hull":
            points = size * random.standard_normal((3 * n + 2, *shape))
            points -= points.mean(axis=0)
            make = lambda c, u: apdr.ConvexHull((c + points) * u)  # noqa: E731
        case "zonotope":
            columns = size * random.standard_normal((*shape, 2 * n)) / n
            make = lambda c, u: apdr.Zonotope(c * u, columns * u[..., None])  # noqa: E731
        case "sum":
            parts = [apdr.Ball(zero, size / 4), apdr.L1Ball(zero, size / 4)]
            parts.append(apdr.Zonotope(zero, size * random.standard_normal((*shape, 1)) / n))
            turns = [np.linalg.qr(random.standard_normal((n, n)))[0] for _ in parts]

            def make(c, u):
                if d.ndim > 1:  # a set of matrices has no images, and here no mixed units
                    return Summed(c * u, [(None, _scaled(s, u.flat[0])) for s in parts])
                return Summed(
                    c * u, [(u[:, None] * m, s) for m, s in zip(turns, parts, strict=True)]
                )
        case "flat image":
            root, ball = size * random.standard_normal((n, n - 1)), apdr.Ball(np.zeros(n - 1))
            make = lambda c, u: Summed(c * u, [(u[:, None] * root, ball)])  # noqa: E731
        case "half-space":
            return zero, -size * d, lambda c, u: apdr.HalfSpace(d / u, np.vdot(d, c))
        case "polyhedron" | "open polyhedron":
            # Some rows meet at the top, and d is a positive combination of them.
            top_rows = random.standard_normal((random.integers(n), n)) * (flat != 0)
            across = top_rows - np.outer(top_rows @ flat, flat)
            rows = flat + np.vstack((across, -across.sum(axis=0)))
            offsets = np.zeros(len(rows))
            if kind == "polyhedron":
                others = np.vstack((np.eye(n), -np.eye(n), random.standard_normal((3 * n, n))))
                rows = np.vstack((rows, others))
                offsets = np.append(offsets, size * np.linalg.norm(others, axis=1) * 1.5)
            form = sparse.csr_array if kind == "open polyhedron" and d.ndim == 1 else np.array
            rows = rows.reshape(-1, *shape)

            def make_polyhedron(c, u):
                return apdr.Polyhedron(form(rows / u), offsets + np.tensordot(rows, c, d.ndim))

            return zero, -size * d, make_polyhedron
        case "known entries":
            return zero, zero, lambda c, u: apdr.KnownEntries(c * u, d != 0)
        case _:
            rows = np.vstack((flat, random.integers(-3, 4, (random.integers(n), n)) * (flat != 0)))
            form = sparse.csr_array if kind == "sparse affine" and d.ndim == 1 else np.array
            rows = rows.reshape(-1, *shape)
            return (
                zero,
                zero,
                lambda c, u: apdr.AffineSet(form(rows / u), np.tensordot(rows, c, d.ndim)),
            )
    unmoved = make(zero, np.ones(shape))
    if isinstance(unmoved, Summed):
        unmoved = unmoved.built()
    return unmoved.lmo(-d), unmoved.project(zero), make


def _scaled(s, factor):
    if isinstance(s, apdr.Zonotope):
        return apdr.Zonotope(s.center, s.generators * factor)
    return type(s)(s.center, s.radius * factor)


def _disguised(kind, s):
    if isinstance(s, Summed):
        return s.built()
    if kind == "oracle":
        return apdr.CustomSet(s.center, lmo=s.lmo)
    if kind != "projection":
        return s

    def project(point):
        length = np.linalg.norm(point - s.center)
        return point if length <= s.radius else s.center + (point - s.center) * (s.radius / length)

    return apdr.CustomSet(s.center, project=project)


def possible(kinds):
    if "nuclear ball" in kinds and VECTORS & set(kinds):
        return False
    return not set(kinds) <= FIXED


def make_pair(random, kinds, margin, dimension=None, *, plain=False):
    """Sets that overlap by the share `margin` of the smaller; if it is negative, a gap.

    `plain` sets are near the origin and not scaled, so the gap is their distance.
    """
    n = 2 if "ellipse" in kinds else dimension or random.integers(2, 7)
    shape = (n // 2 + 1, 2) if "nuclear ball" in kinds else (n,)
    d = random.standard_normal(shape)
    d.flat[1:] *= random.random(d.size - 1) < 0.8
    d /= np.linalg.norm(d)
    sizes = random.permutation([1, 10 ** random.uniform(0, 2)])
    parts = [
        _shape(random, k, sign * d, s) for k, sign, s in zip(kinds, (1, -1), sizes, strict=True)
    ]
    if margin > 0:  # a point just inside each is brought to one place
        marks = [
            top + margin / s * (deep - top) for (top, deep, _), s in zip(parts, sizes, strict=True)
        ]
    else:
        marks = [parts[0][0] - margin * d, parts[1][0]]
    units = np.full(shape, 10 ** random.uniform(-6, 12))
    if not ROUND & set(kinds) and random.random() < 0.7:
        units = 10 ** random.uniform(-6, 12, shape)
    # As far off as leaves the margin some thousands of last places.
    place = random.standard_normal(shape) * (abs(margin) * 1e11) ** random.choice([0, 0.5, 1])
    if plain:
        units, place = np.ones(shape), random.standard_normal(shape)
    place = next((mark for k, mark in zip(kinds, marks, strict=True) if k in FIXED), place)
    readable = [make(place - mark, units) for (_, _, make), mark in zip(parts, marks, strict=True)]
    return Pair(tuple(map(_disguised, kinds, readable)), tuple(readable), margin > 0)
