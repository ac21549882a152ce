"""`decide` on real problems, and on those that `solve` leaves open."""

import itertools
import json

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy.linalg import expm
from scipy.optimize import linprog
from sklearn import datasets

import apdr
from apdr.studies.ellipsoid_pair import ellipsoid_pair
from tests import exact, pairs
from tests.scenes import E1, E2, E3, H2, generators
from tests.test_sparse import system


def proved(a, b):
    result = apdr.decide(a, b)
    exact.check(result, a, b)
    return result.verdict


def hulls_meet(p, q):
    sums = np.repeat(np.eye(2), [len(p), len(q)], axis=1)
    rows, sides = np.vstack((np.hstack((p.T, -q.T)), sums)), np.r_[np.zeros(p.shape[1]), 1, 1]
    return {0: True, 2: False}[linprog(np.zeros(rows.shape[1]), A_eq=rows, b_eq=sides).status]


@pytest.mark.parametrize("name", ["iris", "wine", "breast_cancer", "digits"])
def test_classes_of_real_tables(name):
    table, labels = getattr(datasets, f"load_{name}")(return_X_y=True)
    classes = [labels == label for label in np.unique(labels)]
    rescaled = table * 10 ** np.random.default_rng(0).uniform(-2, 3, table.shape[1])
    for one, other in [*itertools.combinations(classes, 2), *((c, ~c) for c in classes)]:
        meet = hulls_meet(table[one], table[other])
        for rows in (table, rescaled):
            a, b = apdr.ConvexHull(rows[one]), apdr.ConvexHull(rows[other])
            result = apdr.decide(a, b)
            assert (result.verdict, result.method) == ("intersect" if meet else "disjoint", "wolfe")
            if meet:
                for s in (a, b):
                    assert_allclose(s.weights(result.point) @ s.points, result.point, rtol=1e-13)
            else:
                normal, offset = result.separator.normal, result.separator.offset
                assert (a.points @ normal).max() < offset < (b.points @ normal).min()


@given(generators)
def test_untidy_tables(random):
    """Counts, long tails, timestamps, and columns that are constant or add up to another."""
    count, n = random.integers(4, 80), random.integers(1, 12)
    plain = np.ceil(random.lognormal(0, random.uniform(0.5, 3), (count, n))) - 1
    first = np.argsort(plain @ random.standard_normal(n) + random.normal(0, 0.3, count)) < count / 2
    rows = np.column_stack((plain, np.full(count, 0.1), plain.sum(axis=1)))
    rows = (rows + random.choice([0, 1.7e9], n + 2)) * 2.0 ** random.integers(-20, 30, n + 2)
    verdict = proved(apdr.ConvexHull(rows[first]), apdr.ConvexHull(rows[~first]))
    assert verdict == ("intersect" if hulls_meet(plain[first], plain[~first]) else "disjoint")


@pytest.mark.parametrize("overlap", [0.02, -0.02, 5e-4, -5e-4, 1e-9, -1e-9])
def test_large_ellipsoids(overlap):
    (c, p), (d, q) = ellipsoid_pair(500, overlap)[0]
    result = apdr.decide(apdr.Ellipsoid(c, p), apdr.Ellipsoid(d, q))
    assert result.oracle_calls < 60
    if overlap > 0:
        for centre, shape in ((c, p), (d, q)):
            assert (result.point - centre) @ np.linalg.solve(shape, result.point - centre) <= 1
    else:
        v, offset = result.separator.normal, result.separator.offset
        assert v @ c + np.sqrt(v @ p @ v) < offset < v @ d - np.sqrt(v @ q @ v)


@pytest.mark.parametrize("n", [3, 12, 150])
@pytest.mark.parametrize("overlap", [1e-5, -1e-5])
def test_thin_ellipsoids_across_the_axes(n, overlap):
    random = np.random.default_rng(n)
    turns = np.linalg.qr(random.standard_normal((2, n, n)))[0]
    p, q = (turn * np.logspace(0, -8, n) @ turn.T for turn in turns)
    d = np.linalg.solve(p + 9 * q, random.standard_normal(n))
    centre = (1 - overlap) * sum(shape @ d / np.sqrt(d @ shape @ d) for shape in (p, q))
    result = apdr.decide(apdr.Ellipsoid(0 * d, p), apdr.Ellipsoid(centre, q))
    assert (result.verdict == "intersect", result.method) == (overlap > 0, "perram_wertheim")
    assert result.stopped_by == "proof"


@pytest.mark.parametrize(("distance", "verdict"), [(38.23, "intersect"), (39, "disjoint")])
def test_a_common_point_is_a_plan(distance, verdict):
    """Ten masses on springs, pushed at one end for 2,000 steps, are to come to rest far away."""
    steps = np.diff(np.eye(10), axis=0)
    motion = np.zeros((21, 21))
    motion[:10, 10:20], motion[10:20, :10], motion[10, 20] = np.eye(10), -steps.T @ steps, 1
    tick = expm(0.02 * motion)
    turn, push = tick[:20, :20], tick[:20, 20]
    columns = itertools.accumulate(range(1999), lambda column, _: turn @ column, initial=push)
    reachable = apdr.Zonotope(np.zeros(20), np.array(list(columns))[::-1].T)
    goal = np.repeat([distance, 0], 10)
    result = apdr.decide(reachable, apdr.Box(goal - 0.05, goal + 0.05))
    assert result.verdict == verdict
    if verdict == "intersect":
        state = np.zeros(20)
        for force in reachable.weights(result.point):
            state = turn @ state + push * force
        assert np.abs(state - goal).max() <= 0.05 + 1e-9


def cylinder(direction):
    across = np.hypot(*direction[:2]) or 1
    return np.r_[-direction[:2] / across, -0.4 * np.sign(direction[2])]


def test_shallow_contact_with_an_oracle_alone():
    result = apdr.decide(
        apdr.CustomSet(np.zeros(3), lmo=cylinder), apdr.Ball((1.3995, 0, 0.35), 0.4)
    )
    assert np.hypot(*result.point[:2]) <= 1 + 1e-15
    assert abs(result.point[2]) <= 0.4
    assert np.linalg.norm(result.point - (1.3995, 0, 0.35)) <= 0.4 + 1e-15
    assert result.oracle_calls < 100


def breast_cancer():
    table, labels = datasets.load_breast_cancer(return_X_y=True)
    return [apdr.ConvexHull(table[labels == label]) for label in (0, 1)]


LINES = apdr.AffineSet([[1, 1]], [1]), apdr.AffineSet([[4, 5]], [2])


@pytest.mark.parametrize(
    ("sets", "verdict"),
    [
        (breast_cancer(), "disjoint"),
        (LINES, "intersect"),
        ((apdr.HalfSpace((1, 0), 0), apdr.HalfSpace((-1, 1e-9), -1)), "intersect"),
    ],
)
def test_the_advice_settles_what_solve_left_open(sets, verdict):
    stuck = apdr.solve(*sets, np.zeros_like(apdr.solve(*sets, max_iterations=1).x[0]))
    assert stuck.verdict == "undecided"
    assert "Try apdr.decide(a, b)" in stuck.message
    assert proved(*sets) == verdict


def test_the_advice_on_a_short_budget_works_too():
    assert (
        "Try a larger iteration budget" in apdr.solve(E1, E2, (-1, 1.5), max_iterations=1).message
    )
    assert apdr.solve(E1, E2, (-1, 1.5), max_iterations=10).verdict == "intersect"


def test_crossing_lines():
    assert_allclose(apdr.decide(*LINES).point, (3, -2))


@pytest.mark.parametrize("b", [E3, H2, apdr.CustomSet(E3.center, lmo=E3.lmo)])
def test_sets_that_touch_are_never_left_undecided(b):
    result = apdr.decide(E1, b)
    assert result.verdict != "undecided"
    assert result.distance[0] < 1e-10


@pytest.mark.parametrize("gap", [0.01, -0.01])
@pytest.mark.parametrize(
    "huge",
    [
        apdr.Ball((-1e12, 0), 1e12),
        apdr.Box([-1e20, -1e20], [0, 1e20]),
        apdr.L1Ball((-1e12, 0), 1e12),
        apdr.ConvexHull([[0, 0], [-1e20, 1e20], [-1e20, -3e19]]),
    ],
)
def test_a_small_set_beside_a_huge_one(huge, gap):
    small = apdr.ConvexHull([[gap, -1], [gap, 1], [1, 0]])
    assert proved(huge, small) == proved(small, huge) == ("disjoint" if gap > 0 else "intersect")


@given(generators)
def test_linear_programs_against_highs(random):
    matrix = random.integers(-4, 5, (random.integers(1, 12), 16)) * (random.random(16) < 0.9)
    values = matrix @ random.integers(-1, 3, 16)
    lower, upper = (
        random.choice([0, 0, 0, -np.inf, -1e20], 16),
        random.choice([1, np.inf, 1e30], 16),
    )
    status = linprog(np.zeros(16), A_eq=matrix, b_eq=values, bounds=np.c_[lower, upper]).status
    units = 2.0 ** random.integers(-15, 15, 16)
    verdict = proved(apdr.AffineSet(matrix / units, values), apdr.Box(lower * units, upper * units))
    assert verdict == {0: "intersect", 2: "disjoint"}[status]


@pytest.mark.parametrize(("capacity", "verdict"), [(0.6, "intersect"), (0.4, "disjoint")])
def test_a_large_sparse_problem(capacity, verdict):
    matrix = system("transport", 40_000)
    supplies = matrix @ np.random.default_rng(0).random(matrix.shape[1])
    box = apdr.Box(0, np.full(matrix.shape[1], capacity))
    result = apdr.decide(apdr.AffineSet(matrix, supplies), box)
    assert result.verdict == verdict
    if verdict == "intersect":
        assert_allclose(matrix @ result.point, supplies)
        assert box.contains(result.point)


@pytest.mark.parametrize(("share", "verdict"), [(1.05, "intersect"), (0.95, "disjoint")])
def test_matrix_completion(share, verdict):
    random = np.random.default_rng(0)
    truth = random.standard_normal((60, 2)) @ random.standard_normal((2, 50))
    ball = apdr.NuclearBall(truth.shape, share * np.linalg.norm(truth, "nuc"))
    assert proved(ball, apdr.KnownEntries(truth, random.random(truth.shape) < 0.6)) == verdict


@pytest.mark.parametrize(
    "kinds", [("ellipsoid", "box"), ("zonotope", "ellipsoid"), ("oracle",) * 2]
)
@pytest.mark.parametrize("margin", [0.01, -0.01])
def test_many_dimensions_in_mixed_units(kinds, margin):
    pair = pairs.make_pair(np.random.default_rng(1), kinds, margin, 40)
    result = apdr.decide(*pair.sets)
    assert result.verdict == ("intersect" if pair.meet else "disjoint")
    assert result.point is None or all(s.contains(result.point) for s in pair.readable)


def test_the_work_is_bounded_and_counted():
    calls = itertools.count()

    def never_the_same(direction):
        """Never quite 0, nor ever clear of it."""
        return -direction / np.linalg.norm(direction) * [1, 0] + [0, 1e-3 / (1 + next(calls))]

    result = apdr.decide(apdr.CustomSet((0, 1e-3), lmo=never_the_same), apdr.ConvexHull([[0, 0]]))
    assert 0 < next(calls) <= result.oracle_calls + result.proof_calls < 50_000


def test_the_result_is_whole():
    result = apdr.decide(apdr.Ball(np.zeros((2, 3))), apdr.KnownEntries(np.ones((2, 3))))
    assert result.distance[0] <= np.sqrt(6) - 1 <= result.distance[1]
    assert result.y_a.shape == result.y_b.shape == result.x.shape == (1, 2, 3)
    assert result.finished
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["method"] == "wolfe"
    assert result.message.startswith("The sets are disjoint")
    with pytest.raises(TypeError, match="b must be one of apdr's sets"):
        apdr.decide(E1, [[0, 0]])


def test_an_oracle_is_never_asked_a_tiny_direction():
    def guarded(direction):
        return -1e12 * direction / (np.linalg.norm(direction) + 1e-12)

    a, b = apdr.CustomSet((0, 0), lmo=guarded), apdr.Box((9e11, 0), (2e12, 1e12))
    assert apdr.decide(a, b).verdict == "intersect"
    assert apdr.decide(a, apdr.ConvexHull([[9e11, 0], [2e12, 1e12]])).verdict == "intersect"


def oddities(n):
    """Sets that all hold the point (1, ..., 1) / n."""
    p = np.full(n, 1 / n)
    box = apdr.Box(p - 1, p + 1)
    return [
        *(apdr.Box(p, p), apdr.Box(-np.inf * p, np.inf), apdr.Box(p, np.inf), apdr.Simplex(n)),
        *(
            apdr.ConvexHull([p]),
            apdr.ConvexHull([p - 1, p + 1]),
            apdr.Zonotope(p, np.zeros((n, 2))),
        ),
        *(
            apdr.Ball(p),
            apdr.Ellipsoid(p, np.eye(n)),
            apdr.L1Ball(1.5 * p),
            apdr.HalfSpace(p, 1 / n),
        ),
        *(apdr.KnownEntries(p), apdr.KnownEntries(p * np.nan), apdr.AffineSet(np.eye(n), p)),
        apdr.AffineSet(np.zeros((1, n)), [0]),
        apdr.CustomSet(p, lmo=lambda d: p),
        apdr.CustomSet(p, project=lambda x: np.maximum(x, p)),
        apdr.CustomSet(p, lmo=box.lmo, contains=lambda x: (abs(x - p) <= 1).all(), polytope=True),
    ]


@pytest.mark.parametrize("n", [1, 2, 16])
def test_points_whole_spaces_and_other_oddities(n):
    far = apdr.Ball(np.full(n, -9.0))
    for a, b in itertools.product(oddities(n), repeat=2):
        assert apdr.decide(a, b).verdict == "intersect", (a, b)
    for s in oddities(n):
        everything = not isinstance(s, apdr.CustomSet) and s.contains(far.center)
        assert apdr.decide(s, far).verdict == ("intersect" if everything else "disjoint"), s


@pytest.mark.parametrize(("margin", "verdict"), [(1e-5, "intersect"), (-1e-5, "disjoint")])
def test_two_oracles_at_a_thin_margin_take_few_calls(margin, verdict):
    random = np.random.default_rng(0)
    roots, d = random.standard_normal((2, 60, 61)), random.standard_normal(60)
    a, unmoved = (apdr.Ellipsoid(np.zeros(60), root @ root.T) for root in roots)
    b = apdr.Ellipsoid((1 - margin) * (a.lmo(-d) - unmoved.lmo(d)), unmoved.shape)
    result = apdr.decide(*(apdr.CustomSet(s.center, lmo=s.lmo) for s in (a, b)))
    assert (result.verdict, result.method) == (verdict, "apdr")
    assert result.oracle_calls < 1500  # Wolfe's method alone takes over 15,000
    if result.point is None:
        exact.check(result, a, b)
    else:
        assert a.contains(result.point)
        assert b.contains(result.point)
