"""Shifting and scaling any set, and `in`."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import apdr
from apdr.sets.geometry import is_bounded
from tests import exact
from tests.test_sets import SETS

DISC = apdr.Ball([1, 2], 0.5)
OTHERS = {
    "sum": (apdr.L1Ball([1, 0]) + apdr.Box([0, 0], [1, 2]), (2,)),
    "own oracle": (apdr.CustomSet([1, 2], lmo=DISC.lmo, project=DISC.project), (2,)),
    "own projection": (apdr.CustomSet([1, 1], project=lambda x: np.maximum(x, [1, -2])), (2,)),
}
CASES = SETS | OTHERS


@pytest.mark.parametrize(("s", "shape"), CASES.values(), ids=CASES)
def test_each_operator_moves_the_projection_and_the_oracle_with_the_set(s, shape):
    random = np.random.default_rng(0)
    v, point, direction = 3 * random.standard_normal((3, *shape))
    nearest = s.project(point)
    for moved, factor, shift in [
        (2 * s, 2, 0),
        (s * np.float32(0.25), 0.25, 0),
        (np.int64(-3) * s, -3, 0),
        (-s, -1, 0),
        (s + v, 1, v),
        (s - v, 1, -v),
        (v - s, -1, v),
        (-(2 * s + v), -2, -v),
    ]:
        found = moved.project(factor * point + shift)
        assert_allclose(found, factor * nearest + shift, rtol=0, atol=1e-5)
        assert found in moved
        assert (factor * point + shift in moved) == (point in s)
        if is_bounded(s):
            lowest = factor * s.lmo(factor * direction) + shift
            assert np.vdot(direction, moved.lmo(direction) - lowest) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(("s", "shape"), CASES.values(), ids=CASES)
def test_zero_times_a_set_is_the_origin(s, shape):
    assert not (0 * s).project(np.ones(shape)).any()


@pytest.mark.parametrize("name", ["ball", "ellipsoid", "open box", "cone", "half-space", "affine"])
def test_a_set_keeps_its_kind(name):
    s, shape = SETS[name]
    assert type(np.ones(shape) - 2 * s) is type(s)


def test_the_numbers_of_a_moved_set():
    assert repr(2 * DISC - [1, 1]) == repr(apdr.Ball([1, 3], 1))
    assert repr(-apdr.Box([0, 1], [None, 3])) == repr(apdr.Box([None, -3], [-0.0, -1]))
    assert repr(apdr.HalfSpace([1, 2], 3) + np.array([1, 1])) == repr(apdr.HalfSpace([1, 2], 6))


def test_a_difference_holds_the_origin_when_the_sets_meet():
    assert [0, 0] in DISC + -apdr.Box([1.4, 0], [2, 5])
    assert [0, 0] not in DISC + -apdr.Box([1.6, 0], [2, 5])


@pytest.mark.parametrize("far", [1, 1e8])
@pytest.mark.parametrize(("margin", "verdict"), [(1e-4, "intersect"), (-1e-4, "disjoint")])
def test_a_moved_set_of_ones_own_gets_true_proofs(far, margin, verdict):
    moved = [far, 0] - 2 * apdr.CustomSet([1, 2], project=DISC.project)
    other = apdr.HalfSpace([0, 1], -5 + margin)
    result = apdr.decide(moved, other)
    assert result.verdict == verdict
    exact.check(result, apdr.Ball([far - 2, -4], 1), other)


def test_a_flat_set_can_be_shifted_from_far_away_to_the_origin():
    far, rows = np.array([1e9 + 0.1, 2e9 + 0.2]), np.array([[0.1, 0.7], [0.3, 2.1], [-0.7, -4.9]])
    for kind in (apdr.AffineSet, apdr.Polyhedron):
        assert_allclose((kind(rows, rows @ far) - far).project([1, 7]), [0, 0], atol=1e-5)


def test_a_series_on_the_left():
    assert (pd.Series([3, 0]) - DISC).center.tolist() == [2, -2]


@pytest.mark.parametrize(
    ("make", "error", "message"),
    [
        (lambda: DISC - DISC, TypeError, r"a \+ -b"),
        (lambda: DISC - 1, ValueError, r"must have shape \(2,\)"),
        (lambda: np.array([1, 2]) * DISC, TypeError, r"np.diag"),
        (lambda: DISC * DISC, ValueError, "factor of a set"),
        (lambda: "2" * DISC, ValueError, "factor of a set"),
        (lambda: np.nan * DISC, ValueError, "factor of a set must be finite"),
        (lambda: [1, 2, 3] in DISC, ValueError, r"must have shape \(2,\)"),
    ],
)
def test_errors_name_the_cause(make, error, message):
    with pytest.raises(error, match=message):
        make()
