"""What NumPy does for the plane, against what SciPy does for larger problems."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import linalg, spatial

import apdr
from apdr.inner.qr import pivoted_qr, without_column
from apdr.sets.polygon import hull_corners


def turned(random, points):
    angle = random.uniform(0, 7)
    return points @ np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])


@pytest.mark.parametrize("count", [8, 30, 200, 201])
def test_corners_are_qhulls_in_the_same_order(count):
    random = np.random.default_rng(count)
    square = [[-2, -2], [2, -2], [2, 2], [-2, 2]]
    for _ in range(10):
        grid = np.vstack((square, random.integers(-2, 3, (count - 4, 2)))) * 0.1
        for points in (random.standard_normal((count, 2)), grid, turned(random, grid)):
            units = 2.0 ** random.integers(-40, 40, 2)
            corners = hull_corners(points * units) / units
            expected = points[spatial.ConvexHull(points).vertices]
            first = np.flatnonzero((expected == corners[0]).all(axis=1))[0]
            assert_array_equal(corners, np.roll(expected, -first, axis=0))


@pytest.mark.parametrize("count", [2, 3, 12, 300])
def test_points_in_a_line_to_rounding_make_a_segment(count):
    random = np.random.default_rng(count)
    for _ in range(20):
        along = np.concatenate(([-1, 1], random.uniform(-1, 1, count - 2)))
        points = turned(random, np.outer(along, [1, 0]))
        assert sorted(hull_corners(points).tolist()) == sorted(points[:2].tolist())
        assert_allclose(apdr.ConvexHull(points).project(3 * points[1]), points[1])


def test_equal_points_make_one_corner():
    assert hull_corners(np.array([[0.0, 1e9], [-0.0, 1e9], [0.0, 1e9]])).tolist() == [[0, 1e9]]


@pytest.mark.parametrize("shape", [(2, 2), (3, 2), (3, 3), (5, 4)])
def test_factors_without_a_column(shape):
    matrix = np.random.default_rng(0).standard_normal(shape)
    for index in range(shape[1]):
        q, r = without_column(*np.linalg.qr(matrix), index)
        assert_allclose(q @ r, np.delete(matrix, index, axis=1), atol=1e-14)
        assert_allclose(q.T @ q, np.eye(shape[1] - 1), atol=1e-14)
        assert not np.tril(r, -1).any()


@pytest.mark.parametrize("shape", [(1, 1), (1, 2), (2, 1), (2, 2)])
def test_pivoted_factors_are_scipys(shape):
    for matrix in np.random.default_rng(0).standard_normal((10, *shape)):
        expected = linalg.qr(matrix, mode="economic", pivoting=True)
        for ours, theirs in zip(pivoted_qr(matrix), expected, strict=True):
            assert_allclose(ours, theirs, atol=1e-14)


def test_equations_that_differ_only_in_a_tiny_column_are_independent():
    point = apdr.AffineSet([[1, 1e-20], [1, 2e-20]], [2, 3]).project([0, 0])
    assert_allclose(point, [1, 1e20])
