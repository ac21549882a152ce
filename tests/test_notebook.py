"""What `apdr.playground` makes of its arguments."""

import json

import numpy as np
import pytest
from scipy.sparse import csr_array

import apdr
from apdr.content.examples import OPENING


@pytest.mark.parametrize(
    "s",
    [
        apdr.Ellipse((1, 2), (2, 0.5), 30),
        apdr.Ball((1e6, 2), 3),
        apdr.Ellipsoid((1, 2), [[4, -1.5], [-1.5, 1]]),
        apdr.HalfSpace((3, -4), 7),
        apdr.HalfSpace((3e20, -4e20), 7e20),
        apdr.AffineSet([[3, -4]], [7]),
        apdr.AffineSet([[3e70, -4e70]], [7e70]),
        apdr.AffineSet(csr_array([[0, 0], [3, -4], [-6, 8]]), [0, 7, -14]),
        apdr.ConvexHull([[0, 0], [2, 1], [1, 3]]),
        apdr.Box(0, [1, 2]),
    ],
    ids=lambda s: type(s).__name__,
)
def test_a_set_comes_back_as_it_went_in(s):
    canvas = apdr.playground(b=s)
    for point in np.random.default_rng(0).normal(0, 9, (20, 2)):
        assert canvas.b.project(point) == pytest.approx(s.project(point), abs=1e-8)


def test_the_defaults():
    assert apdr.playground().result.message == OPENING.solve().message
    a, b = apdr.Ball((0, 0), 1), apdr.Ball((1.9, 0), 1)
    canvas = apdr.playground(a, b, np.array([1, 3]))
    assert (canvas.start.tolist(), canvas.epsilon) == ([1, 3], 0.245)
    assert canvas.result.iterations == apdr.solve(a, b, (1, 3)).iterations


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"a": apdr.Ball(np.zeros(3), 1)}, "the canvas is a plane"),
        ({"b": apdr.Box([0, 0], np.inf)}, "b must be an Ellipse"),
        ({"b": apdr.AffineSet([[1, 1e-20], [1, 2e-20]], [0, 0])}, "b is one point"),
        ({"a": [[0, 0], [1, 1]]}, "not list"),
        ({"start": (1, 2, 3)}, "start"),
        ({"a": apdr.ConvexHull(np.ones((201, 2)))}, "200"),
    ],
)
def test_what_cannot_be_drawn_is_named(arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        apdr.playground(**arguments)


def test_a_pinned_run_is_answered_and_leaves_the_result_alone():
    canvas = apdr.playground()
    request = {"seq": "1", "revision": 0, "scene": OPENING.brief(), "pins": [{"epsilon": 0.6}]}
    canvas._receive(canvas, {"request": request}, [])
    (pinned,) = json.loads(canvas._reply)["report"]["pinned"]
    assert pinned["cost"].startswith(f"{OPENING.but(epsilon=0.6).solve().iterations} iterations")
    assert canvas.result.message == OPENING.solve().message
