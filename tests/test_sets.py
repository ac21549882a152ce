"""One harness for every set, against CVXPY, and the inputs that break this kind of code."""

import pickle

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

import apdr
from apdr.sets.geometry import is_bounded
from tests import twins
from tests.scenes import DISC, generators

R = np.random.default_rng(7)
ROOT = R.standard_normal((5, 5))
ROWS = R.standard_normal((2, 5))
SETS = {
    "ellipse": (apdr.Ellipse((1, -2), (2, 0.3), 25), (2,)),
    "ellipsoid": (apdr.Ellipsoid(R.standard_normal(5), ROOT @ ROOT.T + 0.1 * np.eye(5)), (5,)),
    "ball": (apdr.Ball(R.standard_normal(4), 1.5), (4,)),
    "ball of matrices": (apdr.Ball(np.ones((2, 3)), 2), (2, 3)),
    "box": (apdr.Box([-1, 0, 2], [1, 0, 5]), (3,)),
    "simplex": (apdr.Simplex(6, total=2), (6,)),
    "l1 ball": (apdr.L1Ball(R.standard_normal(5), 1.2), (5,)),
    "polygon": (apdr.ConvexHull(R.standard_normal((9, 2))), (2,)),
    "hull": (apdr.ConvexHull(R.standard_normal((40, 6))), (6,)),
    "one point": (apdr.ConvexHull([[1, 2]]), (2,)),
    "two points": (apdr.ConvexHull([[1, 2], [3, 1]]), (2,)),
    "collinear": (apdr.ConvexHull([[0, 0], [0.3, 0.1], [0.9, 0.3], [0.6, 0.2]]), (2,)),
    "repeated": (apdr.ConvexHull([[0, 0], [1, 0], [1, 0], [0, 1], [0, 0]]), (2,)),
    "one point thrice in space": (apdr.ConvexHull([[1, 2, 3]] * 3), (3,)),
    "flat in space": (apdr.ConvexHull([[0, 0, 1], [1, 0, 1], [0, 1, 1], [1, 1, 1]]), (3,)),
    "nuclear ball": (apdr.NuclearBall((3, 4), 2), (3, 4)),
    "half-space": (apdr.HalfSpace([2, -1, 3], 1), (3,)),
    "half-plane through 0": (apdr.HalfSpace([3, 4], 0), (2,)),
    "affine": (apdr.AffineSet([*ROWS, ROWS.sum(axis=0)], [1, 2, 3]), (5,)),
    "line through 0": (apdr.AffineSet([[3, 4]], [0]), (2,)),
    "known entries": (apdr.KnownEntries([[1, np.nan], [np.nan, -2]]), (2, 2)),
    "sparse affine": (apdr.AffineSet(sparse.csr_matrix([[1, 0, 2], [0, 3, 0]]), [1, 0]), (3,)),
    "open box": (apdr.Box([0, -np.inf, -np.inf], [np.inf, 2, np.inf]), (3,)),
    "zonotope": (apdr.Zonotope(R.standard_normal(4), R.standard_normal((4, 9)) / 2), (4,)),
    "flat zonotope": (apdr.Zonotope([1, 2, 3], [[1, 0, 2], [1, 0, -1], [0, 0, 0]]), (3,)),
    "polyhedron": (apdr.Polyhedron(R.standard_normal((30, 4)), R.random(30)), (4,)),
    "cone": (apdr.Polyhedron(sparse.csr_matrix([[1, 1, 0], [1, -1, 0]]), [0, 0]), (3,)),
    "flat polyhedron": (apdr.Polyhedron([*ROWS, -ROWS[0], 0 * ROWS[0]], [1, 2, -1, 0]), (5,)),
    "flat ellipsoid": (apdr.Ellipsoid(ROWS[0], ROWS.T @ ROWS), (5,)),
    "singular covariance": (apdr.Ellipsoid([0, 0], [[1, 3], [3, 9]]), (2,)),
    "ellipsoid with a constant": (apdr.Ellipsoid([1, 2, 0], np.diag([4, 1, 0])), (3,)),
    "flat ellipse": (apdr.Ellipse((1, 0), (0, 2), 25), (2,)),
    "point as an ellipse": (apdr.Ellipse((1, 0), (0, 0)), (2,)),
    "point as an ellipsoid": (apdr.Ellipsoid([1, 2], np.zeros((2, 2))), (2,)),
    "point as a ball": (apdr.Ball([1, 0, 3], 0), (3,)),
    "point as an l1 ball": (apdr.L1Ball([1, 0, 3], 0), (3,)),
    "point as a simplex": (apdr.Simplex(3, 0), (3,)),
    "point as a nuclear ball": (apdr.NuclearBall((2, 2), 0), (2, 2)),
    "point as a zonotope": (apdr.Zonotope([1, 2], []), (2,)),
}
every_set = pytest.mark.parametrize(("s", "shape"), SETS.values(), ids=SETS)
BOUNDED = {name: case for name, case in SETS.items() if is_bounded(case[0])}
bounded_sets = pytest.mark.parametrize(("s", "shape"), BOUNDED.values(), ids=BOUNDED)


def test_the_harness_covers_every_public_set():
    public = [getattr(apdr, name) for name in apdr.__all__]
    kinds = {kind for kind in public if isinstance(kind, type) and issubclass(kind, apdr.ConvexSet)}
    assert kinds - {type(s) for s, _ in SETS.values()} == {apdr.ConvexSet, apdr.CustomSet}


@bounded_sets
def test_oracle_agrees_with_cvxpy(s, shape):
    for direction in np.random.default_rng(0).standard_normal((3, *shape)):
        x, z = cp.Variable(shape), s.lmo(direction)
        least = twins.minimise(cp.sum(cp.multiply(direction, x)), twins.constraints(s, x))
        assert np.vdot(direction, z) == pytest.approx(least, abs=1e-6)
        assert s.contains(z)


@every_set
def test_projection_and_membership_agree_with_cvxpy(s, shape):
    for point in 3 * np.random.default_rng(1).standard_normal((4, *shape)):
        nearest, distance = s.project(point), twins.distance_to(s, point)
        assert np.linalg.norm(nearest - point) == pytest.approx(distance, abs=1e-6)
        assert twins.distance_to(s, nearest) < 1e-6
        assert s.contains(point) == (distance < 1e-6)


@every_set
@given(random=generators)
def test_a_projection_is_in_the_set_and_stays_put(s, shape, random):
    point = random.standard_normal(shape) * 10 ** random.uniform(-3, 7)
    nearest = s.project(point)
    scale = 1 + np.linalg.norm(nearest)
    assert s.contains(nearest)
    assert_allclose(s.project(nearest), nearest, rtol=0, atol=1e-12 * scale)
    away = point - nearest
    if np.linalg.norm(away) > 1e-3 * scale:
        assert not s.contains(nearest + 1e-8 * scale * away / np.linalg.norm(away))


def test_a_segment_from_the_origin_holds_its_own_projections():
    segment = SETS["collinear"][0]
    for point in np.random.default_rng(0).uniform(0, 1, (2000, 2)):
        assert segment.contains(segment.project(point))


@bounded_sets
def test_oracle_takes_zero_and_tiny_directions(s, shape):
    direction = np.random.default_rng(2).standard_normal(shape)
    assert s.contains(s.lmo(np.zeros(shape)))
    assert_allclose(s.lmo(1e-300 * direction), s.lmo(direction), atol=1e-12)


@every_set
def test_bad_points_are_named_and_answers_are_the_callers_own(s, shape):
    with pytest.raises(ValueError, match="point must have shape"):
        s.project(np.zeros(17))
    with pytest.raises(ValueError, match="point must be finite"):
        s.contains(np.full(shape, np.nan))
    expected = s.project(np.ones(shape)).copy()
    s.project(np.ones(shape))[...] = 99
    assert_array_equal(pickle.loads(pickle.dumps(s)).project(np.ones(shape)), expected)


@pytest.mark.parametrize("shape", [(60, 90), (90, 60)])
@pytest.mark.parametrize("kind", ["random", "rank one", "equal singular values"])
def test_lanczos_oracle_agrees_with_a_full_svd(shape, kind):
    direction = {
        "random": R.standard_normal(shape),
        "rank one": np.ones(shape),
        "equal singular values": np.eye(*shape),
    }[kind]
    z = apdr.NuclearBall(shape, 3).lmo(direction)
    assert np.vdot(direction, z) == pytest.approx(-3 * np.linalg.norm(direction, 2), rel=1e-13)


@pytest.mark.parametrize(
    ("s", "point", "nearest"),
    [
        (DISC, (0.3, 0), (0.3, 0)),
        (DISC, (0, 0), (0, 0)),
        (DISC, (9.3273, 0.1638), np.array((9.3273, 0.1638)) / np.hypot(9.3273, 0.1638)),
        (apdr.HalfSpace((2, 0), 2), (3, 0), (1, 0)),
        (apdr.HalfSpace((1e-200, 0), 1e-200), (3, 0), (1, 0)),
        (apdr.Ellipse((0, 0), (100, 0.01)), (101, 1e-9), (100, 0)),
        (apdr.Ellipse((0, 0), (1e6, 1e-6)), (5, 1), (5, 1e-6)),
        (apdr.Simplex(3), (0.4, 0.5, 0.6), (7 / 30, 1 / 3, 13 / 30)),
        (apdr.ConvexHull([[0, 0], [2, 0], [2, 2], [0, 2]]), (3, 1e-8), (2, 1e-8)),
    ],
)
def test_known_projections(s, point, nearest):
    assert_allclose(s.project(point), nearest, rtol=0, atol=1e-9)
    assert s.contains(s.project(point))


def test_the_oracle_minimises():
    assert_array_equal(apdr.L1Ball((0, 0)).lmo((1, 0)), (-1, 0))


@given(generators)
def test_thin_ellipses_hold_their_own_projections(random):
    s = apdr.Ellipse(
        random.uniform(-9, 9, 2), (5, 10 ** random.uniform(-9, 0)), random.uniform(0, 180)
    )
    assert s.contains(s.project(random.uniform(-15, 15, 2)))
    assert s.contains(s.lmo(random.standard_normal(2)))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: apdr.Ellipse((0, np.nan), (1, 1)), "center must be finite"),
        (lambda: apdr.Ellipse((0, 0, 0), (1, 1)), "center must have shape"),
        (lambda: apdr.Ellipse((0, 0), (1, -1)), "semi_axes must be at least 0"),
        (lambda: apdr.Ellipse((0, 0), (1, 1), "steep"), "angle_deg must be a number"),
        (lambda: apdr.Ellipse((0, 1e200), (1, 1)), "center must not exceed"),
        (lambda: apdr.HalfSpace((0, 0), 1), "normal must not be zero"),
        (lambda: apdr.HalfSpace((1, 0), np.inf), "offset must be finite"),
        (lambda: apdr.Ellipsoid((0, 0), [[1, 2], [2, 1]]), "shape must be positive definite"),
        (lambda: apdr.Ellipsoid((0, 0), [[1, 0.5], [0, 1]]), "shape must be a symmetric"),
        (lambda: apdr.Ball((0, 0), -1), "radius must be at least 0"),
        (lambda: apdr.Ball((0, 1j)), "center must be an array of real numbers"),
        (lambda: apdr.Box((0, 2), (1, 1)), r"lower must not exceed upper, but does at \[1\]"),
        (lambda: apdr.Box(0, 1), "lower or upper must be a vector"),
        (lambda: apdr.Box((0, 0), (1, 1, 1)), r"upper must have shape \(2,\)"),
        (lambda: apdr.Box((0, np.nan), 1), r"lower must be finite.*at \[1\]"),
        (lambda: apdr.Box((0, np.inf), np.inf), "lower must not be .inf"),
        (lambda: apdr.Box((0, 1e308), np.inf), "lower must not exceed 1e.75"),
        (lambda: apdr.Box((0, None, np.nan), 1), r"lower must be finite.*at \[2\]"),
        (lambda: apdr.Zonotope((0, 0), np.ones((3, 2))), r"generators must have shape \(2, m\)"),
        (lambda: apdr.Ellipsoid((0, 0), [[1, 1e-9], [1e-9, 0]]), "shape must be positive"),
        (lambda: apdr.Ellipsoid((0, 0), [[1e12, 0], [0, -1e-12]]), "shape must be positive"),
        (lambda: apdr.AffineSet(sparse.csr_array([[1j]]), [1]), "matrix.*complex"),
        (lambda: apdr.AffineSet(sparse.csr_array([[np.nan]]), [1]), "matrix must be finite"),
        (lambda: apdr.AffineSet([[0, 0]], [1]), "values contradict"),
        (lambda: apdr.Simplex(0), "dimension must be a whole number"),
        (lambda: apdr.ConvexHull([]), "points must not be empty"),
        (lambda: apdr.ConvexHull([[0, 0], [1]]), "points must be an array"),
        (lambda: apdr.NuclearBall(5), r"shape must be \(rows, columns\)"),
        (lambda: apdr.AffineSet([[1, 0], [2, 0]], [1, 3]), "values contradict"),
        (lambda: apdr.KnownEntries([1, np.nan], [True, True]), "values must be finite"),
        (lambda: apdr.KnownEntries([1, 2, 3], [0, 2, 1]), "mask must hold only"),
    ],
)
def test_errors_name_the_argument(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_an_unbounded_set_says_that_it_has_no_oracle():
    with pytest.raises(TypeError, match="HalfSpace has no linear oracle"):
        apdr.HalfSpace((1, 0), 0).lmo((1, 1))
