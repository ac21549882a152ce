"""Sets of the user's own."""

import numpy as np
import pytest

import apdr
from tests.scenes import E1, E2, START


def oracle_only(s):
    return apdr.CustomSet(s.center, lmo=s.lmo)


def projection_only(s):
    return apdr.CustomSet(s.center, project=s.project)


def test_counts_are_the_calls_really_made():
    calls = []
    a, b = (
        apdr.CustomSet(
            s.center, lmo=lambda d, s=s: calls.append(d) or s.lmo(d), contains=s.contains
        )
        for s in (E1, E2)
    )
    result = apdr.solve(a, b, START, tolerance=1e-3, first_inner_tolerance=10)
    assert result.iterations == 52
    assert result.proof_calls > 0
    assert len(calls) == result.oracle_calls + result.proof_calls


def test_without_membership_there_is_no_claim_to_intersect():
    result = apdr.solve(oracle_only(E1), oracle_only(E2), START, tolerance=1e-3)
    assert (result.verdict, result.point) == ("near", None)


def test_one_membership_test_is_enough():
    result = apdr.solve(oracle_only(E1), E2, START, tolerance=1e-3)
    assert result.verdict == "intersect"
    assert E1.contains(result.point)
    assert E2.contains(result.point)


@pytest.mark.parametrize("wrap_a", [oracle_only, projection_only])
@pytest.mark.parametrize("wrap_b", [oracle_only, projection_only])
def test_disjoint_balls(wrap_a, wrap_b):
    result = apdr.solve(wrap_a(apdr.Ball((0, 0))), wrap_b(apdr.Ball((3, 4), 2)), (0.3, 0.4))
    assert result.verdict == "disjoint"
    assert result.distance == pytest.approx((2, 2), rel=0.011)


def test_a_polytope_gets_the_active_set():
    square = apdr.CustomSet((1, 1), lmo=lambda d: np.where(d > 0, 0, 2), polytope=True)
    result = apdr.solve(square, apdr.Ball((3, 0.7)), (-1, 3), tolerance=1e-3)
    assert result.converged
    assert result.oracle_calls <= 300


def test_an_oracle_may_write_to_its_argument_and_reuse_its_answer():
    buffer = np.empty(2)

    def rude(direction):
        buffer[:] = E1.lmo(direction)
        direction[:] = np.nan
        return buffer

    ours = apdr.solve(apdr.CustomSet((0, 0), lmo=rude), E2, START, tolerance=1e-3)
    assert ours.x.tolist() == apdr.solve(oracle_only(E1), E2, START, tolerance=1e-3).x.tolist()


@pytest.mark.parametrize("name", ["lmo", "project"])
@pytest.mark.parametrize(
    ("answer", "cause"),
    [([np.nan, 0], "NaN"), ([1, 2, 3], r"shape \(2,\), not \(3,\)"), (None, "None")],
)
def test_bad_answers_are_named(name, answer, cause):
    with pytest.raises(ValueError, match=f"your {name} function.*{cause}"):
        apdr.solve(apdr.CustomSet((0, 0), **{name: lambda _: answer}), E2, START)


def test_missing_abilities_are_named():
    with pytest.raises(ValueError, match="needs lmo or project"):
        apdr.CustomSet((0, 0))
    with pytest.raises(ValueError, match="point must be in the set"):
        apdr.CustomSet((9, 9), lmo=E1.lmo, contains=E1.contains)
    with pytest.raises(ValueError, match="a has no exact projection"):
        apdr.solve(oracle_only(E1), E2, START, "dr")
    with pytest.raises(TypeError, match="no way to test membership"):
        oracle_only(E1).contains((0, 0))


@pytest.mark.parametrize("run", [apdr.solve, apdr.decide])
@pytest.mark.parametrize("b", [apdr.HalfSpace((-1, 0), -1 + 1e-10), apdr.Ball((2 - 1e-10, 0))])
def test_an_oracle_that_falls_short_proves_nothing_false(run, b):
    def short(direction):
        return -(1 - 5e-8) * direction / np.linalg.norm(direction)

    assert run(apdr.CustomSet((0, 0), lmo=short), b).verdict == "disjoint"
    honest = apdr.CustomSet((0, 0), lmo=short, oracle_error=5e-8)
    assert run(honest, b).verdict in ("near", "undecided")
    assert run(honest, apdr.Ball((2 + 1e-7, 0))).verdict == "disjoint"


def test_oracle_error_is_checked():
    with pytest.raises(ValueError, match="oracle_error must be at least 0"):
        apdr.CustomSet((0, 0), lmo=E1.lmo, oracle_error=-1)
