"""A point of a hull as a mixture, and a point of a zonotope as a plan."""

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import apdr
from tests.scenes import generators


def units_and_offset(random, n):
    units = 10 ** random.uniform(-6, 12, n)
    return units, units * random.choice([0, 1, 1e6], n)


@given(generators)
def test_weights_of_a_hull(random):
    n, count = random.integers(1, 12), random.integers(1, 40)
    units, offset = units_and_offset(random, n)
    points = offset + units * random.poisson(0.7, (count, n))  # with ties, faces and zeros
    chosen = points[random.integers(count, size=random.integers(1, 9))]
    point = random.dirichlet(np.ones(len(chosen))) @ chosen
    weights = apdr.ConvexHull(points).weights(point)
    assert weights.min() >= 0
    assert weights.sum() == pytest.approx(1, abs=1e-14)
    assert np.count_nonzero(weights) <= n + 1
    assert_allclose(weights @ points, point, rtol=1e-12)


@given(generators)
def test_weights_of_a_zonotope(random):
    n, count = random.integers(1, 9), random.integers(1, 60)
    units, offset = units_and_offset(random, n)
    columns = random.standard_normal((n, count))
    s = apdr.Zonotope(offset, units[:, None] * columns)
    u = np.clip(random.standard_normal(n) @ columns * 10 ** random.uniform(-1, 2), -1, 1)
    weights = s.weights(offset + s.generators @ u)
    assert np.abs(weights).max() <= 1
    assert_allclose(columns @ weights, columns @ u, atol=1e-12 * (count + (offset / units).max()))


def test_known_weights():
    assert_allclose(apdr.ConvexHull([[0, 0], [4, 0], [0, 2]]).weights([1, 1]), [0.25, 0.25, 0.5])
    assert_allclose(apdr.Zonotope([1, 1], [[2, 1], [0, 1]]).weights([2, 0]), [1, -1])


@pytest.mark.parametrize("s", [apdr.ConvexHull(np.eye(2)), apdr.Zonotope([0, 0], np.eye(2))])
def test_a_point_outside_has_no_weights(s):
    with pytest.raises(ValueError, match=f"point is not in this {type(s).__name__}"):
        s.weights([1 + 1e-9, 0])
