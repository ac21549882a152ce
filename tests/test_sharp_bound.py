"""docs/bound.md in exact arithmetic, and Paper's numbers against it."""

import json
import math
from dataclasses import dataclass
from fractions import Fraction
from functools import total_ordering
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest

from apdr.articles.cycle_figure import cycle_figure
from apdr.paper import sharp_bound
from apdr.plane.region import inner_gap

PERIODS = [2, 3, 4, 5, 7, 12, 26]
TINY = Fraction(1, 10**30)
MANUAL = " ".join((Path(__file__).parents[1] / "docs/bound.md").read_text("utf-8").split())


@total_ordering
@dataclass(frozen=True)
class Surd:
    """p + q √3, for rational p and q."""

    p: Fraction
    q: Fraction = Fraction(0)

    def __add__(self, other):
        return Surd(self.p + other.p, self.q + other.q)

    def __sub__(self, other):
        return Surd(self.p - other.p, self.q - other.q)

    def __mul__(self, other):
        return Surd(self.p * other.p + 3 * self.q * other.q, self.p * other.q + self.q * other.p)

    def __lt__(self, other):
        p, q = self.p - other.p, self.q - other.q
        return p * abs(p) + 3 * q * abs(q) < 0  # t |t| rises with t

    def __float__(self):
        return self.p + self.q * math.sqrt(3)


def accepted(x, y_a, y_b, epsilon):
    """Algorithm 2 from x[0], y_a[-1] and y_b[-1], taking the rows in turn for a period.

    It is then in its first state again. Returns whether A's points and B's were accepted, by row.
    """
    iterate, last_a, last_b, answers = x[0], y_a[-1], y_b[-1], []
    for row, a, b in zip(x, y_a, y_b, strict=True):
        assert (iterate == row).all()
        tolerance = epsilon * (last_a - last_b).dot(last_a - last_b)
        for corners, u, y in ((y_a, iterate, a), (y_b, a + a - iterate, b)):
            answers.append(max((corners - y).dot(u - y)) <= tolerance)
        assert (a != b).any()
        iterate, last_a, last_b = iterate + b - a, a, b
    assert (iterate == x[0]).all()
    return set(answers)


def places_and_steps(n):
    """The manual's p_k and d_k."""
    p = [[Fraction(n - 1 - 2 * ((k - j - 1) % n), 2 * n) for j in range(n)] for k in range(n)]
    return np.array(p), np.eye(n, dtype=object) - Fraction(1, n)


def polytopes(n):
    p, d = places_and_steps(n)
    return np.hstack((p, 0 * p, 0 * p)), np.hstack((p, p, d)) / 2, np.hstack((p + 2 * d, p, d)) / 2


def triangles():
    cos, sin = Surd(Fraction(-1, 2)), Surd(Fraction(0), Fraction(1, 2))

    def orbit(point):
        rows = [point]
        for _ in range(2):
            u, v = rows[-1]
            rows.append((cos * u - sin * v, sin * u + cos * v))
        return np.array(rows)

    one, c = Surd(Fraction(1)), (Surd(Fraction("-0.18786756")), Surd(Fraction("0.59571078")))
    return orbit((one, one - one)), orbit(c), orbit((c[0] + cos - one, c[1] + sin))


@pytest.mark.parametrize("n", PERIODS)
def test_the_polytopes_meet_and_cycle_exactly_from_the_stated_epsilon(n):
    x, y_a, y_b = polytopes(n)
    least = Fraction(n, 4 * (n - 1))
    assert not y_a.sum(axis=0).any()
    assert not y_b.sum(axis=0).any()
    assert len({*map(tuple, x)}) == len({*map(tuple, y_a)}) == n
    assert {(a - b).dot(a - b) for a, b in zip(y_a, y_b, strict=True)} == {Fraction(n - 1, n)}
    assert accepted(x, y_a, y_b, least) == {True}
    assert accepted(x, y_a, y_b, least - TINY) == {False}

    shown = sharp_bound.polytopes(n)
    assert np.allclose([shown.x, shown.y_a, shown.y_b], np.array([x, y_a, y_b], dtype=float))
    assert shown.least_epsilon() == pytest.approx(least)


@pytest.mark.parametrize("n", PERIODS[:5])
def test_the_identities_of_the_construction(n):
    (p, d), (x, a, b) = places_and_steps(n), polytopes(n)
    assert (np.roll(p, -1, axis=0) == p + d).all()
    assert (p.dot(d.T) == p).all()
    for j, k in permutations(range(n), 2):
        assert d[k].dot(d[j] - d[k]) == -1
        assert p[k].dot(d[j] - d[k]) + d[k].dot(p[j] - p[k]) == 1
        assert 4 * (x[k] - a[k]).dot(a[j] - a[k]) == 1
        assert 4 * (2 * a[k] - x[k] - b[k]).dot(b[j] - b[k]) == 1


@pytest.mark.parametrize("n", PERIODS[:5])
def test_the_identity_that_rules_out_a_cycle_at_a_smaller_epsilon(n):
    """In any cycle the N (N - 1) conditions on each set add up to N / 2 times the squared gaps."""
    x, a = np.random.default_rng(n).integers(-99, 100, (2, n, 5))
    b = a + np.roll(x, -1, axis=0) - x
    total = sum(
        (x[k] - a[k]).dot(a[j] - a[k]) + (2 * a[k] - x[k] - b[k]).dot(b[j] - b[k])
        for j, k in permutations(range(n), 2)
    )
    assert 2 * total == n * ((a - b) ** 2).sum()


def test_the_triangles_meet_and_cycle_from_the_stated_epsilon():
    x, y_a, y_b = triangles()
    zero = Surd(Fraction(0))
    assert {*y_a.sum(axis=0), *y_b.sum(axis=0)} == {zero}
    for start, end in zip(y_b, np.roll(y_b, -1, axis=0), strict=True):
        along = end - start
        assert all(along[0] * v - along[1] * u > zero for u, v in y_a - start)
    assert {(a - b).dot(a - b) for a, b in zip(y_a, y_b, strict=True)} == {Surd(Fraction(3))}
    assert accepted(x, y_a, y_b, Surd(Fraction("0.4609835"))) == {True}
    assert accepted(x, y_a, y_b, Surd(Fraction("0.4609834"))) == {False}

    shown = sharp_bound.triangles()
    exact = np.array([x, y_a, y_b], dtype=float)
    assert np.abs([shown.x, shown.y_a, shown.y_b] - exact).max() < 1e-14
    assert 0.4609834 < shown.least_epsilon() < 0.4609835


def test_condg_converges_on_the_same_sets_from_the_same_start():
    run = sharp_bound.triangles().with_condg(0.461, 1e-6)
    assert run.converged
    assert f"below $10^{{-6}}$ in {run.iterations} iterations" in MANUAL
    for n in PERIODS[:5]:
        assert sharp_bound.polytopes(n).with_condg(n / (4 * (n - 1)), 1e-6).converged


def test_the_figure_is_small_and_its_regions_reach_the_chosen_points_at_the_threshold():
    cycle, exact = sharp_bound.triangles(), triangles()
    figure = cycle_figure(cycle)
    assert len(json.dumps(figure, separators=(",", ":"))) < 60_000
    assert (figure["bound"], figure["epsilons"][figure["opening"]]) == (0.25, 0.461)
    for stop, epsilon in enumerate(figure["epsilons"]):
        (is_allowed,) = accepted(*exact, Surd(Fraction(epsilon)))
        assert is_allowed == (stop >= figure["opening"])
        for shown, side in ((figure["a"], cycle.onto_a), (figure["b"], cycle.onto_b)):
            assert shown["accepted"][stop] == is_allowed
            for k, (target, chosen) in enumerate(zip(side.targets, side.chosen, strict=True)):
                turned = np.dot(shown["regions"][stop], [1, 1j]) * np.exp(2j * np.pi * k / 3)
                region = np.column_stack((turned.real, turned.imag))
                assert inner_gap(side.hull, target, region).max() < 3 * epsilon + 0.005
                assert (np.hypot(*(region - chosen).T).min() < 0.001) == is_allowed
