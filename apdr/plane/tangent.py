"""Slide B by the shortest way until it just touches A."""

import numpy as np

from apdr.checks import Array
from apdr.plane.shapes import support
from apdr.scene.model import EllipseShape, HalfPlaneShape, Scene
from apdr.sets.base import ConvexSet
from apdr.sets.half_space import HalfSpace, unit_form


def _shift(a: ConvexSet, b: ConvexSet) -> Array:
    """The move of B that brings the margin to 0, along the direction d with the largest.

    The margin along d is min over B of <d, z> - max over A of <d, z>. Its largest value is the
    distance between disjoint sets, and minus the depth by which others overlap.
    """
    shift: Array
    if isinstance(a, HalfSpace):
        normal, level = unit_form(a)
        shift = (support(b, -normal[None])[0] + level) * normal
    elif isinstance(b, HalfSpace):
        shift = -_shift(b, a)
    else:
        angles = np.linspace(0, 2 * np.pi, 2048)
        for _ in range(11):  # each grid is 32 times finer, which pins down a kink as well
            directions = np.column_stack((np.cos(angles), np.sin(angles)))
            margin = -support(b, -directions) - support(a, directions)
            best, spacing = margin.argmax(), angles[1] - angles[0]
            angles = angles[best] + np.linspace(-spacing, spacing, 65)
        shift = -margin[best] * directions[best]
    return shift


def make_tangent(scene: Scene) -> Scene:
    """The scene with B moved so that the sets touch without overlapping."""
    # A smooth maximum gives d to 1e-8 only, by which two corners would miss each other.
    # Each further slide closes most of what is left.
    for _ in range(4):
        scene = _slide(scene)
    return scene


def _slide(scene: Scene) -> Scene:
    a, b = scene.a, scene.b
    if isinstance(a, HalfPlaneShape) and isinstance(b, HalfPlaneShape):  # B has to turn too
        moved = {"normal": [-n for n in a.normal], "offset": -a.offset}
        return scene.but(b=dict(b) | moved)
    shift = _shift(a.build(), b.build())
    if isinstance(b, HalfPlaneShape):
        moved = {"offset": b.offset + float(shift.dot(b.normal))}
    elif isinstance(b, EllipseShape):
        moved = {"center": (shift + b.center).tolist()}
    else:
        moved = {"points": (shift + b.points).tolist()}
    return scene.but(b=dict(b) | moved)
