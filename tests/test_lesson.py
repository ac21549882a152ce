"""Every claim in the lesson, held to the scene beside it."""

from itertools import pairwise

import numpy as np
import pytest

from apdr.content.examples import PRESETS
from apdr.lessons.reader import read_lesson
from apdr.lessons.shelf import shelf
from apdr.session.report import RunQuery, run_report
from apdr.solver import theorem
from apdr.solver.result import cycle_length
from tests import twins
from tests.scenes import nudged

LESSON = read_lesson(shelf()["apdr"])
FIGURES = {stop.name: stop.figure for stop in LESSON.stops}


def first_projection(slug, **changes):
    return run_report(RunQuery(FIGURES[slug].scene.but(**changes), inside=(1, "a")))["closeup"]


def area(outline):
    x, y = np.transpose(outline)
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


def test_reflect():
    scene = FIGURES["reflect"].scene
    run = scene.solve()
    first = 2 * run.a.project(run.x[0]) - run.x[0]
    assert run.x[1] == pytest.approx((run.x[0] + 2 * run.b.project(first) - first) / 2)
    assert run.oracle_calls == 0
    assert scene.but(start=run.point.tolist()).solve().gaps.tolist() == [0]


def test_shadow():
    scene = FIGURES["shadow"].scene
    x, y = scene.start
    runs = [scene.but(start=(x + right, y)).solve() for right in (0, 0.9, 1.8)]
    limit = scene.but(tolerance=1e-9).solve()
    touching, normal = limit.y_a[-1], limit.x[-1] - limit.y_a[-1]
    assert twins.distance(limit.a, limit.b) < 1e-6
    assert normal @ (limit.b.lmo(normal) - limit.a.lmo(-normal)) == pytest.approx(0, abs=1e-8)
    assert runs[0].verdict == "near"
    for run in runs:
        assert not run.a.contains(run.x[-1])
        assert not run.b.contains(run.x[-1])
        assert run.y_a[-1] == pytest.approx(touching, abs=2e-3)
        assert np.linalg.det([normal, run.x[-1] - touching]) == pytest.approx(0, abs=1e-2)
    assert all(np.linalg.norm(p.x[-1] - q.x[-1]) > 0.1 for p, q in pairwise(runs))


def test_oracle():
    seen, a = first_projection("oracle"), FIGURES["oracle"].scene.a.build()
    w, z = np.array(seen["steps"]["w"]), np.array(seen["steps"]["z"])
    assert len(w) >= 4
    assert (np.diff([seen["window"][0], seen["u"], seen["window"][1]], axis=0) > 0).all()
    assert all(map(a.contains, [*w, *z]))
    assert not any(map(a.contains, a.center + 1.0001 * (z - a.center)))
    assert (np.diff(np.linalg.norm(w - seen["u"], axis=1)) < 0).all()


def test_epsilon():
    tight, shown, loose = (first_projection("epsilon", epsilon=e) for e in (0.01, 0.2, 1))
    assert 10 * area(tight["regions"][0]) < area(shown["regions"][0]) < area(loose["regions"][0])
    assert shown["radius"] == pytest.approx(np.sqrt(2 * 0.2) * shown["lastGap"])
    assert tight["steps"]["calls"] >= 3
    assert loose["steps"]["w"] == [loose["y"]]


def test_descent():
    scene = FIGURES["descent"].scene
    inexact, exact = (
        run_report(RunQuery(s, descent=True))["descent"] for s in (scene, scene.but(epsilon=0))
    )
    assert theorem.coverage(scene.solve(), scene.epsilon, None).status == "yes"
    assert np.diff(inexact["plain"]).max() > 1
    assert np.diff(inexact["quantity"]).max() < 0
    assert exact["quantity"] == exact["plain"] == sorted(exact["plain"], reverse=True)


@pytest.mark.parametrize("seed", [None, *range(10)])
def test_bound(seed):
    figure = FIGURES["bound"]
    scene = figure.scene if seed is None else nudged(figure.scene, seed)
    run = scene.solve()
    assert (scene.epsilon, cycle_length(run), theorem.epsilon_bound(run.a, run.b)) == (2.2, 4, 0.25)
    assert not any(run.a.contains(x) and run.b.contains(x) for x in run.x)
    around = np.unwrap(np.angle((run.x[-5:] - run.b.center) @ [1, 1j]))
    assert run.a.contains(run.b.center)
    assert abs(around[-1] - around[0]) == pytest.approx(2 * np.pi)
    stands_a, stands_b = (~np.diff(y, axis=0).any(axis=1) for y in (run.y_a, run.y_b))
    assert (stands_a != stands_b).all()
    quantity = run_report(RunQuery(scene, descent=True))["descent"]["quantity"]
    assert quantity[-4:] == pytest.approx(quantity[-8:-4])
    assert np.diff(quantity[-5:]).max() > 1
    assert scene.but(epsilon=1.6).solve().iterations == 5


def test_the_slider_of_bound_crosses_the_failure_once():
    figure = FIGURES["bound"]
    least, greatest, step = figure.slider
    for epsilon in np.arange(least, greatest + step / 2, step):
        run = figure.scene.but(epsilon=epsilon).solve()
        assert run.finished == (epsilon < 1.68)
        assert run.finished or cycle_length(run) == 4


@pytest.mark.parametrize("part", ["a", "b", "start"])
def test_the_cycle_survives_a_small_drag(part):
    """Of up to 0.2, which is about 20 pixels on a laptop."""
    scene, random, cycles = PRESETS["cycle"], np.random.default_rng(0), 0
    assert FIGURES["bound"].scene.but(title=scene.title) == scene
    for angle, length in random.uniform(0, (2 * np.pi, 0.2), (60, 2)):
        by = length * np.array([np.cos(angle), np.sin(angle)])
        if part == "start":
            dragged = (scene.start + by).tolist()
        else:
            shape = getattr(scene, part)
            dragged = dict(shape) | {"center": (shape.center + by).tolist()}
        run = scene.but(**{part: dragged}).solve()
        cycles += run.verdict == "undecided" and cycle_length(run) == 4
    assert cycles >= 58


def test_disjoint():
    scene = FIGURES["disjoint"].scene
    run = scene.solve()
    assert run.verdict == "disjoint"
    assert run.gaps[-1] == pytest.approx(twins.distance(run.a, run.b), rel=0.01)
    assert scene.but(b=dict(scene.b) | {"center": (0, 0)}).solve().verdict == "intersect"
    assert 38 <= (np.abs(PRESETS["E2"].solve().gaps - 0.049) < 0.001).sum() <= 45


def test_zigzag():
    shown, tight = first_projection("zigzag"), first_projection("zigzag", epsilon=0.005)
    corners = shown["steps"]["z"]
    assert FIGURES["zigzag"].scene.epsilon == 0.015
    assert all(p != q for p, q in pairwise(corners))
    assert {tuple(z) for z in corners} == {(2, 0), (2, 2)}
    steps = np.linalg.norm(np.diff(tight["steps"]["w"], axis=0), axis=1)
    assert (np.diff(steps) < 0).all()
    assert tight["steps"]["calls"] > 3 * shown["steps"]["calls"]
    assert tight["rival"]["calls"] == shown["rival"]["calls"] < shown["steps"]["calls"]
    assert tight["rival"]["w"][-1] == pytest.approx(tight["exact"])


@pytest.mark.parametrize("seed", [None, *range(20)])
def test_pays(seed):
    """The violet run amplifies rounding error: it takes from 8 to 16 times ApDR's calls.

    So the claims must hold for the scene as given, and for copies that differ only by rounding.
    """
    figure = FIGURES["pays"]
    scene = figure.scene if seed is None else nudged(figure.scene, seed)
    ours, theirs = scene.solve(), scene.but(method=figure.view["compare"]).solve()
    assert "over five times ApDR's calls" in LESSON.text
    assert theirs.oracle_calls > 5 * ours.oracle_calls
    assert (ours.verdict, theirs.verdict) == ("intersect", "near")
    wide = scene.but(b=scene.b.model_dump() | {"center": (0.3, 0)})
    assert wide.but(method=figure.view["compare"]).solve().iterations < wide.solve().iterations < 8
