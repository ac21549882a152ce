"""A huge bound, as people write for none, does not end a run early."""

import numpy as np
import pytest
from hypothesis import given

import apdr
from tests import exact
from tests.scenes import generators

ROWS = [[1, 0.3, 0], [0, -0.3, 0.7]]
huge = pytest.mark.parametrize("bound", [1e4, 1e6, 1e9, 1e15, 1e20, 1e30, 1e70])


@huge
@pytest.mark.parametrize("start", [None, (0, 0, 0), (5, -7, 2)])
def test_equations_that_miss_a_huge_box(bound, start):
    sets = apdr.Box([0, -bound, 0], [bound] * 3), apdr.AffineSet(ROWS, [1, -1.2])
    for a, b in (sets, sets[::-1]):
        result = apdr.solve(a, b, start)
        assert result.verdict == "disjoint"
        assert result.distance == pytest.approx((0.2 / np.hypot(1, 0.7),) * 2, rel=0.011)


@huge
@pytest.mark.parametrize(
    "other",
    [
        apdr.Ball((-1, 5), 0.9),
        apdr.HalfSpace((1, 0), -0.1),
        apdr.KnownEntries([-0.1, np.nan]),
        apdr.Box((-1e20, -1e20), (-0.1, 1e20)),
        apdr.Box((-1e6, 0), (-0.1, np.inf)),
        apdr.CustomSet((-1, 5), lmo=apdr.Ball((-1, 5), 0.9).lmo),
    ],
)
def test_any_set_beside_a_huge_box(bound, other):
    box = apdr.Box(0, [bound, bound])
    for a, b in ((box, other), (other, box)):
        result = apdr.solve(a, b)
        assert result.verdict == "disjoint"
        assert result.distance == pytest.approx((0.1, 0.1), rel=0.011)


@pytest.mark.parametrize("bound", [1e7, 1e20, np.inf])
def test_a_large_equation_does_not_hide_a_small_one(bound):
    a = apdr.Box(0, np.full(3, bound))
    assert apdr.solve(a, apdr.AffineSet([[1, 0, 0], [0, 1, 1]], [1e6, -0.2])).verdict == "disjoint"


@given(generators)
def test_near_means_near(random):
    matrix, values = random.integers(-4, 5, (2, 4)) + np.eye(2, 4) / 7, random.integers(1, 5, 2)
    bound = 10 ** random.uniform(3, 25)
    box = apdr.Box(random.choice([0, -bound], 4), random.choice([1, bound, bound], 4))
    options = {"inner": random.choice(["auto", "condg"]), "max_inner_iterations": 10}
    equations = apdr.AffineSet(matrix, values)
    result = apdr.solve(box, equations, max_iterations=100, **options)
    assert result.verdict != "near" or result.gaps[-1] < 1e-3
    exact.check(result, box, equations)


def test_an_ordinary_box_keeps_its_oracle():
    for other in (apdr.HalfSpace((1, -1), 0), apdr.AffineSet([[1, 1]], [5])):
        assert apdr.solve(apdr.Box(0, [2, 2]), other, (9, -3)).oracle_calls > 0


@pytest.mark.parametrize("bound", [1e6, 1e12])
def test_the_image_of_a_huge_box_is_not_near_at_a_large_gap(bound):
    image = np.eye(3) @ apdr.Box([0, -bound, 0], bound)
    line = apdr.AffineSet([[1, 0.3, 0], [0, -0.3, 0.7]], [1, -1.2])
    assert apdr.solve(image, line, max_iterations=200).verdict in ("disjoint", "undecided")
    assert apdr.decide(image, line).verdict == "disjoint"


def test_decide_does_not_call_a_gap_rounding_because_of_a_huge_bound():
    box = apdr.Box([0, -9e14, 0], 9e14)
    result = apdr.decide(box, apdr.AffineSet([[1, 0.3, 0], [0, -0.3, 0.7]], [1, -1.2]))
    assert result.verdict in ("disjoint", "undecided")
