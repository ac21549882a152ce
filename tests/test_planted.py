"""Planted answers for every kind of set and for its sums and images, on whole and computed numbers.

Each oracle is checked against fractions and CVXPY, and each separator in fractions.
"""

import os
from fractions import Fraction

import cvxpy as cp
import numpy as np
import pytest

import apdr
from tests import exact, planted, polyhedra, twins
from tests.sums import Summed
from tests.test_sums import bound

SEEDS = range(int(os.environ.get("APDR_TEST_SEEDS", "2")))
every_number = pytest.mark.parametrize("numbers", planted.NUMBERS.values(), ids=planted.NUMBERS)


def built(s):
    return s.built() if isinstance(s, Summed) else s


def check_oracle(readable, direction, size):
    """The oracle attains the exact support, and the set's own bound on it is true and close."""
    s, top = built(readable), exact.support(readable, direction)
    attained = exact.exact(direction) @ exact.exact(s.lmo(-direction))
    assert abs(attained - top) <= 1e-11 * size
    if not isinstance(s, apdr.Polyhedron):  # which the solver projects onto instead
        assert top <= Fraction(bound(s, direction)) <= top + 1e-8 * size


def check_both_verdicts(readable, inside, direction, size):
    """Against a ball at the planted point, and one that lies a little beyond the set."""
    s, unit = built(readable), direction / np.linalg.norm(direction)
    assert apdr.decide(s, apdr.Ball(inside, 0.05 * size)).verdict == "intersect"
    beyond = inside + (float(exact.support(readable, unit)) - unit @ inside + 0.6 * size) * unit
    ball = apdr.Ball(beyond, 0.5 * size)
    result = apdr.decide(s, ball)
    assert result.verdict == "disjoint"
    exact.check(result, readable, ball)


@every_number
@pytest.mark.parametrize("form", [None, *planted.FORMS])
@pytest.mark.parametrize("kind", planted.BOUNDED)
def test_a_bounded_set(kind, form, numbers):
    for seed in SEEDS:
        random = np.random.default_rng([seed, planted.BOUNDED.index(kind)])
        s, inside = planted.make(random, kind, numbers, 2 if kind == "ellipse" else 4 - seed % 3)
        if form is not None:
            s, inside = planted.FORMS[form](random, numbers, s, inside)
        directions = planted.rows(random, numbers, 4, len(inside))
        for direction in directions:
            check_oracle(s, direction, 10)
        check_both_verdicts(s, inside, directions[0], 1)
    x = cp.Variable(len(inside))
    lowest = twins.minimise(direction @ x, twins.constraints(s, x))
    assert direction @ built(s).lmo(direction) == pytest.approx(lowest, rel=1e-6, abs=1e-6)


@every_number
@pytest.mark.parametrize("kind", planted.UNBOUNDED)
def test_an_unbounded_set_shifted_and_scaled(kind, numbers):
    for seed in SEEDS:
        random = np.random.default_rng([seed, planted.UNBOUNDED.index(kind)])
        s, inside = planted.make(random, kind, numbers, 4 - seed % 3)
        shift, factor = numbers(random, len(inside)), random.choice([-2, 0.3, 1])
        s, inside = factor * s + shift, factor * inside + shift
        assert apdr.decide(s, apdr.Ball(inside, 0.05)).verdict == "intersect"
        points = inside + 10 * planted.rows(random, numbers, 40, len(inside))
        outside = max(points, key=lambda point: np.linalg.norm(point - s.project(point)))
        gap = np.linalg.norm(outside - s.project(outside))
        for share, verdict in ((0.999, "disjoint"), (1.001, "intersect")):
            ball = apdr.Ball(outside, share * gap)
            result = apdr.decide(s, ball)
            assert result.verdict == verdict
            exact.check(result, s, ball)
    assert gap == pytest.approx(twins.distance_to(s, outside), rel=1e-6)


@every_number
def test_a_nuclear_ball_with_tied_singular_values(numbers):
    for seed in SEEDS:
        random = np.random.default_rng(seed)
        direction = np.kron(np.eye(2), planted.rows(random, numbers, 2, 2))
        shift = numbers(random, 4, 4)
        s, top = apdr.NuclearBall((4, 4), 2) + shift, 2 * np.linalg.norm(direction, 2)
        assert np.vdot(direction, s.lmo(-direction) - shift) == pytest.approx(top, rel=1e-12)
        for share, verdict in ((0.999, "intersect"), (1.001, "disjoint")):
            beyond = apdr.HalfSpace(-direction, -np.vdot(direction, shift) - share * top)
            assert apdr.decide(s, beyond).verdict == verdict


@pytest.mark.parametrize("n", [2, 4, 12], ids="{} unknowns".format)
@pytest.mark.parametrize("family", polyhedra.FAMILIES)
def test_a_polyhedron_as_people_compute_it(family, n):
    """With 12 unknowns the oracle is HiGHS's, and the exact support is still quick enough."""
    for seed in SEEDS[: len(SEEDS) // 2] if n == 12 else SEEDS:
        random = np.random.default_rng([seed, n])
        made = polyhedra.FAMILIES[family](random, n)
        s, inside = made.built(), made.inside
        image, _ = planted.as_its_own_image(random, planted.whole, s, inside)
        directions = [planted.rows(random, planted.whole, 1, n)[0], random.choice(made.normals)]
        size = 1 + max(np.abs(s.lmo(sign * directions[0])).max() for sign in (1, -1))
        for direction in directions:
            check_oracle(image, direction, size * np.abs(direction).sum())
        check_both_verdicts(image, inside, directions[0], size / 10)

        # z is the nearest point exactly if no point of the set lies farther along outside - z.
        outside = inside + size * planted.rows(random, planted.whole, 1, n)[0]
        nearest = s.project(outside)
        assert exact.holds(s, nearest)
        step = outside - nearest
        assert exact.support(s, step) - step @ nearest <= 1e-8 * size**2
