"""All that a scene can ask is answered with NumPy and pydantic alone, as in a browser."""

import base64
import itertools
import json
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import apdr
from apdr.content.examples import OPENING, PRESETS
from apdr.lessons.reader import read_lesson
from apdr.lessons.shelf import shelf
from apdr.plane.tangent import make_tangent
from apdr.scene import limits
from apdr.scene.model import Scene
from apdr.session.exports import EXPORTS
from apdr.session.jobs import InPlace
from apdr.session.scene_state import SceneState
from apdr.session.session import Session
from apdr.solver.methods.catalogue import METHODS
from apdr.studies.scene_costs import grid_of_starts, map_part, sweep_part

ABSENT = [
    *("scipy", "matplotlib", "psutil", "loky", "plotly", "streamlit", "pandas", "PIL"),
    *("clarabel", "pyarrow"),
]
TURNS = np.linspace(0, 2 * np.pi, limits.CORNERS, endpoint=False)


def hull(points):
    return {"kind": "convex_hull", "points": np.array(points, float).tolist()}


def shapes(side, x):
    """Sets that reach to (x, 0) from the left if `side` is 1, and from the right if it is -1."""
    circle = np.column_stack((np.cos(TURNS) - side + x, np.sin(TURNS)))
    return {
        "ellipse": {"kind": "ellipse", "center": [x - 2 * side, 0], "semi_axes": [2, 0.7]},
        "half-plane": {"kind": "half_space", "normal": [side, 0], "offset": side * x},
        "line": {"kind": "line", "normal": [3, 0], "offset": 3 * x},
        "polygon": hull([[x, -0.5], [x, 0.7], [x - side, 1], [x - 2 * side, 0], [x - side, 0]]),
        "most corners": hull(circle),
        "segment": hull([[x, 0], [x - side, 0.5], [x - 2 * side, 1]]),
        "point": hull([[x, 0], [x, 0]]),
    }


def pairs(gap):
    """A scene for each pair of kinds, whose sets are this far apart."""
    for (kind_a, a), (kind_b, b) in itertools.product(
        shapes(1, 0).items(), shapes(-1, gap).items()
    ):
        yield f"{kind_a} and {kind_b}", Scene(a=a, b=b, start=(-1, 1.5), max_iterations=20)


def nearly_parallel():
    """Lines and edges that cross far away, or whose normals differ only in a tiny entry."""
    normals = [([1, 1], [1, 1 + 1e-15]), ([1, 1], [1, 1 + 1e-9]), ([1, 1e-20], [1, 2e-20])]
    normals += [([0.1, 0.3], [1, 3]), ([1, 0], [1, 1e-100])]
    for (normal_a, normal_b), kinds, offset in itertools.product(
        normals, itertools.product(("line", "half_space"), repeat=2), (1 + 1e-12, 2)
    ):
        a = {"kind": kinds[0], "normal": normal_a, "offset": normal_a[0]}
        b = {"kind": kinds[1], "normal": [-n for n in normal_b], "offset": -offset * normal_b[0]}
        yield Scene(a=a, b=b, start=(0, 1))


def outcome(result):
    return [result.verdict, result.iterations, result.oracle_calls, *result.distance]


def runs():
    stops = [stop for data in shelf().values() for stop in read_lesson(data).stops]
    scenes = [*PRESETS.values(), *(stop.figure.scene for stop in stops if stop.figure)]
    for gap, method in zip(itertools.cycle((0.5, -0.3, 0)), METHODS):
        scenes += [scene.but(method=method) for _, scene in pairs(gap)]
    return [outcome(scene.solve()) for scene in scenes]


def ask(message):
    return Session(SceneState(OPENING), InPlace()).handle(message).result()


def run(scene, **more):
    request = {"seq": "1", "revision": 0, "scene": scene.brief(), "descent": True}
    return {"request": request | more}


def reports():
    scenes = [scene for _, scene in pairs(-0.3)]
    queries = zip(scenes, itertools.cycle([(0, "a"), (1, "a"), (2, "b")]))
    return [
        ask(run(scene, closeup={"k": k, "side": side}))["report"] for scene, (k, side) in queries
    ]


def messages():
    """Every other kind that a session answers. Of the exports, a picture needs Matplotlib."""
    pins, grid = [{"method": "ccrm"}], {"window": [[-2, -2], [2, 2]], "columns": 2, "rows": 2}
    small = OPENING.but(max_iterations=3)
    actions = [{"example": name} for name in PRESETS]
    actions += [{"tangent": True}, {"open": base64.b64encode(small.to_json().encode()).decode()}]
    replies = [ask(run(small, pins=pins, action=action)) for action in actions]
    assert all(reply["revision"] > 0 and reply["error"] is None for reply in replies)
    part = {
        "id": "1",
        "scene": small.brief(),
        "offset": 0,
        "pins": pins,
        "map": "iterations",
    } | grid
    parts = {kind: ask({"study": part | {"kind": kind}})["study"] for kind in ("curve", "map")}
    parts |= {kind: ask({"file": part | {"extension": kind}})["file"] for kind in EXPORTS}
    return {kind: reply.get("cause", reply["status"]) for kind, reply in parts.items()}


def studies():
    starts = grid_of_starts(np.array([[-2, -2], [2, 2]]), 1, 1)
    scenes = [scene.but(max_iterations=3) for name, scene in pairs(-0.3) if name.startswith("line")]
    return [
        [sweep_part(scene, 1)["oracle_calls"].tolist(), map_part(scene, starts).tolist()]
        for scene in scenes
    ]


def measured(scene):
    return outcome(apdr.distance(scene.a.build(), scene.b.build()))


def answers():
    """As JSON. `distance` begins with `decide`."""
    return json.dumps(
        {
            "runs": runs(),
            "reports": reports(),
            "messages": messages(),
            "studies": studies(),
            "apart": {name: measured(scene) for name, scene in pairs(0.5)},
            "snapped": {name: measured(make_tangent(scene)) for name, scene in pairs(0.5)},
            "nearly parallel": [measured(scene) for scene in nearly_parallel()],
        }
    )


@pytest.fixture(scope="module")
def alone():
    """The `answers` of a process in which the other packages cannot be imported."""
    code = f"""
import sys
sys.modules.update(dict.fromkeys({ABSENT}))
from tests.test_numpy_alone import answers
print(answers())
"""
    done = subprocess.run(
        [sys.executable, "-c", code],
        cwd=Path(__file__).parents[1],
        capture_output=True,
        text=True,
        timeout=200,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_numpy_alone_gives_the_same_runs_and_the_right_distances(alone):
    """One test, so that the process is started once however the tests are shared out."""
    assert alone["runs"] == runs()
    for kind, outcome in alone["messages"].items():
        is_picture = kind in ("svg", "png", "gif")
        assert outcome == ("it needs matplotlib, which is not installed" if is_picture else "done")
    for name, (verdict, _, _, lower, upper) in alone["apart"].items():
        assert verdict == "disjoint", name
        assert lower <= 0.5 <= upper, name
        assert math.isclose(lower, upper, rel_tol=1e-9), name
    for name, (*_, upper) in alone["snapped"].items():
        assert upper < 1e-7, name
