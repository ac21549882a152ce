"""What the canvas is told of pinned runs: `PinnedReport` in canvas/types.js."""

import base64
import hashlib
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from apdr.figures.solved_scene import label
from apdr.plane.shapes import window
from apdr.scene.model import Scene
from apdr.scene.pins import Pin
from apdr.solver.driver import Callback
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.result import Result, cost, cycle_length


def pinned_row_bytes(report: dict[str, Any]) -> int:
    """A row of its trace holds all that is drawn: y_A and y_B of a zig-zag, or x; then the gap."""
    return 8 * (5 if report["path"] == "zigzag" else 3)


def pinned_report(
    pin: Pin,
    scene: Scene,
    own: Result,
    earlier: Sequence[dict[str, Any]],
    callback: Callback | None,
) -> dict[str, Any]:
    """`own` is the scene's run. If an earlier report is of the pin's, it is not solved again."""
    applied = pin.applied_to(scene)
    digest = hashlib.sha256(applied.model_dump_json(exclude={"title"}).encode()).hexdigest()[:32]
    run = next((report for report in earlier if report["digest"] == digest), None)
    if run is None:
        run = _summary(applied.solve(callback, (own.a, own.b)))
    name = label(applied, "same ε" if pin.follows_epsilon else None)
    return run | {"pin": asdict(pin), "label": name, "digest": digest}


def _summary(result: Result) -> dict[str, Any]:
    path = METHODS[result.method].path
    points = (result.y_a, result.y_b) if path == "zigzag" else (result.x,)
    rows = np.column_stack((*points, result.gaps))
    return {
        "path": path,
        "trace": base64.b64encode(rows.astype("<f8").tobytes()).decode(),
        "cost": cost(result, brief=True),
        "ending": _ending(result),
        "window": window(result).tolist(),
    }


def _ending(result: Result) -> str:
    if result.finished:
        return ""
    return "cycles" if cycle_length(result) else "unfinished"
