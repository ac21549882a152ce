"""A projection on which CondG crawls goes over to the active-set method."""

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_array_equal

import apdr
from apdr.inner.active_set import ActiveSet
from tests.scenes import generators
from tests.test_theory import projections


def cylinder_oracle(direction):
    across = np.hypot(*direction[:2]) or 1
    return np.r_[-0.7 * direction[:2] / across, -1.1 * np.sign(direction[2])]


CYLINDER = apdr.CustomSet(np.zeros(3), lmo=cylinder_oracle)
BESIDE = apdr.Ball((0.5694, 0.7592, 0.4), 0.25)


def test_beside_a_flat_side():
    result = apdr.solve(CYLINDER, BESIDE)
    assert (result.verdict, result.inner_cut_short) == ("intersect", 0)
    assert result.oracle_calls < 3000
    assert np.hypot(*result.point[:2]) <= 0.7 + 1e-15
    plain = apdr.solve(CYLINDER, BESIDE, inner="condg", max_oracle_calls=3 * result.oracle_calls)
    assert plain.stopped_by == "max_oracle_calls"


def test_in_mixed_units():
    scales = np.array([1e3, 1, 1e-3])
    correlations = np.array([[1, 0.6, 0.2], [0.6, 1, -0.3], [0.2, -0.3, 1]])
    a = apdr.Ellipsoid(np.zeros(3), correlations * np.outer(scales, scales))
    b = apdr.HalfSpace((0, 0, -1), -0.99e-3)
    result = apdr.solve(a, b)
    assert result.oracle_calls < 3000
    assert "apdr.decide" in result.message
    assert apdr.decide(a, b).verdict == "intersect"


def test_an_ellipse_keeps_plain_condg_where_an_ellipsoid_escalates():
    ellipse = apdr.Ellipse((0, 0), (2, 0.01))
    ellipsoid = apdr.Ellipsoid((0, 0), np.diag([4, 1e-4]))
    b, options = apdr.HalfSpace((0, -1), -0.009), {"epsilon": 0.001, "max_iterations": 5}
    plain = apdr.solve(ellipse, b, (1, 1), inner="condg", **options)
    assert_array_equal(apdr.solve(ellipse, b, (1, 1), **options).x, plain.x)
    assert apdr.solve(ellipsoid, b, (1, 1), **options).oracle_calls < plain.oracle_calls / 2


def test_an_easy_run_is_unchanged():
    a, b = apdr.Ball(np.zeros(5)), apdr.Ball(np.full(5, 0.8))
    auto, plain = (apdr.solve(a, b, np.arange(5), inner=inner) for inner in ("auto", "condg"))
    assert_array_equal(auto.x, plain.x)


@given(generators)
def test_every_projection_still_meets_the_inequality(random):
    root = random.standard_normal((3, 3)) * [1, 0.1, 0.01]
    b = apdr.Ellipsoid(random.standard_normal(3), root @ root.T)
    start = 3 * random.standard_normal(3)
    result = apdr.solve(CYLINDER, b, start, epsilon=0.001, tolerance=1e-3, max_iterations=8)
    assert result.inner_cut_short == 0
    for s, u, y, tolerance in projections(result, 0.001, 0.001):
        assert (u - y) @ (s.lmo(y - u) - y) <= tolerance + 1e-12


def test_the_active_set_starts_afresh_before_it_fills_the_memory(monkeypatch):
    monkeypatch.setattr("apdr.inner.active_set.KEPT_NUMBERS", 40)
    simplex, u = apdr.Simplex(10), np.linspace(0.2, 0.3, 10)
    method = ActiveSet(np.eye(10)[0], 0)
    for w, _, gap in method(simplex.lmo, u, u):
        assert method._corral.atoms.size <= 50
        if gap < 1e-9:
            assert w == pytest.approx(simplex.project(u), abs=1e-4)
            return
    pytest.fail("the steps ended early")
