"""The example scenes."""

from apdr.paper.experiments import EXPERIMENTS
from apdr.scene.model import Scene

_DISJOINT = Scene.model_validate(
    {
        "title": "Disjoint ellipses",
        "a": {"kind": "ellipse", "center": [-0.6, 0], "semi_axes": [1.4, 0.7], "angle_deg": -40},
        "b": {"kind": "ellipse", "center": [2, 0.7], "semi_axes": [1.2, 0.6], "angle_deg": 70},
        "start": [-1.4, 1.7],
    }
)
_SQUARE = Scene.model_validate(
    {
        "title": "Square and disc: the active set",
        "a": {"kind": "convex_hull", "points": [[0, 0], [2, 0], [2, 2], [0, 2]]},
        "b": {"kind": "ellipse", "center": [3, 0.7], "semi_axes": [1, 1]},
        "start": [-1, 3],
        "tolerance": 1e-3,
    }
)

PRESETS: dict[str, Scene] = {
    **{name: experiment.runs[0].scene() for name, experiment in EXPERIMENTS.items()},
    "disjoint": _DISJOINT,
    "zigzag": _SQUARE.but(title="Square and disc: CondG zig-zags", inner="condg"),
    "active_set": _SQUARE,
}
FIRST = PRESETS["E2"]
