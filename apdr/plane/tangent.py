"""Slide B by the shortest way until it just touches A."""

import math
from typing import Any

import numpy as np

from apdr.checks import Array
from apdr.plane.shapes import support
from apdr.rounding import norm
from apdr.scene.model import EllipseShape, LinearShape, Scene
from apdr.sets.base import ConvexSet
from apdr.sets.geometry import is_bounded
from apdr.sets.half_space import HalfSpace, unit_form
from apdr.sets.line import line_sides


def _shift(a: ConvexSet, b: ConvexSet) -> Array:
    """The move of B that brings the margin to 0, along the direction d with the largest.

    The margin along d is min over B of <d, z> - max over A of <d, z>. Its largest value is the
    distance between disjoint sets, and minus the depth by which others overlap.
    """
    shift: Array
    if sides := line_sides(a):
        shift = min((_shift(side, b) for side in sides), key=norm)
    elif isinstance(a, HalfSpace):
        normal, level = unit_form(a)
        shift = (support(b, -normal[None])[0] + level) * normal
    elif not is_bounded(b):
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


def _laid_along(a: LinearShape, b: LinearShape) -> dict[str, Any]:
    """B's normal and offset on A's line. Two half-planes face apart; else B turns the least."""
    normal_a, normal_b = (np.divide(s.normal, math.hypot(*s.normal)) for s in (a, b))
    if "line" in (a.kind, b.kind) and normal_a.dot(normal_b) > 0:
        return {"normal": a.normal, "offset": a.offset}
    return {"normal": [-n for n in a.normal], "offset": -a.offset}


def _slide(scene: Scene) -> Scene:
    a, b = scene.a, scene.b
    if isinstance(a, LinearShape) and isinstance(b, LinearShape):  # B has to turn too
        return scene.but(b=dict(b) | _laid_along(a, b))
    shift = _shift(a.build(), b.build())
    moved: dict[str, Any]
    if isinstance(b, LinearShape):
        moved = {"offset": b.offset + float(shift.dot(b.normal))}
    elif isinstance(b, EllipseShape):
        moved = {"center": (shift + b.center).tolist()}
    else:
        moved = {"points": (shift + b.points).tolist()}
    return scene.but(b=dict(b) | moved)
