"""A user's method gets all that ours do, and no false verdict however wrong it is."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count, islice

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import apdr
from apdr import studies
from apdr.solver import theorem
from apdr.solver.methods.circumcentre import centralised_reflections
from apdr.solver.own_method import work_limit
from tests import exact, pairs
from tests.own_methods import WRONG, altered, in_one_buffer, own_alm, own_apdr, own_dr
from tests.scenes import DISC, E1, E2, H1, START

FAR_DISC = apdr.Ball((3, 4), 2)  # 2 from DISC


def pair_with(kind, seed, margin):
    random = np.random.default_rng([seed, pairs.KINDS.index(kind)])
    others = [other for other in pairs.KINDS if pairs.possible([kind, other])]
    kinds = random.permutation([kind, random.choice(others)]).tolist()
    return pairs.make_pair(random, kinds, margin, plain=True)


def fields(result):
    return {name: value for name, value in result.to_dict().items() if name != "method"}


@pytest.mark.parametrize("kind", pairs.KINDS)
@pytest.mark.parametrize(("seed", "margin"), [(0, 0.05), (1, -0.05)])
def test_our_methods_written_by_a_user_repeat_ours_bit_for_bit(kind, seed, margin):
    a, b = pair_with(kind, seed, margin).sets
    solve = partial(apdr.solve, a, b, max_iterations=8, max_inner_iterations=30)
    ours = fields(solve())
    assert fields(solve(method=own_apdr)) == ours
    assert fields(solve(method=in_one_buffer)) == ours
    assert fields(solve(method=own_alm)) == fields(solve(method="alm"))


@pytest.mark.parametrize(
    "options",
    [
        {"epsilon": 0.01, "delta": lambda k: 0.3 / k},
        {"first_inner_tolerance": 10, "inner": "condg"},
        {"epsilon": 0.001, "max_oracle_calls": 1},
        {"stop_at_proof": True, "trace": False},
        {"inside_is_free": False},
        {"epsilon": 0},
    ],
)
def test_and_so_with_each_option(options):
    solve = partial(apdr.solve, E1, E2, START, **options)
    as_lists = altered(lambda *step: [point.tolist() for point in step])
    assert fields(solve(own_apdr)) == fields(solve(as_lists)) == fields(solve("apdr"))
    assert fields(solve(own_dr)) == fields(solve("dr"))


@pytest.mark.parametrize("kind", pairs.KINDS)
@pytest.mark.parametrize(("seed", "margin"), [(2, 0.05), (3, -0.05)])
def test_a_wrong_method_gets_no_false_verdict(kind, seed, margin):
    pair = pair_with(kind, seed, margin)
    for name, method in WRONG.items():
        run = apdr.solve(*pair.sets, method=method, max_iterations=3, max_inner_iterations=10)
        exact.check(run, *pair.readable)
        lower, upper = run.distance
        assert lower * (1 - 1e-9) <= max(-margin, 0) <= upper * (1 + 1e-9), name
        assert not run.converged or upper < run.tolerance, name
        assert np.linalg.norm(np.subtract(*run.nearest)) == pytest.approx(upper), name


@pytest.mark.parametrize("name", WRONG)
@pytest.mark.parametrize("oracles_only", [False, True])
def test_a_long_wrong_run_keeps_its_nearest_pair_in_the_sets(name, oracles_only):
    sets = [apdr.CustomSet(s.center, lmo=s.lmo) if oracles_only else s for s in (DISC, FAR_DISC)]
    run = apdr.solve(*sets, (4, -2), WRONG[name], max_iterations=25, max_inner_iterations=10)
    assert run.verdict in ("disjoint", "undecided")
    assert not run.converged
    assert np.linalg.norm(run.nearest[0]) <= 1 + 1e-14
    assert np.linalg.norm(run.nearest[1] - (3, 4)) <= 2 + 1e-14


@pytest.mark.parametrize("kind", ["half-spaces", "lines", "projections"])
def test_a_point_so_far_out_that_rounding_hides_the_gap_proves_nothing(kind):
    sets = apdr.HalfSpace((3, 4), 0), apdr.HalfSpace((-3, -4), -5)
    if kind == "lines":
        sets = apdr.AffineSet([[3, 4]], [0]), apdr.AffineSet([[3, 4]], [5])
    if kind == "projections":
        sets = [apdr.CustomSet(s.project((0, 0)), project=s.project) for s in sets]
    run = apdr.solve(*sets, (1, 1), WRONG["runs far along the sets"], max_iterations=20)
    assert run.verdict in ("disjoint", "undecided")
    assert not run.converged
    assert run.distance[1] >= 1 - 1e-12


def test_but_sets_may_truly_meet_far_out():
    lines = apdr.AffineSet([[0, 1]], [0]), apdr.AffineSet([[1e-7, 1]], [1])
    run = apdr.solve(*lines, (1, 1), centralised_reflections)
    assert fields(run) == fields(apdr.solve(*lines, (1, 1), "ccrm"))
    assert run.converged
    assert run.nearest[0][0] == pytest.approx(1e7)


def test_the_trace_is_what_was_yielded_and_the_message_says_what_was_set_aside():
    run = apdr.solve(DISC, FAR_DISC, (4, -2), WRONG["y_a twice"])
    assert (run.verdict, run.stopped_by, run.gaps.max()) == ("disjoint", "proof", 0)
    assert "At iteration 1, the method's y_b was not known to be in B" in run.message


def test_a_point_that_no_projector_gave_counts_if_it_is_in_the_set():
    def guesses(a, b, x):
        while True:
            yield x, [0.25] * 3, [0.25] * 3

    hull = apdr.ConvexHull(np.vstack((np.zeros(3), np.eye(3), -np.eye(3)[:1])))
    run = apdr.solve(hull, apdr.Ball((1, 1, 1), 1.5), method=guesses)
    assert (run.verdict, run.iterations, run.oracle_calls) == ("intersect", 1, 0)


def test_an_old_answer_that_is_yielded_each_time_stays_known():
    def keeps_the_first(a, b, x):
        first = a.one_step(a.anchor, x)
        for k in count():
            a.one_step(a.anchor, x + k + 1)
            yield x, first, b.anchor

    run = apdr.solve(apdr.CustomSet((0, 0), lmo=DISC.lmo), FAR_DISC, (4, -2), keeps_the_first)
    assert "not known" not in run.message


def third(step):
    def method(a, b, x):
        yield from islice(own_apdr(a, b, x), 2)
        yield step(a, b, x)

    return method


@pytest.mark.parametrize(
    ("step", "words"),
    [
        (lambda a, b, x: (x, x, [1, 2, 3]), r"y_b must have shape \(2,\), not \(3,\)"),
        (lambda a, b, x: (x[:, None], x, x), r"x must have shape \(2,\), not \(2, 1\)"),
        (lambda a, b, x: (x, x * np.nan, x), "y_a must be finite, but holds NaN"),
        (lambda a, b, x: (x + np.inf, x, x), "x must be finite, but holds infinity"),
        (lambda a, b, x: (x * 1e200, x, x), "x must not exceed"),
        (lambda a, b, x: (x, x, x * 1j), "y_b must be an array of real numbers"),
        (lambda a, b, x: (x, x), "it must yield three points"),
        (lambda a, b, x: None, "it must yield three points"),
        (lambda a, b, x: b.exact(x * np.nan), "u of b.exact must be finite"),
        (lambda a, b, x: a.inexact(0, x, x, x), "k of a.inexact must be a whole number"),
        (lambda a, b, x: a.one_step(1.0, x), "y of a.one_step must have shape"),
    ],
)
def test_an_error_names_the_iteration(step, words):
    with pytest.raises(ValueError, match=f"method 'method', at iteration 3: {words}"):
        apdr.solve(E1, E2, START, third(step))


def test_an_early_end_and_no_generator():
    with pytest.raises(ValueError, match="at iteration 5: it ended early"):
        apdr.solve(E1, E2, START, lambda a, b, x: islice(own_apdr(a, b, x), 4))
    with pytest.raises(TypeError, match=r"at iteration 1: it must be a generator.*returned tuple"):
        apdr.solve(E1, E2, START, lambda a, b, x: (x, x, x))
    with pytest.raises(TypeError, match="do not call it"):
        apdr.solve(E1, E2, START, own_apdr(None, None, None))


def test_a_methods_own_exception_keeps_its_type_and_gains_the_iteration():
    method = third(lambda a, b, x: 1 / 0)
    with pytest.raises(ZeroDivisionError, match="at iteration 3"):
        apdr.solve(E1, E2, START, method)
    with pytest.raises(RuntimeError, match=r"ZeroDivisionError.*at iteration 3"):
        apdr.solve_many(E1, E2, [START], method)


@pytest.mark.parametrize("yields", [0, 2])
def test_the_oracle_budget_ends_a_loop_that_never_yields(yields):
    def endless(a, b, x):
        yield from islice(own_apdr(a, b, x), yields)
        while True:
            try:
                a.one_step(a.anchor, x)
            except Exception:
                continue

    run = apdr.solve(E1, E2, START, endless, max_oracle_calls=50)
    assert (run.stopped_by, run.iterations) == ("max_oracle_calls", yields + 1)
    assert run.cumulative_oracle_calls[-1] == run.oracle_calls == 150
    assert f"stopped inside iteration {yields + 1}" in run.message


def test_such_a_loop_ends_even_if_it_calls_no_oracle(monkeypatch):
    monkeypatch.setattr(work_limit, "_LEAST_WORK_ALLOWED", 2000)

    def endless(a, b, x):
        while True:
            a.exact(x)

    with pytest.raises(ValueError, match="at iteration 1: it has not yielded after 2,000"):
        apdr.solve(apdr.Box(0, (1, 1)), E2, START, endless, max_inner_iterations=5)


def test_a_projector_has_only_what_a_method_needs_and_keeps_the_points_shape():
    def looks(a, b, x):
        assert isinstance(a, apdr.Projector)
        names = [name for name in dir(a) if not name.startswith("_")]
        assert names == ["anchor", "exact", "inexact", "one_step"]
        for step in own_apdr(a, b, x):
            assert {point.shape for point in step} == {(3, 2)}
            yield step

    sets = apdr.NuclearBall((3, 2), 2), apdr.Box(np.full((3, 2), 0.5), 3)
    assert apdr.solve(*sets, method=looks).verdict == "intersect"
    with pytest.raises(ValueError, match=r"y_a must have shape \(3, 2\), not \(6,\)"):
        apdr.solve(*sets, method=altered(lambda x, y_a, y_b: (x, y_a.ravel(), y_b)))


class Relaxed:
    def __call__(self, a, b, x):
        return own_apdr(a, b, x, 0.9)


def dr(a, b, x):
    return own_alm(a, b, x)


@pytest.mark.parametrize(
    ("method", "name"),
    [
        (own_apdr, "own_apdr"),
        (partial(own_apdr, weight=np.float64(1.5)), "own_apdr(weight=1.5)"),
        (lambda a, b, x: own_apdr(a, b, x), "<lambda>"),
        (Relaxed(), "Relaxed"),
        (dr, "dr (your own)"),
    ],
)
def test_the_result_is_like_any_other(method, name):
    run = pickle.loads(pickle.dumps(apdr.solve(E1, E2, START, method, max_iterations=9)))
    assert json.loads(json.dumps(run.to_dict()))["method"] == run.method == name
    assert name.replace("<", "&lt;").replace(">", "&gt;") in run._repr_html_()
    assert len(apdr.animate(run).frames) == run.iterations
    assert theorem.coverage(run, 0.245, None).status == "no"


def test_a_wrong_run_outside_the_plane_can_be_animated():
    sets = apdr.Ball(np.zeros(4)), apdr.Ball(np.full(4, 2))
    run = apdr.solve(*sets, np.arange(4), WRONG["never projects"], max_iterations=3)
    assert len(apdr.animate(run).frames) == 3


def test_a_cycle_is_named_with_no_advice_from_the_theorem():
    a, b = apdr.Ellipse((0, 0), (2, 0.8)), apdr.Ellipse((0.2, -0.3), (2, 0.4), 100)
    message = apdr.solve(a, b, (-2.2, -2.2), own_apdr, epsilon=2.2, max_iterations=200).message
    assert "a cycle of 4 iterations" in message
    assert "Lower" not in message


def test_solve_many_and_the_race_take_one():
    starts = studies.random_starts(E1, E2, 5)
    with ThreadPoolExecutor(2) as pool:
        batch = apdr.solve_many(E1, E2, starts, own_apdr, executor=pool, chunk_size=2)
    assert batch.oracle_calls.tolist() == [apdr.solve(E1, E2, s).oracle_calls for s in starts]
    twins = [lambda a, b, x: own_apdr(a, b, x), lambda a, b, x: own_apdr(a, b, x)]
    table, run = studies.race(E1, E2, START, ["apdr", *twins]), apdr.solve(E1, E2, START)
    for name in ("apdr", "<lambda>", "<lambda> (2)"):
        rows = table["method"] == name
        assert_array_equal(table["gap"][rows], run.gaps)
        assert_array_equal(table["oracle_calls"][rows], run.cumulative_oracle_calls)


@pytest.mark.parametrize("inside_is_free", [True, False])
def test_oracle_calls_by_iteration_are_those_that_the_oracle_saw(inside_is_free):
    asked, totals = [], []
    a = apdr.CustomSet((0, 0), lmo=lambda d: asked.append(d) or E1.lmo(d), contains=E1.contains)
    solve = partial(apdr.solve, a, H1, (0.1, -0.1), max_iterations=6, inside_is_free=inside_is_free)
    run = solve(callback=lambda now: totals.append(len(asked)))
    # Separators are sought by the oracle too, but only until there is a common point.
    found = run.first_common_iteration
    assert (run.cumulative_oracle_calls[found:] + run.proof_calls).tolist() == totals[found:]
    assert run.cumulative_oracle_calls.shape == run.gaps.shape
    assert (run.cumulative_oracle_calls[0] == 0) == inside_is_free
    assert (
        solve(trace=False).cumulative_oracle_calls.tolist()
        == [run.oracle_calls]
        == [len(asked) // 2 - run.proof_calls]
    )
    decision = apdr.decide(a, H1)
    assert decision.cumulative_oracle_calls.tolist() == [decision.oracle_calls]


def test_without_the_rule_a_test_of_membership_changes_no_step():
    blind = [apdr.CustomSet(s.center, lmo=s.lmo) for s in (E1, E2)]
    options = {"tolerance": 1e-3, "inner": "condg", "first_inner_tolerance": 10}
    run = apdr.solve(E1, E2, START, inside_is_free=False, **options)
    assert_array_equal(
        run.cumulative_oracle_calls[:20],
        (apdr.solve(*blind, START, **options).cumulative_oracle_calls[:20]),
    )
    assert (run.iterations, apdr.solve(E1, E2, START, **options).iterations) == (53, 52)
    with pytest.raises(ValueError, match="inside_is_free must be True or False"):
        apdr.solve(E1, E2, START, inside_is_free="no")


@pytest.mark.parametrize("b", [E2, H1])
@pytest.mark.parametrize("epsilon", [0, 0.245])
def test_the_vectorised_runs_follow_the_rule_too(b, epsilon):
    options = {"epsilon": epsilon, "delta": 0.2, "inside_is_free": False, "max_iterations": 4}
    starts = studies.random_starts(E1, b, 100)
    batch = apdr.solve_many(E1, b, starts, **options)
    calls = [apdr.solve(E1, b, start, **options).oracle_calls for start in starts]
    assert (
        batch.oracle_calls != calls
    ).sum() <= 1  # rounding moves long runs, and a rare short one
