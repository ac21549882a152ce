"""The allowance for rounding follows each coordinate or axis, not the largest number in sight."""

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import apdr
from tests.scenes import generators

NAN = np.nan


def slab(long, dimension=2):
    """Sets that are `long` in their first coordinate, and end at 1 in their last."""
    half = np.r_[long, np.ones(dimension - 1)]
    corners = half * (2 * np.indices([2] * dimension).reshape(dimension, -1).T - 1)
    box = apdr.Box(-half, half)
    sets = {
        "box": box,
        "hull": apdr.ConvexHull(corners),
        "zonotope": apdr.Zonotope(0 * half, np.diag(half)),
        "ellipsoid": apdr.Ellipsoid(0 * half, np.diag(half**2)),
        "custom": apdr.CustomSet(0 * half, lmo=box.lmo, project=box.project, polytope=True),
    }
    if dimension == 2:
        sets["ellipse"] = apdr.Ellipse((0, 0), (long, 1))
        sets["turned ellipse"] = apdr.Ellipse((0, 0), (1, long), 90)
    return [pytest.param(s, dimension, id=f"{name}-{long:g}") for name, s in sets.items()]


@pytest.mark.parametrize(("s", "n"), [*slab(1e6), *slab(1e9), *slab(1e15), *slab(1e12, 3)])
def test_a_long_axis_does_not_loosen_a_short_one(s, n):
    up = np.eye(n)[-1]
    assert s.contains(up)
    assert not s.contains((1 + 1e-9) * up)
    assert_allclose(s.project(5 * up)[1:], up[1:], atol=1e-12)
    result = apdr.solve(s, apdr.HalfSpace(-up, -1.0005), 3 * up, max_iterations=30)
    assert result.verdict == "disjoint"
    assert result.distance[0] == pytest.approx(5e-4)


@pytest.mark.parametrize(
    ("s", "inside", "outside"),
    [
        (apdr.Box([0, 0], [1e15, 1]), [1, 1], [1, 1.5]),
        (apdr.KnownEntries([1e15, 1]), [1e15, 1], [1e15, 1.001]),
        (apdr.AffineSet(np.eye(2, 3), [1e15, 1]), [1e15, 1, 0], [1e15, 1.001, 0]),
        (apdr.AffineSet([[0, 1]], [1]), [1e15, 1], [1e15, 1.001]),
        (apdr.AffineSet([[1e12, 1e-6], [1e12, 2e-6]], [2, 3]), [1e-12, 1e6], [2.5e-12, 0]),
        (apdr.AffineSet([[1, 0], [0, 1], [1, 1]], [1e12, 0.1, 1e12 + 0.1]), [1e12, 0.1], [1e12, 0]),
        (apdr.HalfSpace([0, 1], 1), [1e15, 1], [1e15, 1.001]),
        (apdr.Ball([1e12, 0]), [1e12, 1], [1e12, 1.001]),
        (apdr.L1Ball([1e12, 0]), [1e12, 1], [1e12, 1.001]),
        (apdr.Ellipse([1e12, 0], [2, 1]), [1e12, 1], [1e12, 1.001]),
        (apdr.Ellipsoid([1e12, 0], np.eye(2)), [1e12, 1], [1e12, 1.001]),
        (apdr.Zonotope([1e12, 0], np.eye(2)), [1e12, 1], [1e12, 1.001]),
        (apdr.ConvexHull([[0, 0], [1e20, 1e20], [0, 1e20]]), [3, 5], [5, 3]),
        (apdr.ConvexHull(np.vstack((np.zeros(3), 1e20 * np.eye(3)))), [1, 2, 3], [1, 2, -3]),
    ],
)
def test_one_large_entry_does_not_loosen_another(s, inside, outside):
    assert s.contains(inside)
    assert not s.contains(outside)
    assert s.contains(s.project(outside))


@pytest.mark.parametrize("huge", [1e15, 1e20, 1e30, np.inf])
@pytest.mark.parametrize("b", [apdr.HalfSpace([1, 1], -3), apdr.AffineSet([[1, 1]], [-3])])
def test_a_huge_bound_may_stand_for_infinity(huge, b):
    result = apdr.solve(apdr.Box([0, 0], huge), b, (0, 0))
    assert result.verdict == "disjoint"
    assert result.distance[0] == pytest.approx(3 / np.sqrt(2))


def test_a_large_value_hides_no_contradiction():
    with pytest.raises(ValueError, match=r"values contradict.*row [12]"):
        apdr.AffineSet([[1, 0], [0, 1], [0, 1]], [1e15, 1, 1.5])


def test_half_planes_in_mixed_units_are_not_parallel():
    a, b = apdr.HalfSpace((1, 0), 0), apdr.HalfSpace((-1, 1e-18), -1e-6)
    assert b.contains((0, -1e12))
    assert apdr.solve(a, b, (0, 0), max_iterations=20).verdict != "disjoint"


def test_no_proof_rests_on_lanczos():
    values = np.r_[1, 1 - 1e-9, 1 - 1e-9, np.linspace(0.9, 0, 38)]
    ball, start = apdr.NuclearBall((41, 41)), np.zeros((41, 41))
    verdicts = [
        apdr.solve(ball, apdr.HalfSpace(np.diag(values), level), start, max_iterations=9).verdict
        for level in (-1 + 1e-11, -1 - 1e-11)
    ]
    assert verdicts[0] != "disjoint" == verdicts[1]


def test_no_proof_rests_on_the_last_digits_of_float32():
    rounded = apdr.CustomSet((0, 0), lmo=lambda d: np.float32(-0.7 * d / np.linalg.norm(d)))
    assert np.float32(0.7) < np.float64(0.7 - 1e-9)
    touching = apdr.HalfSpace((-1, 0), -0.7 + 1e-9)
    assert apdr.solve(rounded, touching, (2, 0), max_iterations=9).verdict != "disjoint"


@given(generators)
def test_ellipsoids_in_mixed_units_are_projected_exactly(random):
    root, units = random.standard_normal((4, 8)), 10 ** random.uniform(-6, 9, 4)
    unitless = root @ root.T
    s = apdr.Ellipsoid(np.zeros(4), unitless * np.outer(units, units))
    # Every point along the normal at a point of the surface has that point as its projection.
    pull = random.standard_normal(4)
    pull /= np.sqrt(pull @ unitless @ pull)
    foot, normal = units * (unitless @ pull), pull / units
    nearest = s.project(foot + normal * units.min() ** 2)
    assert s.contains(nearest)
    assert_allclose(nearest / units, foot / units, atol=1e-9)
