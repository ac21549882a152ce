"""Sets with no interior: singular covariances, segments and single points."""

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import apdr
from tests.scenes import generators

POINTS = {
    "ball": apdr.Ball([0, 0], 0),
    "l1 ball": apdr.L1Ball([0, 0], 0),
    "ellipse": apdr.Ellipse([0, 0], [0, 0]),
    "ellipsoid": apdr.Ellipsoid([0, 0], np.zeros((2, 2))),
    "simplex": apdr.Simplex(2, 0),
    "zonotope": apdr.Zonotope([0, 0], np.zeros((2, 0))),
}


def test_a_singular_covariance_is_a_segment():
    segment = apdr.Ellipsoid([0, 0], [[1, 3], [3, 9]])
    assert segment.lmo([1, 0]).tolist() == [-1, -3]
    assert segment.lmo([0, -1]).tolist() == [1, 3]
    assert_allclose(segment.project([3.1, -0.7]), [0.1, 0.3], rtol=1e-14)
    assert segment.contains([0.1, 0.3])
    assert not segment.contains([0.1, 0.3 + 1e-12])
    assert not segment.contains([1.1, 3.3])
    assert apdr.decide(segment, apdr.Ball([0.1, 0.3 + 1e-12], 0)).verdict == "disjoint"


@given(generators)
def test_the_covariance_of_too_few_samples_holds_their_combinations(random):
    root = random.standard_normal((8, random.integers(1, 5))) * 10 ** random.uniform(-6, 6, (8, 1))
    s = apdr.Ellipsoid(np.zeros(8), root @ root.T)
    u = random.standard_normal(root.shape[1])
    u /= np.linalg.norm(u)
    assert s.contains(s.project(root @ u))
    assert not s.contains(root @ u * 1.01)
    direction = random.standard_normal(8) / np.linalg.norm(root, axis=1)
    assert direction @ s.lmo(direction) == pytest.approx(-np.linalg.norm(direction @ root))


def test_a_singular_covariance_in_single_precision():
    root = np.random.default_rng(0).standard_normal((6, 2)).astype(np.float32)
    s = apdr.Ellipsoid(np.zeros(6), root @ root.T)
    assert_allclose(s.project(root @ [0.6, 0.7]), root @ [0.6, 0.7], atol=1e-5)


@pytest.mark.parametrize("point", POINTS.values(), ids=POINTS)
@pytest.mark.parametrize("run", [apdr.solve, apdr.decide])
def test_one_point_against_other_sets(point, run):
    for other in (apdr.Ball([1, 0], 2), apdr.HalfSpace([1, 1], 1), *POINTS.values()):
        for result in (run(point, other), run(other, point)):
            assert (result.verdict, result.point.tolist()) == ("intersect", [0, 0])
    for other in (apdr.Ball([3, 0], 2), apdr.AffineSet([[1, 0]], [1]), apdr.L1Ball([1, 0], 0)):
        for result in (run(point, other), run(other, point)):
            assert result.verdict == "disjoint"
            assert result.distance[0] <= 1 <= result.distance[1] * (1 + 1e-15)
    assert apdr.animate(result).frames


def test_a_batch_takes_a_flat_ellipse():
    segment, disc = apdr.Ellipse((0, 0), (2, 0), 30), apdr.Ellipse((1, 1), (1, 1))
    batch = apdr.solve_many(segment, disc, [[3, 0], [0, 3]])
    assert batch.iterations.tolist() == [
        apdr.solve(segment, disc, start).iterations for start in ([3, 0], [0, 3])
    ]
