"""A run that repeats itself says so, and no other run does."""

import json
from functools import partial

import numpy as np
import pytest

import apdr
from apdr.content.examples import PRESETS
from apdr.solver.result import cycle_length
from tests.scenes import DISC, E1, E2, E3, START

SCENE = PRESETS["cycle"]
A, B = SCENE.a.build(), SCENE.b.build()
cycling = partial(apdr.solve, A, B, SCENE.start, epsilon=SCENE.epsilon)


def period_of_trace(run, accuracy):
    """By brute force: the least shift under which the last third of the trace is unchanged."""
    rows = np.hstack((run.x, run.y_a, run.y_b))[-(run.iterations // 3) :]
    for shift in range(1, len(rows) // 2):
        if np.abs(rows[shift:] - rows[:-shift]).max() < accuracy * run.gaps[-1]:
            return shift
    return None


@pytest.mark.parametrize("trace", [True, False])
@pytest.mark.parametrize(
    "limit",
    [
        {},
        {"max_iterations": 25},
        {"max_oracle_calls": 80},
        {"callback": lambda p: p.iteration > 30},
    ],
)
def test_the_message_names_the_cycle_however_the_run_is_ended(trace, limit):
    run = cycling(trace=trace, **limit)
    assert run.verdict == "undecided"
    assert run.message.endswith("The run repeats a cycle of 4 iterations. Lower ε to end it.")
    assert [name for name in json.loads(json.dumps(run.to_dict())) if "cycle" in name] == []


@pytest.mark.parametrize(("scale", "shift"), [(1e-30, 0), (1e30, 0), (1, 1e9), (1e-6, -1e3)])
def test_at_any_scale_and_far_from_the_origin(scale, shift):
    a, b = (
        apdr.Ellipse(scale * s.center + shift, np.multiply(scale, s.semi_axes), s.angle_deg)
        for s in (A, B)
    )
    start = np.multiply(scale, SCENE.start) + shift
    assert cycle_length(apdr.solve(a, b, start, epsilon=2.2, max_iterations=60)) == 4


def test_among_matrices_with_sets_of_ones_own():
    plane = np.linalg.qr(np.random.default_rng(0).standard_normal((30, 2)))[0]

    def lift(point):
        return (plane @ point).reshape(5, 6)

    def lifted(s):
        return apdr.CustomSet(
            lift(s.center),
            lmo=lambda d: lift(s.lmo(d.ravel() @ plane)),
            contains=lambda u: s.contains(u.ravel() @ plane),
        )

    run = apdr.solve(lifted(A), lifted(B), lift(SCENE.start), epsilon=2.2, trace=False)
    assert cycle_length(run) == 4


def test_the_advice_names_only_what_can_be_lowered():
    assert "Lower ε and δ to" in cycling(delta=2.3).message
    assert "Lower ε to" in cycling(epsilon=lambda k: 2.2).message
    # Exact DR cycles on a set that is not convex, where ε plays no part.
    points = np.array([[0.0, 0.0], [7.5, 0.5], [7.0, -0.5]])
    nearest = apdr.CustomSet(
        points[0], project=lambda u: points[np.linalg.norm(points - u, axis=1).argmin()]
    )
    run = apdr.solve(apdr.AffineSet([[0, 1]], [0]), nearest, (7, 0), "dr", epsilon=3)
    assert cycle_length(run) == period_of_trace(run, 1e-9) > 1
    assert "ε" not in run.message


def test_a_cycle_that_the_run_has_left_is_not_reported():
    run = cycling(epsilon=lambda k: 2.2 if k < 50 else 1e6, max_iterations=56)
    assert not run.finished
    assert "cycle" not in run.message


@pytest.mark.parametrize("steps_in_a_turn", [5, 12, 60, 300, 1e6])
def test_a_spiral_is_no_cycle(steps_in_a_turn):
    angle = 2 * np.pi / steps_in_a_turn
    lines = [apdr.AffineSet([[np.sin(t), -np.cos(t)]], [0]) for t in (0, angle)]
    assert "cycle" not in apdr.solve(*lines, (1, 1), "dr", tolerance=0, max_iterations=2000).message


@pytest.mark.parametrize("rate", [1e-2, 1e-4, 1e-8])
def test_a_slowly_shrinking_oscillation_is_no_cycle(rate):
    """This `project` makes x change sign at each step, and shrink by the rate."""
    a = apdr.CustomSet(np.zeros(2), project=lambda u: u)
    b = apdr.CustomSet(np.zeros(2), project=lambda u: (rate - 1) * u)
    assert "cycle" not in apdr.solve(a, b, (1, 1), "dr", tolerance=0).message


@pytest.mark.parametrize("method", ["apdr", "dr", "ap", "ap_condg", "alm", "ccrm"])
@pytest.mark.parametrize("b", [E2, E3], ids=["overlapping", "touching"])
def test_a_crawl_or_a_stall_at_rounding_is_no_cycle(method, b):
    run = apdr.solve(E1, b, START, method, tolerance=0, max_iterations=300, max_inner_iterations=30)
    assert "cycle" not in run.message


@pytest.mark.parametrize("method", ["apdr", "ap_condg"])
@pytest.mark.parametrize("epsilon", [3, 20, 1e6])
def test_drifting_and_standing_still_are_no_cycles(method, epsilon):
    apart = apdr.Ellipse((2.001, 0.1), (1, 3), 2)
    run = apdr.solve(DISC, apart, (0, 4), method, epsilon=epsilon, max_iterations=300)
    assert "cycle" not in run.message


def test_random_runs_agree_with_a_search_of_longer_traces():
    random, found, approached = np.random.default_rng(0), 0, 0
    for _ in range(60):
        shapes = [m @ m.T / 3 + 0.05 * np.eye(3) for m in random.standard_normal((2, 3, 3))]
        a, b = (apdr.Ellipsoid(random.uniform(-0.3, 0.3, 3), shape) for shape in shapes)
        run = partial(apdr.solve, a, b, random.uniform(-3, 3, 3), epsilon=4)
        short = run(max_iterations=400, trace=False)
        if short.finished:
            assert cycle_length(short) is None
        elif length := cycle_length(short):
            assert length == period_of_trace(run(max_iterations=1500), 1e-5)
            found += 1
            approached += period_of_trace(run(max_iterations=400), 1e-12) is None
    assert found >= 3
    assert approached >= 1
