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

PINNED_ROW_BYTES = 3 * 8  # x and the gap, which are all that is drawn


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
    name = f"{METHODS[pin.method].label} (same ε)" if pin.follows_epsilon else label(applied)
    return run | {"pin": asdict(pin), "label": name, "digest": digest}


def _summary(result: Result) -> dict[str, Any]:
    rows = np.column_stack((result.x, result.gaps))
    return {
        "trace": base64.b64encode(rows.astype("<f8").tobytes()).decode(),
        "cost": cost(result, brief=True),
        "ending": _ending(result),
        "window": window(result).tolist(),
    }


def _ending(result: Result) -> str:
    if result.finished:
        return ""
    return "cycles" if cycle_length(result) else "unfinished"
