"""`studies.compare`, and its performance profile."""

from concurrent.futures import Executor, Future, ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import apdr
from apdr import studies
from apdr.studies.charts.choice import chart_of
from tests.own_methods import falling, own_apdr
from tests.scenes import E1, E2, H1

MATRICES = apdr.NuclearBall((3, 2), 2), apdr.Box(np.full((3, 2), 0.5), 3)
PROBLEMS = [
    (a, b, studies.random_starts(a, b, count))
    for (a, b), count in (((E1, H1), 3), (MATRICES, 2), ((E1, apdr.Ball((9, 9))), 1))
]


VARIANTS = {
    "plain": {},
    "schedule": {"epsilon": falling, "delta": 0.1},
    "tight": {"epsilon": 0.1, "delta": 0.01},
    "relaxed": {"method": partial(own_apdr, weight=1.5)},
    "hurried": {"max_iterations": 1},
    "exact": {"method": "dr"},
    "loose": {"epsilon": 0.4},
}


def test_each_row_is_the_run_that_it_names_finished_or_not():
    seen = []
    table = studies.compare(
        PROBLEMS, VARIANTS, max_iterations=30, progress=lambda *n: seen.append(n)
    )
    rows = pd.DataFrame(table)
    assert len(rows.drop_duplicates(["problem", "variant", "start"])) == len(rows) == 42
    assert (seen[-1], sorted(seen)) == ((42, 42), seen)
    for row in rows.itertuples():
        a, b, starts = PROBLEMS[row.problem]
        run = apdr.solve(a, b, starts[row.start], **{"max_iterations": 30} | VARIANTS[row.variant])
        for name in ("verdict", "finished", "iterations", "oracle_calls", "exact_projections"):
            assert getattr(row, name) == getattr(run, name)
    summary = pd.DataFrame(studies.summarise(table, "iterations")).set_index("variant")
    assert summary.index.tolist() == list(VARIANTS)
    assert summary.unfinished["hurried"] == (~rows.finished[rows.variant == "hurried"]).sum() > 0


def test_a_process_pool_gives_the_same_table_and_problems_may_have_names():
    named = dict(zip("pqr", PROBLEMS, strict=True))
    here = studies.compare(named, VARIANTS, max_iterations=10)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        there = studies.compare(named, VARIANTS, max_iterations=10, executor=pool, chunk_size=2)
    assert set(here["problem"]) == set("pqr")
    for name, column in here.items():
        assert_array_equal(column, there[name])


def test_all_problems_are_submitted_before_any_is_awaited():
    class Recording(Executor):
        submitted = 0

        def submit(self, job):
            self.submitted += 1
            future = Future()
            future.set_result(job())
            return future

    pool, counts = Recording(), []
    variants = {name: VARIANTS[name] for name in ("plain", "tight", "loose")}
    note = lambda *_: counts.append(pool.submitted)  # noqa: E731
    studies.compare(PROBLEMS, variants, executor=pool, progress=note, max_iterations=2)
    assert counts == [3, 3, 3]  # and variants that differ only in a constant share a batch


@pytest.mark.parametrize(
    ("problems", "variants", "words"),
    [
        (PROBLEMS[0], VARIANTS, r"problem 0 must be \(a, b, starts\)"),
        ([], VARIANTS, "at least one"),
        (
            [*PROBLEMS, (E1, E2, (0, 0))],
            VARIANTS,
            "problem 3: starts must hold a point in each row",
        ),
        (PROBLEMS, {}, "at least one"),
        (PROBLEMS, {"x": "dr"}, "variant 'x' must be a dict"),
        (PROBLEMS, {"x": {"epsilom": 1}}, "variant 'x': compare takes no keyword 'epsilom'"),
        (PROBLEMS, {"x": {"epsilon": [0.1, 0.2]}}, "variant 'x': epsilon must be a number"),
    ],
)
def test_bad_arguments_are_named_before_anything_runs(problems, variants, words):
    with pytest.raises((TypeError, ValueError), match=words):
        studies.compare(problems, variants, progress=lambda *_: pytest.fail("it ran"))


def test_a_failed_run_names_its_problem_variant_and_iteration():
    with pytest.raises(RuntimeError, match=r"problem 0, variant 'short'.*at iteration 1"):
        studies.compare(PROBLEMS, {"plain": {}, "short": {"method": lambda a, b, x: iter(())}})


def made(exact=(), **costs):
    """A table from each variant's oracle calls on each instance. None is an unfinished run."""
    rows = [
        {"problem": i // 2, "start": i % 2, "variant": name, "finished": calls is not None}
        | {"oracle_calls": calls or 0, "exact_projections": 7 * (name in exact), "iterations": 3}
        for name, values in costs.items()
        for i, calls in enumerate(values)
    ]
    return pd.DataFrame(rows)


def curves(table, cost=None):
    """Each curve's corners but the last, which only reaches the edge; and the words below."""
    figure = studies.plot(table, cost)
    corners = {t.name: list(zip(t.x[:-1], t.y[:-1], strict=True)) for t in figure.data}
    assert all(t.line.shape == "hv" and t.y[-1] == t.y[-2] for t in figure.data)
    return corners, figure.layout.xaxis.title.text


def test_the_profile_of_a_table_worked_by_hand():
    corners, words = curves(made(p=[10, 30, 8, None, None], q=[20, 10, 8, 500, None]))
    assert corners == {"p": [(1, 0.4), (3, 0.6)], "q": [(1, 0.6), (2, 0.8)]}
    assert words == "<i>τ</i>: oracle calls, over the best variant's"


def test_a_cost_of_zero_and_a_variant_that_never_finishes():
    corners, words = curves(made(p=[0, 0], q=[0, 4], r=[None, None]))
    assert corners == {"p": [(1, 1)], "q": [(1, 0.5), (4, 1)], "r": [(1, 0)]}
    assert "A cost of 0 counts as 1" in words


def test_exact_projections_never_win_unseen():
    table = made(("dr", "mixed"), oracle=[14, 21], dr=[0, 0], mixed=[7, 7])
    corners, words = curves(table)
    assert corners["oracle"] == [(1, 0), (2, 0.5), (3, 1)]
    assert "oracle calls + exact projections" in words
    corners, words = curves(table, "oracle_calls")
    assert list(corners) == ["oracle", "mixed"]
    assert "only project exactly: dr" in words
    assert "not counted, for: mixed" in words
    assert curves(table, "iterations")[0]["dr"] == [(1, 1)]


def test_dropping_unfinished_rows_flatters_no_variant():
    table = made(p=[10, None, 5], q=[20, 10, 5])
    corners, words = curves(table[table.finished])
    assert corners == curves(table)[0]
    assert "count as unfinished: 1" in words
    with pytest.raises(ValueError, match="two runs of 'p'"):
        studies.plot(pd.concat([table, table]))


@given(st.lists(st.tuples(*[st.none() | st.integers(1, 9)] * 3), min_size=1, max_size=8))
def test_the_profile_follows_its_definition(instances):
    table = made(**dict(zip("pqr", zip(*instances, strict=True), strict=True)))
    chart = chart_of(table[::-1], None, None, None)
    for i, name in enumerate("pqr"):
        for tau, share in chart.corners(name):
            within = [c for c in instances if c[i] and c[i] / min(filter(None, c)) <= tau]
            assert share == len(within) / len(instances)
