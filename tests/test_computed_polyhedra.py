"""Polyhedra as people compute them, each with its answer by hand, and an oracle that is wrong."""

from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.optimize import isotonic_regression

import apdr
from apdr.sets.linear import inequalities, maximum
from tests import exact, polyhedra
from tests.sums import Summed
from tests.test_polyhedra import rising
from tests.test_sums import bound

I4 = np.eye(4)
CUT_CUBE = [*-I4, *I4, [-2, -1, 1, -1], [1, 3, -1, -2]], [0] * 4 + [10] * 4 + [-2, -3]
QUARTER_TURNS = np.pi / 2 * np.arange(4)
SQUARE = np.column_stack((np.cos(QUARTER_TURNS), np.sin(QUARTER_TURNS)))


def test_the_image_of_a_cut_cube_holds_a_point_of_the_cube():
    image = I4 @ apdr.Polyhedron(*CUT_CUBE)
    assert apdr.decide(image, apdr.Ball((0, 5, 0, 10), 0.5)).verdict == "intersect"


def test_an_offset_of_zero_that_was_computed():
    box = apdr.Polyhedron([[1, 0], [0, 1], [-1, 0], [0, -1]], [2, 0.1 + 0.2 - 0.3, -0.5, 0.5])
    rounded = box + apdr.Ball((0, 0), 0.1)
    assert apdr.decide(rounded, apdr.Ball((1.5, -0.25), 0.1)).verdict == "intersect"


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
@pytest.mark.parametrize("center", [(0, 0), (1, 1), (3, -7), (-1000, 0.1)])
def test_a_square_with_normals_from_cos_and_sin(center, form):
    square = apdr.Polyhedron(form(SQUARE), 1 + SQUARE @ center)
    result = apdr.distance(square, apdr.HalfSpace([0, -1], -2 - center[1]))
    assert result.verdict == "disjoint"
    assert_allclose(result.distance, 1, rtol=1e-9)
    for corner in np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]]):
        assert_allclose(square.lmo(-corner), center + corner, rtol=0, atol=1e-12)


def test_a_small_entry_that_belongs_to_a_large_unknown_is_kept():
    wedge = apdr.Polyhedron([[1, 1e-17], [-1, 0], [0, -1], [0, 1]], [1, 0, 0, 1e18])
    assert_allclose(wedge.lmo([0, -1]), [0, 1e17])


def test_a_thin_slab_from_a_fit_through_two_years():
    slab = apdr.Polyhedron([[1, 2000], [1, 2020], [-1, -2000], [-1, -2020]], [1, 7, 1, -5])
    beyond = apdr.HalfSpace([-1, -1], -100)
    result = apdr.distance(slab, beyond)
    exact.check(result, slab, beyond)
    assert_allclose(result.distance, (100 + 399 - 0.2) / 2**0.5, rtol=1e-9)  # from (-399, 0.2)


@pytest.mark.parametrize("n", [2, 15, 40])
@pytest.mark.parametrize("width", [1, 1e-6, 1e-12, 0])
@pytest.mark.parametrize("has_one_end", [False, True])
def test_a_thin_strip_with_no_end_has_no_oracle(n, width, has_one_end):
    axes = np.linalg.qr(np.random.default_rng(0).standard_normal((n, n)))[0]
    normals = np.vstack((axes[1:], -axes[1:], axes[: int(has_one_end)]))
    with pytest.raises(TypeError, match="unbounded"):
        apdr.Polyhedron(normals, np.full(len(normals), width)).lmo(np.ones(n))


@pytest.mark.parametrize("huge", [1e9, 1e15, 1e30])
def test_a_huge_bound_does_not_spoil_a_sparse_projection(huge):
    normals = sparse.vstack((rising(400).normals, sparse.eye_array(400)))
    s = apdr.Polyhedron(normals, np.r_[np.zeros(399), np.full(400, huge)])
    point = np.sin(np.arange(400) / 10)
    assert_allclose(s.project(point), isotonic_regression(point).x, rtol=0, atol=1e-11)


@pytest.mark.parametrize("has_only_a_projection", [False, True])
def test_the_distance_from_an_open_box_to_a_line_that_is_nearly_level(has_only_a_projection):
    line = apdr.AffineSet([[0.001, 1]], [1.1])
    given = apdr.CustomSet([0, 1.1], project=line.project) if has_only_a_projection else line
    result = apdr.distance(apdr.Box(None, [1000, 0]), given)
    assert result.finished
    assert exact.holds(line, result.nearest[1])
    assert_allclose(result.distance, 0.1 / np.hypot(0.001, 1), rtol=1e-9)


@pytest.mark.parametrize("tilt", [1e-6, 1e-9, -1e-9, 1e-12])
def test_rows_that_are_almost_parallel_meet_far_away(tilt):
    a, b = apdr.Polyhedron([[2, 1]], [0]), apdr.Polyhedron([[-2 - tilt, -1]], [-1])
    result = apdr.decide(a, b)
    assert result.verdict == "intersect"
    exact.check(result, a, b)


@pytest.mark.parametrize("kind", [apdr.Polyhedron, apdr.AffineSet])
@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
def test_no_rows_make_the_whole_space(kind, form):
    everything = kind(form(np.zeros((0, 2))), [])
    assert everything.project([3, -4]).tolist() == [3, -4]
    assert [1e9, 0] in 2 * everything - [1, 1]
    for other in (apdr.Ball([5, 5]), apdr.HalfSpace([1, 0], -9), everything):
        assert apdr.decide(everything, other).verdict == "intersect"


@pytest.mark.parametrize("fault", ["another corner", "small multipliers", "noisy multipliers"])
def test_the_support_is_true_whatever_the_oracle_answers(monkeypatch, fault):
    """Even in the calls that find the widths of the set."""
    random, right = np.random.default_rng(0), maximum.maximum

    def wrong(system, direction, inside):
        if fault == "another corner":
            return right(system, direction + 0.1 * random.standard_normal(inside.size), inside)
        multipliers = right(system, direction, inside).multipliers
        if fault == "small multipliers":
            return maximum.Maximum(inside, 0.8 * multipliers)
        return maximum.Maximum(
            inside, multipliers + 0.02 * random.standard_normal(len(multipliers))
        )

    monkeypatch.setattr(maximum, "maximum", wrong)
    for _ in range(8):
        s = polyhedra.whole_numbers(random, 3).built()
        image = Summed(np.zeros(3), [(np.eye(3), s)]).built()
        for direction in random.integers(-3, 4, (4, 3)).astype(float):
            assert Fraction(bound(image, direction)) >= exact.support(s, direction)


def test_a_projection_that_may_not_be_the_nearest_says_so(monkeypatch):
    """A system too large for exact arithmetic, on which floats are made to fail."""
    monkeypatch.setattr(inequalities, "least_distance", lambda matrix, rooms: None)
    cube = polyhedra.box(-1, 1, np.zeros(40)).built()
    with pytest.warns(RuntimeWarning, match="may not be the nearest"):
        found = cube.project(np.linspace(0, 3, 40))
    assert found in cube
