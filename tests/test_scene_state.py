"""Python's copy of a canvas's scene: it trusts no message, and always has a drawable reply."""

import json

import numpy as np
import pytest
from hypothesis import given

from apdr.content.examples import FIRST, PRESETS
from apdr.plane.tangent import make_tangent
from apdr.session.jobs import InPlace
from apdr.session.scene_state import SceneState
from apdr.session.session import Session
from tests import twins
from tests.scenes import generators, line
from tests.test_scene_files import anything


def request(revision=0, scene=None, **more):
    fields = FIRST.model_dump(mode="json") | (scene or {})
    return {"seq": "s", "revision": revision, "scene": fields} | more


def reply_of(state, **options):
    return Session(state, InPlace(), **options).current().result()


def random_shape(random, scale=1.0):
    centre = scale * random.uniform(-2, 2, 2)
    axes = np.maximum(scale * random.uniform(0.1, 2, 2), 1e-9)
    corners = centre + scale * random.uniform(-1, 1, (random.integers(1, 7), 2))
    return [
        {"kind": "ellipse", "center": centre.tolist(), "semi_axes": axes.tolist(), "angle_deg": 20},
        {"kind": "half_space", "normal": random.uniform(0.3, 3, 2).tolist(), "offset": centre[0]},
        {"kind": "convex_hull", "points": corners.tolist()},
        line(random.uniform(-3, 3, 2).tolist(), centre[0]),
    ][random.integers(4)]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"max_iterations": 10**9}, "max_iterations: must be at most"),
        ({"max_oracle_calls": 10**9}, "max_oracle_calls: must be at most"),
        ({"start": [1e300, 0]}, "start[0]: must be at most"),
        ({"a": {"kind": "convex_hull", "points": [[0, 0]] * 100_000}}, "the limit is"),
    ],
)
def test_limits_hold_for_the_canvas_too(changes, message):
    state = SceneState(FIRST)
    state.receive(request(scene=changes))
    assert state.scene == FIRST
    assert message in reply_of(state)["error"]


@given(anything, generators)
def test_any_message_leaves_a_reply(value, random):
    state = SceneState(FIRST)
    key = random.choice(["seq", "revision", "scene", "pins", "closeup", "action"])
    state.receive(value)
    state.receive(request() | {key: value})
    assert json.loads(json.dumps(reply_of(state), allow_nan=False))["scene"]["title"] == FIRST.title


@given(generators)
def test_any_scene_has_a_reply_of_plain_finite_json(random):
    scale = 10 ** random.uniform(-9, 8)
    scene = {
        "a": random_shape(random, scale),
        "b": random_shape(random, scale),
        "start": (scale * random.uniform(-3, 3, 2)).tolist(),
        "epsilon": random.choice([0, 1e-300, 0.245, 1e6]),
        "max_iterations": 12,
        "max_inner_iterations": 30,
        "first_inner_tolerance": None,
        "tolerance": None,
    }
    inside = {"k": int(random.integers(1, 20)), "side": str(random.choice(["a", "b"]))}
    state = SceneState(FIRST)
    state.receive(request(scene=scene, closeup=inside, pins=[{"method": "ccrm"}], descent=True))
    reply = json.loads(json.dumps(reply_of(state), allow_nan=False))
    assert reply["error"] is None
    assert (np.diff(reply["report"]["closeup"]["window"], axis=0) > 0).all()


def test_a_late_request_does_not_undo_a_preset():
    state = SceneState(FIRST)
    state.load(PRESETS["H1"])
    state.receive(request(scene={"epsilon": 0.1}))
    assert state.scene == PRESETS["H1"]


def test_a_new_server_takes_the_browsers_scene():
    state = SceneState(FIRST)
    state.receive(request(revision=99, scene={"epsilon": 0.1}))
    assert (state.scene.epsilon, state.revision) == (0.1, 99)


@pytest.mark.parametrize(("height", "touching"), [(0.2, 1), (-0.2, -1), (5, 1), (-5, -1)])
def test_the_snap_takes_the_nearer_side_of_a_line(height, touching):
    disc = {"kind": "ellipse", "center": [0, 0], "semi_axes": [1, 1]}
    assert make_tangent(FIRST.but(a=disc, b=line((0, 2), 2 * height))).b.offset == 2 * touching
    moved = make_tangent(FIRST.but(a=line((0, 2)), b=disc | {"center": [3, height]}))
    assert moved.b.center == pytest.approx((3, touching))


def test_the_snap_brings_two_corners_together():
    a, b = ({"kind": "convex_hull", "points": [[x, y]]} for x, y in ((0.1, 0.7), (2.3, -1)))
    assert make_tangent(FIRST.but(a=a, b=b)).b.points[0] == pytest.approx((0.1, 0.7), abs=1e-14)


@pytest.mark.parametrize("seed", range(40))
def test_the_snap_makes_sets_tangent(seed):
    random = np.random.default_rng(seed)
    before = FIRST.but(a=random_shape(random), b=random_shape(random))
    scene = make_tangent(before)
    a, b = scene.a.build(), scene.b.build()
    assert scene.a == before.a
    assert twins.distance(a, b) < 1e-6
    assert scene.solve().verdict != "disjoint"
    # They do not overlap: some tiny move of B parts them.
    moves = 1e-4 * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
    fields = scene.b.model_dump(mode="json")

    def moved(by):
        if "offset" in fields:
            return fields | {"offset": fields["offset"] + by @ fields["normal"]}
        key = "center" if "center" in fields else "points"
        return fields | {key: np.add(fields[key], by).tolist()}

    assert max(twins.distance(a, scene.but(b=moved(by)).b.build()) for by in moves) > 3e-5
