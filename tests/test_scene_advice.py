"""Advice is about the scene's own run, or says what it changed."""

import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from apdr import solve_many, studies
from apdr.content.examples import FIRST, OPENING, PRESETS
from apdr.studies import scene_advice
from apdr.studies.advice import Recommendation
from tests.test_command import run

KEEP = Recommendation(0.245, "iterations", 9, 9, 0, (0, 0), real=False, fresh_starts=4)


def sweep(scene, *flags):
    outcome = run("sweep", "-", "--starts", "5", *flags, scene=scene)
    assert outcome.exit_code == 0
    return pd.read_csv(io.StringIO(outcome.stdout)), outcome.stderr


@pytest.mark.parametrize(("delta", "bound"), [(0.001, 0.499), (0.4, 0.1)])
def test_a_fixed_delta_holds_for_both_values_and_moves_the_bound(delta, bound):
    a, b, options = OPENING.a.build(), OPENING.b.build(), {"tolerance": 1e-3}
    starts, fresh = studies.random_starts(a, b, 41), studies.random_starts(a, b, 21, 1)
    table = studies.sweep(a, b, starts, [0.001, 0.3, 0.7], delta=delta, **options)
    advice = studies.recommend(a, b, table, fresh, **options)
    assert advice == studies.recommend(a, b, table, fresh, delta=delta, **options)
    assert advice.epsilon == (0.3 if bound > 0.3 else 0.001)
    runs = solve_many(a, b, fresh, epsilon=[[advice.epsilon], [0.245]], delta=delta, **options)
    assert [advice.median, advice.baseline] == np.median(runs.oracle_calls, axis=1).tolist()


@pytest.mark.parametrize(
    ("scene", "words"),
    [
        (OPENING.but(delta=0.01), "With δ = 0.01, "),
        (OPENING.but(method="ap_condg", max_iterations=5), "With Alternating CondG, "),
    ],
    ids=["delta", "method"],
)
def test_the_command_sweeps_the_scenes_own_run(scene, words):
    table, said = sweep(scene, "--runs")
    row = table[table.epsilon == 0.49].iloc[0]
    own = scene.but(epsilon=0.49, start=(row.start_x, row.start_y)).solve()
    assert (row.delta, row.iterations) == (scene.delta or 0.49, own.iterations)
    assert said.startswith(words)


@pytest.mark.parametrize(
    ("scene", "words"),
    [
        (OPENING.but(method="dr"), "With ApDR in place of the scene's method (Exact DR), "),
        (OPENING.but(delta=0.5), "No recommendation: the theorem needs ε + δ below 0.5"),
        (OPENING.but(a=PRESETS["H1"].b, delta=0.1), "A is projected exactly and B has its own δ"),
    ],
    ids=["no epsilon", "delta past the bound", "no effect"],
)
def test_the_command_says_what_it_cannot_follow(scene, words):
    assert sweep(scene)[1].startswith(words)


def test_only_the_scenes_own_setting_is_kept():
    assert scene_advice.advice_text(KEEP, FIRST, FIRST).startswith("Keep ε = 0.245")
    assert scene_advice.advice_text(KEEP, FIRST, FIRST.but(first_inner_tolerance=None)) == (
        "With no fixed first inner tolerance, no safe value that was tried does better than "
        "ε = 0.245."
    )


def table_of(counts):
    """Three runs at each epsilon; 0 stands for one that does not finish."""
    epsilon, values = np.repeat(list(counts), 3), np.ravel(list(counts.values()))
    columns = {"epsilon": epsilon, "delta": epsilon, "start": np.arange(values.size) % 3}
    return columns | {"iterations": values, "oracle_calls": values, "finished": values > 0}


@pytest.mark.parametrize(
    ("counts", "words"),
    [
        (
            {0.245: [70] * 3, 0.7: [62] * 3},
            "62 at ε = 0.7 and 70 at 0.245, but the advice stays below 0.25, as ApDR's",
        ),
        ({0: [5] * 3, 0.245: [7] * 3}, "ε = 0 needs exact projections"),
        ({0.1: [7] * 3, 0.245: [7] * 3}, "a tie goes to"),
        ({0.1: [9] * 3, 0.245: [7, 7, 0]}, "7 at 0.245, where 1 of the runs did not get there."),
    ],
    ids=["bound", "exact", "tie", "unfinished"],
)
def test_a_sentence_says_why_the_lowest_median_is_not_advised(counts, words):
    assert words in scene_advice.why_not_the_lowest(KEEP, table_of(counts), OPENING)


def test_there_is_no_such_sentence_if_the_curve_agrees():
    table = table_of({0: [1] * 3, 0.245: [7] * 3, 0.7: [5, 5, 0]})
    advice = replace(KEEP, cost="oracle_calls")
    assert scene_advice.why_not_the_lowest(advice, table, OPENING) is None
