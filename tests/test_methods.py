"""The methods that ApDR is raced against, on problems with known answers."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import apdr
from apdr.solver.methods.circumcentre import circumcentre
from tests.scenes import DISC

angles = pytest.mark.parametrize("theta", [0.2, 0.7, 1.2])


def lines(theta):
    return apdr.AffineSet([[0, 1]], [0]), apdr.AffineSet([[-np.sin(theta), np.cos(theta)]], [0])


def segments(theta):
    ends = np.array([[-100], [100]])
    return apdr.ConvexHull(ends * [1, 0]), apdr.ConvexHull(ends * [np.cos(theta), np.sin(theta)])


def rates(result):
    lengths = np.linalg.norm(result.x[1:], axis=1)
    return lengths[1:] / lengths[:-1]


@angles
@pytest.mark.parametrize(("method", "power"), [("dr", 1), ("ap", 2)])
def test_contraction_on_two_lines(theta, method, power):
    result = apdr.solve(*lines(theta), (3, 1), method, max_iterations=6)
    assert_allclose(rates(result), np.full(4, np.cos(theta) ** power))


@angles
@pytest.mark.parametrize("method", ["alm", "ap_condg"])
def test_one_line_search_along_a_segment_is_its_projection(theta, method):
    options = {
        "epsilon": 1e-9,
        "first_inner_tolerance": 1e-9,
        "inner": "condg",
        "max_iterations": 5,
    }
    result = apdr.solve(*segments(theta), (3, 1), method, **options)
    assert_allclose(rates(result), np.full(3, np.cos(theta) ** 2), rtol=1e-6)
    assert result.exact_projections == 0


def test_alm_makes_two_oracle_calls_an_iteration():
    result = apdr.solve(DISC, apdr.Ellipse((3, 4), (2, 2)), (0, 5), "alm")
    assert result.oracle_calls == 2 * result.iterations
    assert result.distance == pytest.approx((2, 2), rel=0.011)


@angles
def test_circumcentring_solves_two_lines_in_one_step(theta):
    result = apdr.solve(*lines(theta), (3, 1), "ccrm")
    assert (result.iterations, result.exact_projections) == (2, 8)
    assert_allclose(result.x[1], 0, atol=1e-12)


def test_circumcentre():
    p, q, r = np.random.default_rng(0).standard_normal((3, 5))
    centre = circumcentre(p, q, r)
    assert np.ptp(np.linalg.norm(centre - [p, q, r], axis=1)) < 1e-12
    assert np.linalg.matrix_rank([q - p, r - p, centre - p]) == 2
    assert_allclose(circumcentre(p, p, r), (p + r) / 2)
    assert_allclose(circumcentre(p, p, p), p)
