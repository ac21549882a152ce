"""What the canvas is told of a scene: `RunReport` in canvas/types.js. Plain JSON values only."""

import base64
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np

from apdr.checks import Array
from apdr.inner.active_set import ActiveSet
from apdr.inner.condg import InnerStep, condg
from apdr.lessons.goals import Goal, conditions
from apdr.plane.region import accepted_region
from apdr.plane.shapes import visible_extent, window
from apdr.rounding import SLACK, norm
from apdr.scene.model import Scene
from apdr.scene.pins import Pins
from apdr.session.pinned import pinned_report
from apdr.session.remarks import decide_remark, epsilon_remark, outcome, remark
from apdr.sets.geometry import Geometry, geometry
from apdr.sets.polytope import Polytope
from apdr.solver import theorem
from apdr.solver.closeup import Closeup, closeup, instructive_projection
from apdr.solver.driver import Callback
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.options import Options
from apdr.solver.result import Result
from apdr.studies.sensitivity import is_worth_probing

Json = dict[str, Any]

ROW_BYTES = 7 * 8  # of a packed trace
_REGION_SHARES = (1.0, 0.5, 0.2)  # shares of the tolerance whose regions are drawn, one on another


def _packed(result: Result) -> str:
    """Raw float64 in base 64, which keeps long runs out of the JSON encoder."""
    rows = np.column_stack((result.x, result.y_a, result.y_b, result.gaps))
    return base64.b64encode(rows.astype("<f8").tobytes()).decode()


@dataclass(frozen=True)
class RunQuery:
    """A scene, and on request pinned runs, one projection, the theorem's quantity or goals.

    `earlier` holds the last report's pinned runs, which spare work and change no answer.
    """

    scene: Scene
    pins: Pins = ()
    inside: tuple[int, str] | None = None
    descent: bool = False
    goals: tuple[tuple[str, Goal], ...] = ()  # a lesson's, with their questions' IDs
    earlier: Sequence[Json] = field(default=(), compare=False)

    def answer(self, callback: Callback | None = None) -> Json:
        """Its `run_report`."""
        return run_report(self, callback)


def run_report(query: RunQuery, callback: Callback | None = None) -> Json:
    """The callback watches the runs."""
    scene, inside = query.scene, query.inside
    result = scene.solve(callback)
    pinned = [
        pinned_report(pin, scene, result, query.earlier, callback) | {"place": place}
        for place, pin in enumerate(query.pins)
        if pin is not None
    ]
    corners = np.vstack([window(result), *(run["window"] for run in pinned)])
    separator = None
    if result.separator is not None:
        separator = {"normal": result.separator.normal.tolist(), "offset": result.separator.offset}
    method = METHODS[scene.method]
    return {
        "trace": _packed(result),
        "path": method.path,
        "pinned": pinned,
        "verdict": result.verdict.value,
        "message": outcome(result),
        "costs": {"oracle_calls": result.oracle_calls, "iterations": result.iterations},
        "remark": remark(result),
        "opinion": decide_remark(result),
        "maySpread": is_worth_probing(scene, result),
        "tolerance": result.tolerance,
        "point": None if result.point is None else result.point.tolist(),
        "firstCommon": result.first_common_iteration,
        "separator": separator,
        "nearest": [point.tolist() for point in result.nearest],
        "theorem": epsilon_remark(scene, result),
        "window": [corners.min(axis=0).tolist(), corners.max(axis=0).tolist()],
        "closeup": _closeup(scene, result, *inside) if inside and method.has_closeup else None,
        "descent": _descent(scene, result) if query.descent else None,
        "goals": {
            name: [condition._asdict() for condition in conditions(goal, scene, result)]
            for name, goal in query.goals
        },
    }


def _descent(scene: Scene, result: Result) -> Json | None:
    fixed = theorem.fixed_point(result)
    if fixed is None:
        return None
    weight = theorem.forcing_sum(result, scene.epsilon, scene.delta)
    quantity, plain = theorem.descent(result, fixed, weight)
    return {"fixed": fixed.tolist(), "quantity": quantity.tolist(), "plain": plain.tolist()}


def _inner_run(steps: list[InnerStep], u: Array, *, corrective: bool) -> Json:
    """Gaps that are only rounding error are shown as 0."""
    return {
        "name": "active set" if corrective else "plain CondG",
        "calls": len(steps),
        "w": [w.tolist() for w, _, _ in steps],
        "z": [z.tolist() for _, z, _ in steps],
        "gaps": [float(g) if g > SLACK * norm(z) * norm(u - w) else 0.0 for w, z, g in steps],
    }


def _other_inner_run(polytope: Geometry, projection: Closeup, cap: int) -> Json:
    """The inner method that was not used, on the same projection from the same warm start."""
    warm, steps = projection.warm_start, []
    method = condg if projection.corrective else ActiveSet(warm, polytope.size)
    for step in islice(method(polytope.lmo, warm, projection.u), cap):
        steps.append(step)
        if step[2] <= (projection.tolerance or 0):
            break
    return _inner_run(steps, projection.u, corrective=not projection.corrective)


def _closeup_window(projection: Closeup, exact: Array, radius: float, k: int) -> Array:
    """A window on the error circle and inner iterates; also on u and the z, unless they are far."""
    near = np.array([exact - radius, exact + radius, *(w for w, _, _ in projection.steps)])
    wide = np.array([*near, projection.u, *(z for _, z, _ in projection.steps)])
    # A zig-zag is small beside the corners that cause it. At k = 1, u may be the start's handle.
    if len(projection.steps) > 8:
        share = 0.8
    elif k == 1:
        share = 0.15
    else:
        share = 0.35
    points = near if radius > 0 and visible_extent(near) < share * visible_extent(wide) else wide
    low, high = points.min(axis=0), points.max(axis=0)
    margin = 0.14 * visible_extent(points)
    return np.array([low - margin, high + margin])


def _closeup(scene: Scene, result: Result, k: int, side: str) -> Json:
    settings = scene if METHODS[scene.method].uses_epsilon else scene.but(epsilon=0, delta=0)
    run = result.a, result.b, result.x[0], Options(**settings.options())
    if k == 0:  # the canvas leaves the choice to us
        k, side = instructive_projection(*run, result.iterations)
    else:
        k = min(k, result.iterations)
    projection = closeup(*run, k, side)
    target = result.a if side == "a" else result.b
    exact, tolerance = target.project(projection.u), projection.tolerance
    radius = math.sqrt(2 * (tolerance or 0))
    regions = [
        accepted_region(target, projection.u, share * tolerance)
        for share in _REGION_SHARES
        if tolerance
    ]
    other_inner_run = None
    if isinstance(target, Polytope) and projection.steps:
        other_inner_run = _other_inner_run(geometry(target), projection, scene.max_inner_iterations)
    return {
        "k": k,
        "side": side,
        "u": projection.u.tolist(),
        "y": projection.y.tolist(),
        "exact": exact.tolist(),
        "tolerance": None if tolerance is None else float(tolerance),
        "fixed": k == 1 and scene.first_inner_tolerance is not None,
        "lastGap": projection.last_gap,
        "radius": radius,
        "regions": [region.tolist() for region in regions],
        "steps": _inner_run(projection.steps, projection.u, corrective=projection.corrective),
        "corrective": projection.corrective,
        "rival": other_inner_run,
        "window": _closeup_window(projection, exact, radius, k).tolist(),
    }
