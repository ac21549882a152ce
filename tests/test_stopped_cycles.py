"""The curve and the map stop a run that cycles, and never one that would have finished."""

import numpy as np
import pytest

import apdr
from apdr.content.examples import PRESETS
from apdr.solver.batch.cycling import CycleWatch
from apdr.solver.batch.many import solve_many_until_cycles
from apdr.studies.grids import random_starts
from tests.scenes import E1, E2, START, random_pair

LARGE = np.array([[1.5], [3], [5], [20]])


def compared(a, b, starts, **options):
    """The whole runs and the shortened ones, which must agree on every run that finishes."""
    whole = apdr.solve_many(a, b, starts, **options)
    short = solve_many_until_cycles(a, b, starts, **options)
    assert np.array_equal(short.finished, whole.finished)
    for name, values in vars(whole).items():
        assert np.array_equal(getattr(short, name)[whole.finished], values[whole.finished])
    return whole, short


def is_seen_to_cycle(x_at, iterations=600):
    watch = CycleWatch()
    for k in range(1, iterations):
        x = x_at(k)
        if watch.wants(k) and watch.observe(k, [np.array([x.real]), np.array([x.imag])] * 3).size:
            return True
    return False


def turn(k, period=5):
    return np.exp(2j * np.pi * (k % period) / period)


@pytest.mark.parametrize(
    ("x_at", "cycles"),
    [
        (turn, True),
        (lambda k: turn(k, 15), True),
        (lambda k: turn(k) + 0.9**k, True),
        (lambda k: 1j, True),
        (lambda k: turn(k) * (1 - 1e-5) ** k, False),
        (lambda k: turn(k) * 0.5**k, False),
        (lambda k: turn(k) + 2.0**-30 * k, False),
        (lambda k: turn(k) + 1e-9 * 1.02**k, False),
        (lambda k: 1 + 1e-9 / k, False),
    ],
    ids=["exact", "long", "attracting", "still", "spiral", "quick", "drift", "repelling", "creep"],
)
def test_what_counts_as_a_cycle(x_at, cycles):
    assert is_seen_to_cycle(x_at) == cycles


@pytest.mark.parametrize("looped", [False, True])
def test_a_cycle_is_stopped_early(looped):
    scene = PRESETS["cycle"]
    a, b = scene.a.build(), scene.b.build()
    options = {"epsilon": scene.epsilon, "max_iterations": 300}
    if looped:
        options["delta"] = lambda _: scene.epsilon  # a schedule is not vectorised
    whole, short = compared(a, b, [scene.start], **options)
    assert (whole.iterations, whole.finished) == (300, False)
    assert short.iterations < 100


def test_random_scenes_keep_their_answers():
    stopped = late = 0
    for seed in range(8):
        a, b = random_pair(np.random.default_rng(seed), ("ellipse", "ellipse", "line"))
        whole, short = compared(a, b, random_starts(a, b, 60), epsilon=LARGE, max_iterations=200)
        stopped += (short.iterations < whole.iterations).sum()
        late += (whole.finished & (whole.iterations > 50)).sum()
    assert min(stopped, late) > 0


@pytest.mark.parametrize("method", ["apdr", "ap_condg"])
def test_runs_that_go_one_at_a_time_keep_their_answers(method):
    for seed in range(5):
        a, b = random_pair(np.random.default_rng(seed), ("polygon", "ellipse"))
        starts = random_starts(a, b, 2)
        compared(a, b, starts, method=method, epsilon=LARGE[1::2], max_iterations=100)


@pytest.mark.parametrize("method", ["apdr", "ap_condg"])
def test_a_slow_spiral_that_repeats_its_directions_finishes(method):
    angle = 2 * np.pi / 40
    lines = apdr.AffineSet([[0, 1]], [0]), apdr.AffineSet([[-np.sin(angle), np.cos(angle)]], [0])
    whole, _ = compared(*lines, [START], method=method, epsilon=5, tolerance=1e-4)
    assert whole.finished.all()
    assert whole.iterations > 250


def test_a_plateau_finishes():
    options = {"tolerance": 1e-3, "first_inner_tolerance": 10}
    whole, _ = compared(E1, E2, [START], epsilon=[[0.12], [0.245], [0.3]], **options)
    assert whole.finished.all()
