"""The paper's inequalities, on random scenes."""

import numpy as np
import pytest
from hypothesis import assume, given
from numpy.testing import assert_array_equal

import apdr
from apdr.plane.region import accepted_region
from apdr.solver import theorem
from apdr.solver.closeup import closeup
from apdr.solver.options import Options
from tests.scenes import (
    DISC,
    E1,
    E2,
    E3,
    H1,
    START,
    brute_inner_gap,
    generators,
    random_pair,
    random_set,
)


def bounded(random):
    return random_set(random, random.choice(["ellipse", "polygon"]))


def projections(result, epsilon, delta):
    """(set, u, y, tolerance) of each projection after the first iteration's."""
    for k in range(1, result.iterations):
        x, y_a, y_b, allowed = result.x[k], result.y_a[k], result.y_b[k], result.gaps[k - 1] ** 2
        yield result.a, x, y_a, epsilon * allowed
        yield result.b, 2 * y_a - x, y_b, delta * allowed


@given(generators)
def test_every_projection_meets_the_inequality_and_the_error_bound(random):
    epsilon, delta = 10 ** random.uniform(-2.5, 0.3, 2)
    options = {"epsilon": epsilon, "delta": delta, "tolerance": 1e-3, "max_iterations": 15}
    inner = random.choice(["auto", "condg"])
    result = apdr.solve(
        bounded(random), bounded(random), random.uniform(-4, 4, 2), inner=inner, **options
    )
    assume(result.inner_cut_short == 0)
    for s, u, y, tolerance in projections(result, epsilon, delta):
        assert s.contains(y)
        assert brute_inner_gap(s, u, y) <= tolerance + 1e-12
        assert np.linalg.norm(y - s.project(u)) <= np.sqrt(2 * tolerance) + 1e-9


@given(generators)
def test_corrective_methods_meet_the_inequality_in_higher_dimensions(random):
    shape = (9, 7)
    a = apdr.NuclearBall(shape, random.uniform(1, 9))
    low = random.standard_normal(shape)
    b = [apdr.Box(low, low + 2), apdr.L1Ball(low, 30), apdr.Simplex(shape, 8)][random.integers(3)]
    result = apdr.solve(a, b, random.standard_normal(shape), tolerance=1e-3, max_iterations=8)
    assert result.inner_cut_short == 0
    for s, u, y, tolerance in projections(result, 0.245, 0.245):
        assert s.contains(y)
        assert np.vdot(u - y, s.lmo(y - u) - y) <= tolerance + 1e-10


@given(generators)
def test_the_edge_of_the_shaded_region(random):
    s, u = bounded(random), random.uniform(-4, 4, 2)
    tolerance = 10 ** random.uniform(-3, 0.5)
    exact, region = s.project(u), accepted_region(s, u, tolerance)
    for y in region[::5]:
        assert s.contains(y)
        assert brute_inner_gap(s, u, y) <= tolerance + 1e-12
        assert np.linalg.norm(y - exact) <= np.sqrt(2 * tolerance)
        # It is the edge: a little farther out lies outside the set, or fails the inequality.
        beyond = exact + 1.05 * (y - exact)
        if np.linalg.norm(y - exact) > 1e-9 and s.contains(beyond):
            tight = np.vdot(u - y, s.lmo(y - u) - y) >= 0.999 * tolerance
            assert tight or not s.contains(y + 1e-6 * (y - exact) + 1e-6 * (y - s._anchor))


def test_the_region_around_a_discs_centre_is_a_disc():
    # With u at the centre of the unit disc, the gap at radius r is r + r^2.
    assert np.linalg.norm(accepted_region(DISC, np.zeros(2), 0.75), axis=1) == pytest.approx(0.5)


@given(generators)
def test_the_theorems_quantity_never_rises(random):
    epsilon, delta = random.dirichlet([1, 1, 0.2])[:2] / 2.001
    (a, b), start = random_pair(random), random.uniform(-4, 4, 2)
    result = apdr.solve(
        a, b, start, epsilon=epsilon, delta=delta, tolerance=1e-4, max_iterations=99
    )
    assume(theorem.coverage(result, epsilon, delta).status == "yes")
    weight = theorem.forcing_sum(result, epsilon, delta)
    quantity, _ = theorem.descent(result, theorem.fixed_point(result), weight)
    assert (np.diff(quantity) <= -(1 - weight) * result.gaps[1:] ** 2 + 1e-11).all()


@pytest.mark.parametrize("epsilon", [0.245, 0.12])
def test_the_plain_distance_rises_on_touching_ellipses(epsilon):
    result = apdr.solve(E1, E3, START, epsilon=epsilon, tolerance=1e-3, first_inner_tolerance=10)
    touching = E1.project(theorem.fixed_point(result))
    quantity, plain = theorem.descent(result, touching, 4 * epsilon)
    assert touching == pytest.approx((1.393, -1.310), abs=1e-3)
    assert np.diff(plain).max() > 0 >= np.diff(quantity).max()


@pytest.mark.parametrize(
    ("a", "b", "epsilon", "status", "reason"),
    [
        (E1, E2, 0.245, "yes", "2(ε + δ) = 0.98 < 1"),
        (E1, E2, 0.25, "no", "2(ε + δ) = 1 is not below 1"),
        (E1, H1, 0.49, "yes", "2ε = 0.98 < 1"),
        (H1, E1, 0.1, "no", "A is unbounded"),
        (E1, E3, 0.1, "maybe", "if the sets meet"),
        (DISC, H1, 0.1, "no", "the sets do not meet"),
    ],
)
def test_coverage_names_the_condition(a, b, epsilon, status, reason):
    covered = theorem.coverage(
        apdr.solve(a, b, START, epsilon=epsilon, tolerance=1e-3), epsilon, None
    )
    assert covered.status == status
    assert reason in covered.text


@given(generators)
def test_a_closeup_replays_the_run_exactly(random):
    (a, b), start = random_pair(random), random.uniform(-4, 4, 2)
    result = apdr.solve(a, b, start, max_iterations=5)
    calls = 0
    for k in range(1, result.iterations + 1):
        for side, ys in (("a", result.y_a), ("b", result.y_b)):
            seen = closeup(a, b, start, Options(), k, side)
            assert_array_equal(seen.y, ys[k - 1])
            calls += len(seen.steps)
    assert calls == result.oracle_calls
