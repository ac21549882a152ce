"""`distance`, against CVXPY and known gaps on every pair of kinds, and where it must stop short."""

import itertools
import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

import apdr
from harness.programs import plan
from tests import exact, pairs, twins

PAIRS = list(filter(pairs.possible, itertools.combinations_with_replacement(pairs.KINDS, 2)))


def assert_measures(result, true):
    lower, upper = result.distance
    assert (result.verdict, result.finished) == ("disjoint", True)
    assert upper - lower <= 1e-9 * upper
    assert lower - 1e-13 <= true <= upper + 1e-13
    assert np.linalg.norm(np.subtract(*result.nearest)) == pytest.approx(true, rel=1e-9)


@pytest.mark.parametrize("kinds", PAIRS, ids=" and ".join)
def test_every_pair(kinds):
    random = np.random.default_rng(PAIRS.index(kinds))
    gap = 10 ** random.uniform(-2, 1)
    pair = pairs.make_pair(random, tuple(random.permutation(kinds)), -gap, plain=True)
    result = apdr.distance(*pair.sets)
    assert_measures(result, gap)
    exact.check(result, *pair.readable)
    assert all(map(exact.holds, pair.readable, result.nearest))
    by_cvxpy = twins.distance(*pair.readable, result.nearest[0].shape)
    assert result.distance[0] == pytest.approx(by_cvxpy, abs=1e-5)


@pytest.mark.parametrize("kind", pairs.KINDS)
def test_bounds_stay_true_in_any_units_and_far_away(kind):
    random = np.random.default_rng(pairs.KINDS.index(kind))
    pair = pairs.make_pair(random, (kind, "ellipsoid"), -1e-3)
    result = apdr.distance(*pair.sets)
    assert result.verdict == "disjoint"
    exact.check(result, *pair.readable)
    normal = result.separator.normal
    assert result.distance[0] <= -exact.support(pair.readable[1], -normal) - exact.support(
        pair.readable[0], normal
    )
    assert all(map(exact.holds, pair.readable, result.nearest))
    assert result.finished == (result.distance[0] >= (1 - 1e-9) * result.distance[1])


@pytest.mark.parametrize(
    "kinds",
    [("ellipsoid", "box"), ("sum", "oracle"), ("open box", "affine"), ("polyhedron", "ball")],
)
def test_forty_dimensions(kinds):
    pair = pairs.make_pair(np.random.default_rng(0), kinds, -0.1, 40, plain=True)
    assert_measures(apdr.distance(*pair.sets), 0.1)


def test_an_ellipse_and_a_box():
    result = apdr.distance(apdr.Ellipse((0, 0), (3, 1), 20), apdr.Box([2, 2], [5, 4]))
    turn = np.radians(20)
    top = np.hypot(3 * np.sin(turn), np.cos(turn))
    corner = np.array([2, 2])
    assert 2 - top < result.distance[0]  # the nearest point is the corner, not the lower side
    assert_measures(result, np.linalg.norm(corner - result.a.project(corner)))
    assert "they lie 0.611720" in result.message
    assert json.loads(json.dumps(result.to_dict()))["message"] == result.message
    assert apdr.animate(result).frames


@pytest.mark.parametrize("huge", [1e4, 1e20, None])
def test_a_box_with_huge_bounds(huge):
    box = apdr.Box([0, huge and -huge, 0], [huge] * 3)
    line = apdr.AffineSet([[1, 0.3, 0], [0, -0.3, 0.7]], [1, -1.2])
    assert_measures(apdr.distance(box, line), 0.2 / np.hypot(1, 0.7))


def test_an_infeasible_plan():
    p = plan(100, 4.5)
    a, b = apdr.AffineSet(p.matrix, p.values), apdr.Box(p.lower, p.upper)
    result = apdr.distance(a, b)
    assert result.finished
    assert result.distance[0] == pytest.approx(twins.distance(a, b, (200,)), rel=1e-6)


def test_sets_that_meet_give_a_common_point():
    result = apdr.distance(apdr.Ball([0, 0]), apdr.Box([0.5, 0.5], 3))
    assert (result.verdict, result.distance) == ("intersect", (0, 0))
    assert_allclose(result.nearest, [result.point] * 2)


def test_rounding_stops_it_short_and_it_says_so():
    result = apdr.distance(apdr.Ball([0, 0]), apdr.Ball([2 + 2**-30, 0]))
    assert (result.stopped_by, result.finished) == ("rounding", False)
    assert 0.999 * 2**-30 < result.distance[0] <= 2**-30 <= result.distance[1]
    assert "Rounding stopped the bounds short" in result.message


def test_the_budget_stops_it_short_and_it_says_so(monkeypatch):
    monkeypatch.setattr("apdr.solver.distance.narrowing._wolfe_budget", lambda _: 3)
    pair = pairs.make_pair(np.random.default_rng(0), ("oracle", "oracle"), -0.1, 6, plain=True)
    result = apdr.distance(*pair.sets)
    assert result.stopped_by == "max_oracle_calls"
    assert result.distance[0] < 0.1 < result.distance[1]
    assert "The budget stopped the bounds short" in result.message


def test_less_accuracy_costs_less():
    pair = pairs.make_pair(np.random.default_rng(0), ("oracle", "oracle"), -0.5, 6, plain=True)
    rough, fine = (apdr.distance(*pair.sets, accuracy) for accuracy in (1e-2, 1e-9))
    assert rough.finished
    assert rough.oracle_calls < fine.oracle_calls


@pytest.mark.parametrize("accuracy", [-1e-9, 1, "high", None])
def test_a_bad_accuracy_is_named(accuracy):
    with pytest.raises(ValueError, match="accuracy"):
        apdr.distance(apdr.Ball([0]), apdr.Ball([5]), accuracy)


@pytest.mark.parametrize("n", [2, 5, 40])
def test_a_huge_box_and_a_set_with_only_a_projection_are_soon_measured(n):
    random = np.random.default_rng([n, 1])
    top, normal = random.standard_normal(n), -np.abs(random.standard_normal(n))
    normal[0] = 0
    half_space = apdr.HalfSpace(normal, normal @ top - 0.5 * np.linalg.norm(normal))
    s = apdr.CustomSet(half_space.project(random.standard_normal(n)), project=half_space.project)
    result = apdr.distance(apdr.Box(-1e20, top), s)
    assert_measures(result, 0.5)
    assert result.oracle_calls + result.exact_projections < 1000


def test_the_search_goes_on_when_its_atoms_are_mixed_to_save_memory(monkeypatch):
    monkeypatch.setattr("apdr.inner.least_norm.KEPT_NUMBERS", 18)
    pair = pairs.make_pair(np.random.default_rng(0), ("oracle", "oracle"), -0.5, 6, plain=True)
    result = apdr.distance(*pair.sets, 1e-6)
    assert result.finished
    assert result.distance[0] <= 0.5 <= result.distance[1]
    assert all(map(exact.holds, pair.readable, result.nearest))
