"""Sets given by inequalities: closed forms, large and sparse systems, and empty ones."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.optimize import isotonic_regression

import apdr
from tests import exact
from tests.scenes import generators
from tests.sums import Summed
from tests.test_sums import bound

TRIANGLE = apdr.Polyhedron([[-1, 0], [0, -1], [1, 1]], [0, 0, 1])


def rising(n):
    """The vectors whose entries never fall."""
    return apdr.Polyhedron(
        sparse.eye_array(n - 1, n) - sparse.eye_array(n - 1, n, k=1), np.zeros(n - 1)
    )


@pytest.mark.parametrize("n", [40, 10_000])
def test_the_projection_is_isotonic_regression(n):
    point = np.linspace(0, 5, n) + np.random.default_rng(0).standard_normal(n)
    s = rising(n)
    nearest = s.project(point)
    assert s.contains(nearest)
    assert_allclose(nearest, isotonic_regression(point).x, rtol=0, atol=1e-11)


@pytest.mark.parametrize(("share", "verdict"), [(1 + 1e-6, "intersect"), (1 - 1e-6, "disjoint")])
def test_a_large_sparse_polyhedron_and_a_ball(share, verdict):
    center = np.random.default_rng(0).standard_normal(3000).cumsum()
    radius = share * np.linalg.norm(center - isotonic_regression(center).x)
    result = apdr.decide(rising(3000), apdr.Ball(center, radius))
    assert (result.verdict, result.method) == (verdict, "least_distance")


@pytest.mark.parametrize(("first", "verdict"), [(1, "intersect"), (1 + 1e-9, "disjoint")])
def test_a_large_sparse_polyhedron_and_known_entries(first, verdict):
    known = np.r_[first, np.full(2998, np.nan), 1]
    result = apdr.decide(rising(3000), apdr.KnownEntries(known))
    assert (result.verdict, result.method) == (verdict, "highs")


@given(generators)
def test_an_l1_ball_by_its_faces(random):
    center = random.standard_normal(5) * 10 ** random.uniform(0, 6)
    faces = np.array(list(itertools.product([-1, 1], repeat=5)))
    s = apdr.Polyhedron(faces, 1 + faces @ center)
    point = center + random.standard_normal(5) * 10 ** random.uniform(-1, 3)
    scale = np.abs(point).max()
    assert_allclose(
        s.project(point), apdr.L1Ball(center).project(point), rtol=0, atol=1e-13 * scale
    )


@pytest.mark.parametrize("slope", [1e-2, 1e-5, 1e-8])
def test_the_tip_of_a_thin_wedge(slope):
    wedge = apdr.Polyhedron([[-slope, 1], [-slope, -1]], [-slope, -slope])
    assert_allclose(wedge.project([-5, 0]), [1, 0], atol=1e-7)
    assert wedge.contains(wedge.project([-5, 3]))


def test_a_hundred_thousand_rows():
    turns = np.linspace(0, 2 * np.pi, 100_000, endpoint=False)
    polygon = apdr.Polyhedron(np.column_stack((np.cos(turns), np.sin(turns))), np.ones(100_000))
    assert_allclose(polygon.project([0, 3]), [0, 1], atol=1e-12)
    for height, verdict in ((1 - 1e-9, "intersect"), (1 + 1e-9, "disjoint")):
        triangle = apdr.ConvexHull([[0, height], [-5, 3], [4, 3]])
        assert apdr.decide(polygon, triangle).verdict == verdict


def test_solve_projects_onto_it_exactly():
    result = apdr.solve(apdr.Ellipse((2, 2), (1, 0.5), 30), TRIANGLE)
    assert result.verdict == "disjoint"
    assert result.exact_projections == result.iterations
    assert all(TRIANGLE.contains(y) for y in result.y_b)
    drawn = apdr.animate(result).data[1]
    assert_allclose([min(drawn.x), max(drawn.x), max(drawn.y)], [0, 1, 1], atol=1e-12)


def test_an_infinite_offset_leaves_its_row_out():
    for form in (np.array, sparse.csr_array):
        s = apdr.Polyhedron(form([[1, 0], [0, 1]]), [np.inf, 1])
        assert s.project([1e9, 5]).tolist() == [1e9, 1]


def test_a_polyhedron_that_is_one_point_to_rounding():
    rows = np.random.default_rng(0).standard_normal((40, 3))
    s = apdr.Polyhedron(rows, rows @ [0.1, 0.2, 0.7])
    assert_allclose(s.project([5, 5, 5]), [0.1, 0.2, 0.7], rtol=1e-13)
    assert apdr.decide(s, apdr.Ball([0, 0, 0])).verdict == "intersect"


@given(generators)
def test_a_bounded_one_can_be_added_and_mapped(random):
    units, center = 10 ** random.uniform(-6, 6, 3), 100 * random.standard_normal(3)
    faces = np.array(list(itertools.product([-1, 1], repeat=3)))
    s = apdr.Polyhedron(faces / units, 1 + faces @ center)
    image, direction = np.diag(1 / units) @ s, random.standard_normal(3)
    assert_allclose(image.lmo(direction), apdr.L1Ball(center).lmo(direction), atol=1e-11)
    assert_allclose(s.lmo(direction / units) / units, image.lmo(direction), atol=1e-11)
    true = direction @ center + np.abs(direction).max()
    assert true - 1e-12 <= bound(image, direction) <= true + 1e-9


@pytest.mark.parametrize(("margin", "verdict"), [(1e-9, "intersect"), (-1e-9, "disjoint")])
def test_a_rounded_triangle(margin, verdict):
    rounded = Summed(np.zeros(2), [(None, TRIANGLE), (None, apdr.Ball([0, 0], 0.5))])
    disc = apdr.Ball([2, 2], 1.5 * 2**0.5 - 0.5 + margin)
    result = apdr.decide(rounded.built(), disc)
    assert result.verdict == verdict
    corners = apdr.ConvexHull([[0, 0], [1, 0], [0, 1]])
    exact.check(result, rounded._replace(parts=[(None, corners), rounded.parts[1]]), disc)


def test_an_unbounded_one_can_be_shifted_but_not_added():
    strip = apdr.Polyhedron([[1, 1], [-1, -1], [1, 0]], [1, 1, 5])
    assert (strip + np.array([1, 2])).offsets.tolist() == [4, -2, 6]
    with pytest.raises(TypeError, match="Polyhedron is unbounded"):
        strip + apdr.Ball([0, 0])


@pytest.mark.parametrize(
    ("normals", "offsets", "message"),
    [
        ([[1, 0], [0, 1], [-1, 0]], [0, 5, -1], "Polyhedron is empty.*see rows 0, 2$"),
        ([[1, 0], [-1e9, 0]], [1, -1e9 - 1], "Polyhedron is empty"),
        ([[1, 0], [0, 0]], [1, -1], "Polyhedron is empty.*see row 1$"),
        (
            sparse.vstack((rising(400).normals, -np.eye(1, 400) + np.eye(1, 400, 399))),
            -np.eye(400)[-1],
            "empty.*7, …$",
        ),
        ([[1, 0]], [1, 2], r"offsets must have shape \(1,\)"),
        ([[1, 0]], [-np.inf], "offsets must be finite"),
        ([[1, np.nan]], [1], "normals must be finite"),
        ([1, 0], [1], "normals must hold a normal in each row"),
    ],
)
def test_errors_name_the_cause(normals, offsets, message):
    with pytest.raises(ValueError, match=message):
        apdr.Polyhedron(normals, offsets)


def test_huge_offsets_do_not_blunt_the_oracle():
    rows = np.vstack((TRIANGLE.normals, np.eye(2), -np.eye(2)))
    s = apdr.Polyhedron(rows, np.r_[TRIANGLE.offsets, [1e20] * 4])
    assert_allclose(s.lmo([-2, -1]), [1, 0], atol=1e-15)
