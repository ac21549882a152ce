"""The example scenes."""

from apdr.paper.experiments import EXPERIMENTS
from apdr.scene.model import Scene

# Made for seeing: x arches over A, while its shadow slides along A's edge.
OPENING = Scene.model_validate(
    {
        "title": "A shadow slides into the overlap",
        "a": {"kind": "ellipse", "center": [0, 0], "semi_axes": [2.1, 0.7], "angle_deg": -20},
        "b": {"kind": "ellipse", "center": [0.8, 0.9], "semi_axes": [2.2, 0.5], "angle_deg": 145},
        "start": [-3, -0.5],
        "epsilon": 0.05,
        "tolerance": 1e-3,
    }
)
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
# Far past the theorem's bound, x goes round the overlap in four steps, for ever.
_CYCLE = Scene.model_validate(
    {
        "title": "Too large an ε: a cycle",
        "a": {"kind": "ellipse", "center": [0, 0], "semi_axes": [2, 0.8]},
        "b": {"kind": "ellipse", "center": [0.2, -0.3], "semi_axes": [2, 0.4], "angle_deg": 100},
        "start": [-2.2, -2.2],
        "epsilon": 2.2,
        "tolerance": 1e-3,
        "max_iterations": 40,
    }
)

PRESETS: dict[str, Scene] = {
    "opening": OPENING,
    **{name: experiment.runs[0].scene() for name, experiment in EXPERIMENTS.items()},
    "disjoint": _DISJOINT,
    "zigzag": _SQUARE.but(title="Square and disc: CondG zig-zags", inner="condg"),
    "active_set": _SQUARE,
    "spiral": Scene.model_validate(
        {
            "title": "Two lines and a spiral",
            "a": {"kind": "line", "normal": [0, 1], "offset": 0},
            "b": {"kind": "line", "normal": [-2, 5], "offset": 0},
            "start": [3, 1.5],
            "epsilon": 0,
            "tolerance": 1e-3,
        }
    ),
    "cycle": _CYCLE,
}
FIRST = PRESETS["E2"]  # the paper's first experiment
