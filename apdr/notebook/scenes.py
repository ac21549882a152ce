"""A scene from the sets that a notebook has."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ValidationError

from apdr import checks
from apdr.content.examples import OPENING
from apdr.scene import limits
from apdr.scene.errors import explain
from apdr.scene.model import Scene
from apdr.sets.affine import AffineSet
from apdr.sets.ball import Ball
from apdr.sets.base import ConvexSet
from apdr.sets.box import Box
from apdr.sets.ellipse import Ellipse
from apdr.sets.ellipsoid import Ellipsoid
from apdr.sets.geometry import geometry, is_bounded
from apdr.sets.half_space import HalfSpace, unit_form
from apdr.sets.hull import ConvexHull
from apdr.sets.line import line_sides
from apdr.solver.options import PAPER_EPSILON


def _ellipse(s: Ellipse | Ball | Ellipsoid, axes: ArrayLike, angle: float = 0) -> dict[str, Any]:
    sizes = {"center": s.center.tolist(), "semi_axes": np.asarray(axes).tolist()}
    return {"kind": "ellipse", "angle_deg": float(angle)} | sizes


def _linear(kind: str, s: HalfSpace) -> dict[str, Any]:
    """With the numbers as given, unless the normal is too long or too short for a scene."""
    normal, offset = s.normal, s.offset
    if not limits.SHORTEST_NORMAL <= np.abs(normal).max() <= limits.COORDINATE:
        normal, offset = unit_form(s)
    return {"kind": kind, "normal": normal.tolist(), "offset": offset}


def _shape(name: str, s: ConvexSet) -> dict[str, Any]:
    if isinstance(s, ConvexSet) and geometry(s).shape != (2,):
        raise ValueError(
            f"{name} has points of shape {geometry(s).shape}, but the canvas is a plane: "
            "apdr.animate(apdr.solve(a, b)) shows a run in any dimension"
        )
    match s:
        case Ellipse():
            return _ellipse(s, s.semi_axes, s.angle_deg)
        case Ball():
            return _ellipse(s, [s.radius] * 2)
        case Ellipsoid():
            squares, turn = np.linalg.eigh(s.shape)
            return _ellipse(
                s, np.sqrt(np.maximum(squares, 0)), np.degrees(np.arctan2(turn[1, 0], turn[0, 0]))
            )
        case HalfSpace():
            return _linear("half_space", s)
        case AffineSet():
            if sides := line_sides(s):
                return _linear("line", sides[0])
            raise ValueError(
                f"{name} is one point or the whole plane, but the canvas draws an AffineSet only "
                "if it is a line: give it one equation"
            )
        case ConvexHull():
            return {"kind": "convex_hull", "points": s.points.tolist()}
        case Box() if is_bounded(s):
            xs, ys = np.transpose([s.lower, s.upper]).tolist()
            return {"kind": "convex_hull", "points": [[x, y] for x in xs for y in ys]}
    raise TypeError(
        f"{name} must be an Ellipse, Ball, Ellipsoid, HalfSpace, AffineSet, ConvexHull or "
        f"bounded Box, not {type(s).__name__}"
    )


def scene_of(a: ConvexSet | None, b: ConvexSet | None, start: ArrayLike | None) -> Scene:
    """With a set of the user's own, the settings are those of `solve`."""
    changes: dict[str, Any] = {n: _shape(n, s) for n, s in (("a", a), ("b", b)) if s is not None}
    if changes:
        views = [geometry(s or usual.build()) for s, usual in ((a, OPENING.a), (b, OPENING.b))]
        near = max(views, key=lambda view: view.size)
        beside = near.anchor + (near.size or 1) * np.array([-1.1, 0.8])
        changes |= {
            "title": "",
            "start": beside.tolist(),
            "epsilon": PAPER_EPSILON,
            "tolerance": None,
        }
    if start is not None:
        changes["start"] = checks.array("start", start, (2,)).tolist()
    try:
        return OPENING.but(**changes)
    except ValidationError as error:
        raise explain(error) from None
