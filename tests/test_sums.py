"""Sums, shifts and linear images, against closed forms, exact fractions and CVXPY."""

import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

import apdr
from apdr.rounding import dot_roundoff
from apdr.sets.geometry import geometry
from tests import exact, twins
from tests.sums import Summed
from tests.test_sets import BOUNDED

DISC = apdr.Ball([0, 0])
CAPSULE = apdr.ConvexHull([[0, 0, -1], [0, 0, 1]]) + apdr.Ball([0, 0, 0], 0.5)


def ellipsoids(random, count, n):
    roots = random.standard_normal((count, n, n + 1)) / np.sqrt(n)
    return [apdr.Ellipsoid(random.standard_normal(n), root @ root.T) for root in roots]


def bound(s, direction):
    view = geometry(s)
    return view.support(direction, dot_roundoff(direction), view.lmo(-direction))


def test_a_capsule_a_cylinder_and_a_flat_ellipsoid_take_a_line_each():
    cylinder = np.eye(3, 2) @ DISC + apdr.Box([0, 0, -1], [0, 0, 1])
    flat = np.array([[2, 0], [0, 1], [0, 0]]) @ DISC + [0, 0, 5]
    assert_allclose(CAPSULE.project([3, 4, 0.3]), [0.3, 0.4, 0.3], atol=1e-7)
    assert_allclose(CAPSULE.project([0, 3, 5]), [0, 0.3, 1.4], atol=1e-7)
    assert_allclose(cylinder.project([3, 4, 7]), [0.6, 0.8, 1], atol=1e-7)
    assert_allclose(flat.project([5, 0, 0]), [2, 0, 5], atol=1e-14)
    assert cylinder.contains([0.6, 0.8, -1])
    assert not cylinder.contains([0.6, 0.8, -1 - 1e-11])
    assert not flat.contains([0, 0, 5 + 1e-11])


@pytest.mark.parametrize(("s", "shape"), BOUNDED.values(), ids=BOUNDED)
def test_every_bounded_set_can_be_added_and_mapped(s, shape):
    random = np.random.default_rng(0)
    matrix = random.standard_normal((3, *shape)) if len(shape) == 1 else None
    shape = shape if matrix is None else (3,)
    parts = Summed(random.standard_normal(shape), [(matrix, s), (None, apdr.Ball(np.ones(shape)))])
    built, point = parts.built(), 9 * random.standard_normal(shape)
    nearest = built.project(point)
    assert np.linalg.norm(nearest - point) == pytest.approx(
        twins.distance_to(parts, point), abs=1e-6
    )
    if not isinstance(s, apdr.NuclearBall):
        upper, true = bound(built, point.ravel()), exact.support(parts, point)
        assert true <= upper <= true + 1e-10


@pytest.mark.parametrize(("s", "shape"), BOUNDED.values(), ids=BOUNDED)
def test_a_shift_on_either_side(s, shape):
    vector, direction = np.random.default_rng(0).standard_normal((2, *shape))
    for moved in (s + vector, vector + s, vector.tolist() + s):
        assert_allclose(moved.lmo(direction), s.lmo(direction) + vector, atol=1e-14)


def test_a_shifted_ball_is_a_ball():
    assert repr(DISC + np.array([1, 2])) == "Ball(center=[1.0, 2.0], radius=1.0)"


def test_two_thousand_ellipsoids_are_one_batch():
    random = np.random.default_rng(0)
    parts, direction = ellipsoids(random, 2000, 3), random.standard_normal(3)
    total = pickle.loads(pickle.dumps(sum(parts)))
    assert_allclose(total.lmo(direction), np.sum([s.lmo(direction) for s in parts], axis=0))
    assert len(total._terms._batched_terms) == 1


def test_a_long_loop_of_rotations_keeps_a_tight_and_true_support():
    turn, push = np.array([[0.6, -0.8], [0.8, 0.6]]), apdr.Box([0, -1], [1, 1])
    reachable = apdr.Ball([0, 0], 0)
    d, true = exact.exact([1, 0]), Fraction(0)
    for _ in range(1100):
        reachable = turn @ reachable + push
        true += max(d[0], 0) + abs(d[1])
        d = np.array([x.limit_denominator(10**40) for x in d @ exact.exact(turn)])
    assert true <= bound(reachable, np.array([1.0, 0])) <= true * (1 + 1e-11)


@pytest.mark.parametrize("n", [3, 30])
def test_membership_and_projection_hold_right_up_to_the_edge(n):
    random = np.random.default_rng(n)
    s = sum(ellipsoids(random, 5, n)) + apdr.Box(0, np.ones(n))
    normal = random.standard_normal(n) * (np.arange(n) > 0)
    normal /= np.linalg.norm(normal)
    edge = s.lmo(-normal)
    assert s.contains(edge)
    assert not s.contains(edge + 1e-10 * normal)
    for height in (1e-5, 1):
        assert_allclose(s.project(edge + height * normal), edge, atol=1e-6)


def test_a_custom_sets_oracle_error_carries_into_its_image():
    rough = apdr.CustomSet([0, 0], lmo=lambda d: DISC.lmo(d) * (1 - 5e-8), oracle_error=5e-8)
    beyond = apdr.Ball([100 + 1 - 1e-8, 0])
    assert apdr.decide(100 * np.eye(2) @ rough, beyond).verdict != "disjoint"
    assert apdr.decide(100 * np.eye(2) @ rough, beyond + np.array([1e-4, 0])).verdict == "disjoint"


def test_a_sparse_matrix_and_a_list_map_a_set():
    for matrix in (sparse.csr_array([[3, 4]]), sparse.csr_matrix([[3, 4]]), [[3, 4]]):
        assert (matrix @ DISC).lmo([1]) == pytest.approx([-5])


@pytest.mark.parametrize("s", [DISC + apdr.Box([0, 0], 1), CAPSULE], ids=["plane", "space"])
def test_a_sum_is_drawn(s):
    figure = apdr.animate(apdr.solve(s, apdr.Ball(2 * s.lmo(-np.ones(s._point_shape)))))
    assert len(figure.data[0].x) > 10


@pytest.mark.parametrize(
    ("make", "error", "message"),
    [
        (lambda: DISC + apdr.HalfSpace([1, 0], 0), TypeError, "HalfSpace has no.*unbounded"),
        (lambda: np.eye(2) @ apdr.Box([0, 0], None), TypeError, "Box has no.*unbounded"),
        (lambda: DISC + apdr.CustomSet([0, 0], project=abs), TypeError, "only a projection"),
        (lambda: DISC + CAPSULE, ValueError, r"one dimension.*\(2,\) and \(3,\)"),
        (lambda: DISC + 1, ValueError, r"vector added to a set must have shape \(2,\)"),
        (lambda: DISC + np.array([0, np.nan]), ValueError, "must be finite"),
        (lambda: np.eye(3) @ DISC, ValueError, r"matrix must have shape \(k, 2\)"),
        (lambda: np.ones(2) @ DISC, ValueError, r"matrix must have shape \(k, 2\)"),
        (lambda: DISC @ np.eye(2), TypeError, "goes on the left"),
        (lambda: np.eye(2) @ apdr.NuclearBall((2, 2)), ValueError, "points that are vectors"),
        (lambda: 1e70 * np.eye(2) @ (1e70 * np.eye(2) @ DISC), ValueError, "rescale"),
    ],
)
def test_what_cannot_be_formed_is_refused_with_the_reason(make, error, message):
    with pytest.raises(error, match=message):
        make()


def test_a_pandas_series_shifts_a_set_as_a_whole():
    shifted = pd.Series([3, 0]) + DISC
    assert_allclose(shifted.lmo([1, 0]), DISC.lmo([1, 0]) + np.array([3, 0]))
