"""A run in any dimension, as it looks on a well-chosen plane."""

import heapq
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Self

import numpy as np

from apdr.checks import Array
from apdr.rounding import norm
from apdr.sets.base import ConvexSet
from apdr.sets.box import Box
from apdr.sets.geometry import geometry
from apdr.sets.half_space import HalfSpace, unit_form
from apdr.sets.hull import ConvexHull
from apdr.solver.result import Result

WHOLE_PLANE = Box(-np.inf, np.full(2, np.inf))  # stands for a set that has no outline
_CALLS = 160  # for one outline
_PARALLEL = 1e-9


@dataclass(frozen=True)
class Projection:
    """The plane through `origin` along the two rows of `axes`, which are orthonormal."""

    origin: Array
    axes: Array

    @classmethod
    def along(cls, origin: Array, directions: Iterable[Array]) -> Self:
        """The axes come from the first two directions that are independent."""
        axes = np.zeros((2, origin.size))  # in one dimension, the second stays 0
        found = 0
        for direction in chain(directions, np.eye(2, origin.size)):
            rest = direction - axes.T @ (axes @ direction)
            if norm(rest) > _PARALLEL * norm(direction):
                rest -= axes.T @ (axes @ rest)
                axes[found] = rest / norm(rest)
                found += 1
            if found == 2:
                break
        return cls(origin, axes)

    @classmethod
    def of(cls, result: Result) -> Self:
        """Through the last shadow, along a normal between the sets and the shadow's main motion."""
        origin = result.y_a[-1].ravel()
        half_spaces = [
            s for s in (result.separator, result.a, result.b) if isinstance(s, HalfSpace)
        ]
        normals = [unit_form(s)[0] for s in half_spaces]
        across = cls.along(origin, chain(normals, _normals(result))).axes[0]
        paths = (leading_direction(path, across) for path in (result.y_a, result.x, result.y_b))
        return cls.along(origin, chain([across], normals, paths, _normals(result)))

    def __call__(self, points: Array) -> Array:
        """The coordinates of each point."""
        return (points.reshape(-1, self.origin.size) - self.origin) @ self.axes.T

    def image(self, s: ConvexSet) -> ConvexSet:
        """The set as seen here, or `WHOLE_PLANE` if it is unbounded and has no edge in sight."""
        if geometry(s).has_lmo:
            return ConvexHull(self.outline(s))
        if isinstance(s, HalfSpace):
            normal, level = unit_form(s)
            if norm(normal - self.axes.T @ (self.axes @ normal)) <= _PARALLEL:
                return HalfSpace(self.axes @ normal, level - normal.dot(self.origin))
        return WHOLE_PLANE

    def outline(self, s: ConvexSet) -> Array:
        """Points on the edge of a bounded set's image, anticlockwise, by its oracle alone.

        Each chord is split at the point farthest beyond it. The chords with the largest error,
        relative to their distance from the origin, go first. So the outline stays accurate when
        the view zooms in on the origin.
        """
        lmo = geometry(s).lmo
        corners: dict[float, Array] = {}
        chords: list[tuple[float, tuple[float, float]]] = []

        def ask(angle: float) -> Array:
            direction = np.array([np.cos(angle), np.sin(angle)])
            corners[angle] = self(lmo(-direction @ self.axes))[0]
            return direction

        def split(first: float, last: float) -> None:
            p, q = corners[first], corners[last]
            angle = first + (np.arctan2(p[0] - q[0], q[1] - p[1]) - first) % (2 * np.pi)
            if not first < angle < last or (p == q).all():
                return
            bulge = float(ask(angle) @ (corners[angle] - p))
            if bulge <= _PARALLEL * norm(p - q):
                return
            for ends in ((first, angle), (angle, last)):
                nearness = min(norm(corners[end]) for end in ends) + bulge
                heapq.heappush(chords, (-bulge / nearness, ends))

        quarters = [i * np.pi / 2 for i in range(5)]
        for angle in quarters:
            ask(angle)
        for i in range(4):
            split(quarters[i], quarters[i + 1])
        while chords and len(corners) < _CALLS:
            split(*heapq.heappop(chords)[1])
        return np.array([corners[angle] for angle in sorted(corners)])

    def flatten(self, result: Result) -> Result:
        """The run and its sets in the plane. The gaps and the verdict remain the true ones."""
        separator = None if result.separator is None else self.image(result.separator)
        near_a, near_b = self(np.array(result.nearest))
        return replace(
            result,
            a=self.image(result.a),
            b=self.image(result.b),
            x=self(result.x),
            y_a=self(result.y_a),
            y_b=self(result.y_b),
            point=None if result.point is None else self(result.point)[0],
            separator=separator if isinstance(separator, HalfSpace) else None,
            nearest=(near_a, near_b),
        )


def leading_direction(points: Array, across: Array) -> Array:
    """The direction, at right angles to the unit vector `across`, in which points spread most."""
    offsets = points.reshape(len(points), -1) - points.mean(axis=0).ravel()
    offsets -= np.outer(offsets @ across, across)
    wide = len(offsets) < offsets.shape[1]
    values, vectors = np.linalg.eigh(offsets @ offsets.T if wide else offsets.T @ offsets)
    direction = vectors[:, -1] @ offsets if wide else vectors[:, -1]
    if values[-1] <= (1e-14 * norm(points.ravel())) ** 2:  # they spread only by rounding
        return np.zeros_like(direction)
    return direction


def _normals(result: Result) -> Iterator[Array]:
    """Directions that lead from A to B, the likeliest first: x - y_A is normal to A at y_A."""
    apart = geometry(result.b).anchor - geometry(result.a).anchor
    for k in reversed(range(len(result.x))):
        normal = (result.x[k] - result.y_a[k]).ravel()
        yield normal if normal @ apart >= 0 else -normal
    yield apart
