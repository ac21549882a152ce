"""The driver: its arguments, its bounds and its counts."""

import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import apdr
from tests.scenes import DISC, E1, E2, E3, H1, START

SQUARES = [apdr.Box((0, 0), (2, 2)), apdr.ConvexHull([[0, 0], [2, 0], [2, 2], [0, 2]])]
BESIDE = apdr.Ellipse((3, 0.7), (1, 1))


def test_integer_start_is_left_alone():
    start = np.array([-1, 1])
    result = apdr.solve(E1, E2, start)
    assert_array_equal(result.x, apdr.solve(E1, E2, (-1.0, 1.0)).x)
    assert start.tolist() == result.x[0].tolist() == [-1, 1]
    assert result.x.shape == result.y_a.shape == result.y_b.shape == (len(result.gaps), 2)


@pytest.mark.parametrize("scale", [2.0**-13, 2.0**20])
@pytest.mark.parametrize("b", [E2, E3])
@pytest.mark.parametrize("method", ["apdr", "dr"])
def test_units_do_not_change_the_answer(scale, b, method):
    sets = [apdr.Ellipse(scale * s.center, scale * s.semi_axes, s.angle_deg) for s in (E1, b)]
    scaled, plain = (
        apdr.solve(*sets, scale * np.array(START), method),
        apdr.solve(E1, b, START, method),
    )
    assert (scaled.verdict, scaled.iterations) == (plain.verdict, plain.iterations)


@pytest.mark.parametrize("b", [E1, apdr.Ellipse((0, 0), (1, 0.5), 20), apdr.HalfSpace((1, 0), 0)])
def test_first_inner_tolerance_of_zero(b):
    result = apdr.solve(E1, b, (3, 2))
    assert (result.verdict, result.converged) == ("intersect", True)
    assert result.oracle_calls < 100


def test_tolerance_below_rounding_ends_and_says_so():
    result = apdr.solve(E1, E3, START, tolerance=1e-14)
    assert result.verdict != "disjoint"
    assert result.oracle_calls < 10_000
    assert result.inner_cut_short > 0
    assert "cut short" in result.message


def test_epsilon_far_past_the_theorem_stops_at_the_budget():
    result = apdr.solve(E1, E2, START, epsilon=20, max_iterations=5000)
    assert (result.iterations, result.converged, result.finished) == (5000, False, False)
    assert "budget ran out" in result.message


def test_epsilon_of_zero_is_exact_dr():
    result = apdr.solve(E1, E2, START, epsilon=0, first_inner_tolerance=10)
    assert_array_equal(result.x, apdr.solve(E1, E2, START, "dr").x)
    assert (result.oracle_calls, result.exact_projections) == (0, 2 * result.iterations)


def test_epsilon_and_delta_are_separate():
    result = apdr.solve(E1, E2, START, epsilon=0.2, delta=0)
    reflected = 2 * result.y_a - result.x
    assert_array_equal(result.y_b, [E2.project(point) for point in reflected])
    assert not np.allclose(result.y_a, [E1.project(point) for point in result.x])


def test_a_schedule_is_asked_for_each_k():
    asked = []
    result = apdr.solve(E1, H1, START, epsilon=lambda k: asked.append(k) or 0.1)
    assert asked == list(range(1, result.iterations + 1))
    assert_array_equal(result.x, apdr.solve(E1, H1, START, epsilon=0.1).x)


def test_stop_at_proof():
    result = apdr.solve(E1, E2, START, stop_at_proof=True)
    assert result.iterations == apdr.solve(E1, E2, START).first_common_iteration
    assert (result.verdict, result.converged) == ("intersect", False)


@pytest.mark.parametrize("square", SQUARES)
def test_the_active_set_cures_the_zigzag(square):
    cured = apdr.solve(square, BESIDE, (-1, 3), tolerance=1e-3)
    plain = apdr.solve(square, BESIDE, (-1, 3), tolerance=1e-3, inner="condg")
    assert (cured.converged, cured.inner_cut_short) == (True, 0)
    assert cured.oracle_calls <= 300 < 10_000 < plain.oracle_calls
    assert plain.inner_cut_short > 0


def test_oracle_budget():
    result = apdr.solve(E1, E2, START, max_oracle_calls=20)
    assert result.stopped_by == "max_oracle_calls"
    assert apdr.solve(E1, E2, START, max_iterations=result.iterations - 1).oracle_calls < 20


def test_callback_reports_and_stops():
    seen = []
    result = apdr.solve(E1, E2, START, callback=lambda p: seen.append(p) or p.iteration == 5)
    assert [p.gap for p in seen] == result.gaps.tolist()
    assert (result.iterations, result.stopped_by) == (5, "callback")
    assert seen[-1].oracle_calls == result.oracle_calls


def test_a_run_can_be_watched_with_no_trace():
    a, b, seen = apdr.NuclearBall((3, 2)), apdr.Ball(np.ones((3, 2)), 1.5), []
    apdr.solve(a, b, np.eye(3, 2), trace=False, callback=seen.append)
    whole = apdr.solve(a, b, np.eye(3, 2))
    assert whole.iterations > 2
    for name in ("x", "y_a", "y_b"):
        assert_array_equal([getattr(p, name) for p in seen], getattr(whole, name))
        with pytest.raises(ValueError, match="read-only"):
            getattr(seen[0], name)[0] = 0


def test_memory_does_not_grow_without_a_trace():
    def peak(iterations):
        tracemalloc.start()
        result = apdr.solve(E1, E2, START, epsilon=20, max_iterations=iterations, trace=False)
        highest = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert (result.iterations, result.x.shape) == (iterations, (1, 2))
        return highest

    assert peak(2000) < peak(100) + 2000


@pytest.mark.parametrize("inner", ["auto", "condg"])
def test_matrix_completion(inner):
    random = np.random.default_rng(0)
    truth = np.outer(random.standard_normal(50), random.standard_normal(45))
    known = apdr.KnownEntries(truth, random.random(truth.shape) < 0.6)
    ball = apdr.NuclearBall(truth.shape, np.linalg.norm(truth, "nuc"))
    result = apdr.solve(ball, known, known.values, epsilon=0.49, tolerance=1e-2, inner=inner)
    assert np.linalg.norm(result.y_a[-1] - truth) < 1e-2 * np.linalg.norm(truth)
    assert result.exact_projections == result.iterations  # all of them onto the known entries


def test_high_rank_projections_are_handed_to_the_full_svd():
    matrix = np.random.default_rng(0).standard_normal((50, 50))
    ball = apdr.NuclearBall(matrix.shape, 0.9 * np.linalg.norm(matrix, "nuc"))
    result = apdr.solve(ball, apdr.Ball(matrix), matrix, epsilon=1e-6, max_iterations=1)
    assert (result.exact_projections, result.inner_cut_short) == (1, 0)
    assert_array_equal(result.y_a[0], ball.project(matrix))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"start": (0, np.nan)}, "start must be finite"),
        ({"start": (0, 0, 0)}, "start must have shape"),
        ({"b": apdr.Ball((0, 0, 0))}, "a and b must have the same dimension"),
        ({"epsilon": -0.1}, "epsilon must be at least 0"),
        ({"epsilon": np.nan}, "epsilon must be finite"),
        ({"delta": "small"}, "delta must be a number"),
        ({"delta": lambda k: 1.5 - k}, r"delta\(2\) must be at least 0"),
        ({"tolerance": -1}, "tolerance must be at least 0"),
        ({"max_iterations": 0}, "max_iterations must be a whole number"),
        ({"method": "newton"}, "method must be one of 'apdr', 'dr'"),
        ({"inner": "away"}, "inner must be one of"),
    ],
)
def test_errors_name_the_argument(arguments, message):
    with pytest.raises(ValueError, match=message):
        apdr.solve(**({"a": E1, "b": E2, "start": START} | arguments))


def test_something_that_is_no_set():
    with pytest.raises(TypeError, match=r"b must be one of apdr's sets.*CustomSet"):
        apdr.solve(DISC, [[0, 0]], START)


@pytest.mark.parametrize(
    ("modules", "heavy"),
    [
        ("apdr", {"streamlit", "plotly", "scipy", "pydantic", "matplotlib"}),
        (
            "apdr.cli, apdr.lessons.reader, apdr.solver.closeup, apdr.plane.region",
            {"streamlit", "plotly"},
        ),
        (
            "apdr.figures.animation, apdr.studies.charts.plotly_maps, apdr.figures.picture",
            {"streamlit"},
        ),
    ],
)
def test_imports_stay_light(modules, heavy):
    code = f"import sys, {modules}; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], check=True, capture_output=True, text=True
    )
    assert "apdr" in loaded.stdout.split()
    assert not heavy & set(loaded.stdout.split())


@pytest.mark.parametrize("shift", [0, 1e6])
@pytest.mark.parametrize("start", [(0, 0), (-1, -1), (3, 1)])
@pytest.mark.parametrize("method", ["apdr", "dr"])
def test_a_huge_set_does_not_loosen_the_tolerance(shift, start, method):
    box, line = apdr.Box([shift] * 2, shift + 1e7), apdr.AffineSet([[1, -2]], [4 - shift])
    result = apdr.solve(box, line, np.add(start, shift), method)
    x, y = result.point - shift
    assert min(x, y) >= 0
    assert x - 2 * y == pytest.approx(4)


def test_nor_does_a_long_axis():
    a, b = (apdr.Ellipse((0, y), (1e7, 1), angle) for y, angle in ((0, 0), (1.9, 1e-6)))
    assert apdr.solve(a, b, (0, 5), "dr").verdict == "intersect"
    assert apdr.solve_many(a, b, [(0, 5)], "dr").verdict == ["intersect"]


def test_the_default_start_is_near_the_sets():
    corners = ([[0, 0], [2, 0], [0, 2]], [[0.5, 0.5], [3, 1], [1, 3]])
    a, b = (apdr.ConvexHull(1e4 + np.array(triangle)) for triangle in corners)
    assert apdr.solve(a, b).verdict == "intersect"
    far = apdr.Ball((1e9, 5))
    for other in (apdr.HalfSpace((0, 1), 4.5), apdr.KnownEntries([np.nan, 4.5])):
        assert apdr.solve(far, other).x[0].tolist() == [1e9, 4.5]
        assert apdr.solve(other, far).verdict == "intersect"
