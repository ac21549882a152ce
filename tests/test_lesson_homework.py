"""Every answer and claim in the homework sheet, held to a closed form or to the solver."""

import numpy as np
import pytest

from apdr.lessons.goals import is_met
from apdr.lessons.reader import read_lesson
from apdr.lessons.shelf import shelf
from apdr.solver import theorem
from tests.scenes import line, nudged

SHEET = read_lesson(shelf()["homework"])
FIGURES = {stop.name: stop.figure for stop in SHEET.stops}
QUESTIONS = {question.id: question for question in SHEET.questions}
THETA = np.arctan(1 / 2)


def ticked(name):
    return next(choice.text for choice in QUESTIONS[name].choices if choice.is_right)


def meets(name, scene):
    return is_met(QUESTIONS[name].goal, scene, scene.solve())


def slider_values(figure):
    least, greatest, step = figure.slider
    return np.arange(least, greatest + step / 2, step).round(6).tolist()


def test_it_has_every_kind_of_question():
    assert SHEET.title == "From alternating projections to ApDR"
    assert {q.kind for q in SHEET.questions} == {"choice", "number", "goal", "text"}
    assert any(q.is_prediction for q in SHEET.questions)
    assert all(q.explanation for q in SHEET.questions)


def test_path_and_rate():
    scene = FIGURES["alternating"].scene
    assert FIGURES["iteration"].scene == FIGURES["angle"].scene == scene
    run = scene.solve()
    assert "zig-zag" in ticked("path")
    assert run.y_a == pytest.approx(run.x * [1, 0])
    assert (run.y_b - run.y_a) @ [2, 1] == pytest.approx(0, abs=1e-12)
    assert run.x[:, 1] / run.x[:, 0] == pytest.approx(np.tan(THETA))
    distances = np.hypot(*run.x.T)
    assert distances[1:] / distances[:-1] == pytest.approx(QUESTIONS["rate"].number.value)
    assert QUESTIONS["rate"].number.value == pytest.approx(np.cos(THETA) ** 2)


@pytest.mark.parametrize("degrees", [27, 45, *range(55, 126, 5), 135])
def test_faster(degrees):
    angle = np.radians(degrees)
    scene = FIGURES["angle"].scene.but(b=line((-np.sin(angle), np.cos(angle))))
    assert meets("faster", scene) == (55 <= degrees <= 125)


def test_race():
    scene = FIGURES["spiral"].scene
    assert scene.but(method="ap") == FIGURES["alternating"].scene
    run = scene.solve()
    points = run.x @ [1, 1j]
    assert points[1:] / points[:-1] == pytest.approx(np.cos(THETA) * np.exp(1j * THETA))
    assert "twice" in ticked("race")
    assert run.iterations / scene.but(method="ap").solve().iterations == pytest.approx(2, abs=0.1)


def test_thin():
    figure = FIGURES["overlap"]
    ours, theirs = figure.scene.solve(), figure.scene.but(method=figure.view["compare"]).solve()
    assert ticked("thin") == "Douglas–Rachford alone"
    assert (ours.method, ours.verdict, theirs.verdict) == ("dr", "intersect", "near")
    assert not any(map(theirs.b.contains, theirs.y_a))
    assert not any(map(theirs.a.contains, theirs.y_b))
    assert theirs.iterations > 3 * ours.iterations


@pytest.mark.parametrize("seed", range(3))
def test_cheap_and_why(seed):
    scene = nudged(FIGURES["cost"].scene, seed)
    met = [e for e in slider_values(FIGURES["cost"]) if meets("cheap", scene.but(epsilon=e))]
    assert met == [hundredths / 100 for hundredths in range(13, 25)]
    tight, loose = scene.solve(), scene.but(epsilon=0.24).solve()
    assert (scene.epsilon, theorem.epsilon_bound(tight.a, tight.b)) == (0.05, 0.25)
    assert loose.iterations > tight.iterations
    share = (loose.oracle_calls / loose.iterations) / (tight.oracle_calls / tight.iterations)
    assert share == pytest.approx(0.5, abs=0.07)


@pytest.mark.parametrize("seed", range(3))
def test_cycle(seed):
    for epsilon in slider_values(FIGURES["range"]):
        scene = nudged(FIGURES["range"].scene, seed).but(epsilon=epsilon)
        assert meets("cycle", scene) == (epsilon >= 1.7) != scene.solve().finished
