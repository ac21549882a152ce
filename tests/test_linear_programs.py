"""Equations against a box: degenerate, badly scaled and infeasible programs, and the time limit."""

import itertools

import numpy as np
import pytest
from scipy import sparse

import apdr
from harness.programs import KINDS, Program, bell, plan, program, transport
from tests import exact, pairs


def sets_of(p):
    return apdr.AffineSet(p.matrix, p.values), apdr.Box(p.lower, p.upper)


def assert_solves(p, point):
    terms = abs(p.matrix) @ abs(point) + abs(p.values)
    assert (abs(p.matrix @ point - p.values) <= 1e-13 * terms + 1e-280).all()
    assert ((p.lower <= point) & (point <= p.upper)).all()


def assert_decided(p, feasible):
    result = apdr.decide(*sets_of(p))
    assert (result.verdict, result.method) == ("intersect" if feasible else "disjoint", "highs")
    if feasible:
        assert_solves(p, result.point)
    else:
        normal = result.separator.normal
        ends = np.where(normal > 0, p.lower, p.upper)[normal != 0]
        assert normal[normal != 0] @ ends > result.separator.offset


@pytest.mark.parametrize("days", [353, 354])
@pytest.mark.parametrize(("demand", "feasible"), [(3.9, True), (4.1, False)])
def test_a_production_plan(days, demand, feasible):
    assert_decided(plan(days, demand), feasible)


@pytest.mark.parametrize("width", [0.03, 0.07, 0.2])
def test_transport_between_bell_curves_whose_tails_are_tiny(width):
    assert_decided(transport(bell(51, 0.3, width), bell(51, 0.6, 0.1)), feasible=True)


@pytest.mark.parametrize("orders", [0, 8])
@pytest.mark.parametrize("feasible", [True, False])
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_in_any_units(kind, feasible, orders):
    p = program(kind, 1600, feasible=feasible)
    assert_decided(p.badly_scaled(np.random.default_rng(0), orders), feasible)


def test_a_long_plan_whose_least_solution_underflows():
    assert_decided(plan(5000, 3.9), feasible=True)


@pytest.mark.parametrize("seed", range(30))
def test_small_degenerate_programs_are_proved_exactly(seed):
    random = np.random.default_rng(seed)
    matrix = random.integers(-2, 3, (7, 12)) * (random.random((7, 12)) < 0.4)
    matrix = np.vstack((matrix, matrix[0] + matrix[1]))
    solution = random.integers(0, 3, 12) - (seed % 2) * (random.random(12) < 0.5)
    upper = random.choice([2, 1e20, np.inf], 12)
    p = Program(sparse.csr_array(matrix * 1.0), matrix @ solution * 1.0, np.zeros(12), upper)
    a, b = sets_of(p.badly_scaled(random, 6))
    result = apdr.decide(a, b)
    assert result.verdict in (("intersect", "disjoint") if seed % 2 else ("intersect",))
    exact.check(result, a, b)


@pytest.fixture
def a_second_for_each_look(monkeypatch):
    monkeypatch.setattr("apdr.solver.decision.state.monotonic", itertools.count().__next__)


@pytest.mark.usefixtures("a_second_for_each_look")
def test_decide_keeps_to_its_time_limit_and_says_so():
    pair = pairs.make_pair(np.random.default_rng(0), ("box", "nuclear ball"), 1e-4, 200)
    result = apdr.decide(*pair.sets, time_limit=20)
    assert (result.verdict, result.stopped_by) == ("undecided", "time_limit")
    assert result.oracle_calls < 20
    assert "the time limit was reached" in result.message
    assert "Try a larger time_limit" in result.message
    assert pair.sets[0].contains(result.nearest[0])


@pytest.mark.usefixtures("a_second_for_each_look")
@pytest.mark.parametrize("kind", pairs.KINDS)
def test_an_answer_cut_short_is_still_true(kind):
    pair = pairs.make_pair(np.random.default_rng(1), (kind, "projection"), -1e-6)
    for seconds in (0.5, 3, 30):
        result = apdr.decide(*pair.sets, time_limit=seconds)
        assert result.verdict != "intersect"
        exact.check(result, *pair.readable)


@pytest.mark.parametrize("limit", [0, -1, "1", float("nan")])
def test_a_bad_time_limit_is_named(limit):
    with pytest.raises(ValueError, match="time_limit must"):
        apdr.decide(apdr.Ball([0, 0]), apdr.Ball([1, 1]), time_limit=limit)
