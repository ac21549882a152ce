"""A verdict never claims more than is true."""

import numpy as np
import pytest
from hypothesis import given

import apdr
from apdr.sets.geometry import geometries
from apdr.solver.methods.catalogue import METHODS
from apdr.solver.proofs import Proofs
from tests import twins
from tests.scenes import DISC, E1, E2, E3, START, edge_points, generators, random_pair, random_set

SQUARE = apdr.Box((0, 0), (2, 2))


@pytest.mark.parametrize("seed", range(60))
def test_random_scenes_against_cvxpy(seed):
    random = np.random.default_rng(seed)
    (a, b), start = random_pair(random), random.uniform(-4, 4, 2)
    truth = twins.distance(a, b)
    for method in METHODS:
        result = apdr.solve(a, b, start, method, max_iterations=300, max_oracle_calls=3000)
        lower, upper = result.distance
        assert lower - 1e-6 <= truth <= upper + 1e-6
        if method in ("apdr", "dr"):
            assert result.verdict in (("disjoint",) if truth > 1e-3 else ("intersect", "near"))
        if result.verdict == "intersect":
            assert a.contains(result.point)
            assert b.contains(result.point)
        if result.verdict == "disjoint":
            normal, offset = result.separator.normal, result.separator.offset
            for s, sign in ((a, 1), (b, -1)):
                if isinstance(s, apdr.HalfSpace):
                    length = np.linalg.norm(s.normal)
                    assert sign * normal == pytest.approx(s.normal / length)
                    assert s.offset / length < sign * offset
                elif isinstance(s, apdr.AffineSet):
                    assert s.matrix[0] @ (-normal[1], normal[0]) == pytest.approx(0, abs=1e-14)
                    assert sign * (s.project((0, 0)) @ normal - offset) < 0
                else:
                    assert (sign * (edge_points(s) @ normal - offset)).max() < 0


def test_small_gap_between_half_planes():
    result = apdr.solve(apdr.HalfSpace((1, 0), 0), apdr.HalfSpace((-1, 0), -1e-4), (3, 1))
    assert result.verdict == "disjoint"
    assert result.distance == pytest.approx((1e-4, 1e-4))


@pytest.mark.parametrize("tilt", [1e-3, 1e-9, 1e-13])
def test_half_planes_that_meet_far_away_are_not_disjoint(tilt):
    a, b = apdr.HalfSpace((1, 0), 0), apdr.HalfSpace((-1, tilt), -1)
    assert apdr.solve(a, b, (0, 0), max_iterations=50).verdict == "undecided"


@pytest.mark.parametrize("method", METHODS)
def test_near_miss_is_never_a_hit(method):
    touching = apdr.solve(E1, E3, START, "dr", tolerance=1e-10)
    normal = touching.x[-1] - touching.y_a[-1]
    moved = apdr.Ellipse(E3.center + 1e-4 * normal / np.linalg.norm(normal), E3.semi_axes, 60)
    result = apdr.solve(E1, moved, START, method, tolerance=1e-3, max_iterations=5000)
    assert result.verdict in ("near", "disjoint")


def test_near_miss_at_a_corner():
    result = apdr.solve(apdr.Box((-1, -1), (1, 1)), apdr.Ball((2, -2), np.sqrt(1.9)), (0, 3))
    assert result.verdict == "disjoint"
    assert result.distance[0] - 1e-12 <= np.sqrt(2) - np.sqrt(1.9) <= result.distance[1] + 1e-12


def test_a_plateau_proves_nothing():
    result = apdr.solve(E1, E2, START, tolerance=1e-3, first_inner_tolerance=10)
    assert (np.abs(result.gaps - 0.049) < 0.002).sum() >= 40
    assert (result.verdict, result.separator) == ("intersect", None)


@given(generators)
def test_the_witness_is_in_both_boxes(random):
    result = apdr.solve(apdr.Box((1.5, 1.5), (2.5, 2.5)), SQUARE, random.uniform(-9, 9, 2))
    assert result.verdict == "intersect"
    assert np.abs(result.point - 1.75).max() <= 0.25 + 1e-12


def test_disjoint_runs_end_when_the_distance_is_known():
    far = apdr.Ellipse((3, 4), (2, 2))
    result = apdr.solve(DISC, far, (5, -1))
    assert (result.verdict, result.stopped_by, result.converged) == ("disjoint", "proof", False)
    assert result.distance == pytest.approx((2, 2), rel=0.011)
    assert np.linalg.norm(np.subtract(*result.nearest)) == pytest.approx(result.distance[1])


@pytest.mark.parametrize(
    ("a", "b", "distance"),
    [
        (apdr.Ball((0, 0, 0)), apdr.AffineSet([[0, 0, 2]], [6]), 2),
        (apdr.KnownEntries([3, np.nan, 4]), apdr.Ball((0, 0, 0)), 4),
        (apdr.AffineSet([[1, 1, 0]], [0]), apdr.AffineSet([[3, 3, 0]], [6]), np.sqrt(2)),
        (apdr.Simplex(3), apdr.HalfSpace((1, 1, 1), -2), np.sqrt(3)),
    ],
)
def test_unbounded_sets_are_separated(a, b, distance):
    result = apdr.solve(a, b, (1, 2, 3))
    assert result.verdict == "disjoint"
    assert result.distance == pytest.approx((distance, distance), rel=0.011)


@pytest.mark.parametrize("shift", [0.3, 6])
def test_point_clouds(shift):
    random = np.random.default_rng(0)
    a, b = (apdr.ConvexHull(random.standard_normal((200, 8)) + s) for s in (0, shift))
    result = apdr.solve(a, b, np.zeros(8), stop_at_proof=True)
    if shift > 1:
        normal, offset = result.separator.normal, result.separator.offset
        assert (a.points @ normal).max() < offset < (b.points @ normal).min()
    else:
        assert max(twins.distance_to(s, result.point) for s in (a, b)) < 1e-6


def test_undecided_says_what_to_try():
    result = apdr.solve(E1, E3, START, max_iterations=3)
    assert (result.verdict, result.point, result.separator) == ("undecided", None, None)
    assert "Try a larger iteration budget" in result.message


def test_columns_in_mixed_units():
    a = apdr.ConvexHull([(2, 8e4), (0, 9e4), (3, 9e4)])
    b = apdr.ConvexHull([(1, 1e4), (0, 8e4), (0, 4e4)])
    assert apdr.solve(a, b).verdict == apdr.solve(a, b, (0, 0)).verdict == "disjoint"


def test_disjoint_ellipses_are_soon_proved_so():
    random, counts = np.random.default_rng(0), []
    while len(counts) < 1000:
        a, b = (random_set(random, "ellipse") for _ in "ab")
        if apdr.solve(a, b, method="dr", stop_at_proof=True).verdict == "disjoint":
            counts += apdr.solve_many(a, b, random.uniform(-4, 4, (5, 2))).iterations.tolist()
    assert (np.percentile(counts, [90, 99]) <= [60, 150]).all()


def test_the_judge_takes_two_points_for_one_only_within_their_rounding():
    disc = apdr.CustomSet([0, 0], lmo=apdr.Ball([0, 0]).lmo)
    y_a, magnitudes = np.array([0.5, 0.5]), (np.array([1.0, 1e3]), np.array([1e3, 1.0]))
    proofs = Proofs(*geometries(disc, disc))
    proofs.try_equal_points(1, (y_a, y_a + 1e-10), magnitudes)
    proofs.try_common_point(1, y_a, in_a=True, in_b=False)  # B cannot test it
    assert not proofs.found
    proofs.try_equal_points(1, (y_a, y_a + 1e-13), magnitudes)
    assert proofs.point.tolist() == [0.5, 0.5 + 1e-13]
