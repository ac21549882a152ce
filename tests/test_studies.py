"""Sweeps, maps, advice and the race."""

import numpy as np
import pandas as pd
import pytest

import apdr
from apdr import studies
from apdr.content.examples import FIRST, OPENING, PRESETS
from apdr.scene import limits
from apdr.studies import scene_sweeps
from apdr.studies.ellipsoid_pair import ellipsoid_pair
from tests import twins
from tests.scenes import E1, E2, E3, H1, START

STARTS = studies.random_starts(E1, E2, 41)


def test_one_start_misleads():
    table = studies.sweep(E1, E2, [START], [0.01, 0.05, 0.12, 0.245, 0.49], tolerance=1e-3)
    assert table["iterations"].tolist() == [23, 28, 25, 39, 17]


def test_summary_agrees_with_pandas_and_points_at_a_real_run():
    table = studies.sweep(E1, E2, STARTS, tolerance=1e-3)
    summary = pd.DataFrame(studies.summarise(table, "iterations"))
    medians = pd.DataFrame(table).groupby("epsilon")["iterations"].median()
    assert summary["median"].tolist() == medians.tolist()
    for row in summary.itertuples():
        run = apdr.solve(E1, E2, STARTS[row.median_start], epsilon=row.epsilon, tolerance=1e-3)
        assert run.iterations == row.median


def test_runs_that_hit_the_budget_are_neither_dropped_nor_finished():
    table = studies.sweep(E1, E2, STARTS, [0.1, 20], max_iterations=60, tolerance=1e-3)
    summary = studies.summarise(table, "iterations")
    assert summary["runs"].tolist() == [41, 41]
    assert summary["unfinished"].tolist() == (~table["finished"]).reshape(2, -1).sum(1).tolist()
    assert summary["median"][0] < 60 < summary["median"][1] == np.inf
    marks = studies.plot(table, "iterations").data[-1]
    assert (marks.name, marks.x[-1]) == ("hit the budget", 20)


def advice(b, cost, **options):
    table = studies.sweep(E1, b, studies.random_starts(E1, b, 100), **options)
    return studies.recommend(E1, b, table, studies.random_starts(E1, b, 201, 1), cost, **options)


@pytest.mark.parametrize(("b", "bound"), [(E2, 0.25), (E3, 0.25), (H1, 0.5)])
@pytest.mark.parametrize("cost", ["oracle_calls", "iterations"])
def test_advice_is_within_the_theorem_and_measured_on_fresh_starts(b, bound, cost):
    given = advice(b, cost, tolerance=1e-3)
    fresh = studies.random_starts(E1, b, 201, 1)
    batch = apdr.solve_many(E1, b, fresh, epsilon=[[given.epsilon], [0.245]], tolerance=1e-3)
    assert 0 < given.epsilon < bound
    assert [given.median, given.baseline] == np.median(getattr(batch, cost), axis=1).tolist()
    assert given.interval[0] <= given.gain <= given.interval[1]
    assert given.message.startswith("Use") == given.real == (given.interval[0] > 0)


def test_a_real_gain_and_none():
    assert advice(apdr.Ellipse((2.6, 1.2), (1.2, 0.5), 20), "iterations").real
    assert not advice(E2, "oracle_calls", tolerance=1e-3).real
    assert "no common point" in advice(E3, "first_common_iteration", tolerance=1e-3).message


def test_advice_prefers_runs_that_end_to_a_lower_median():
    scene = PRESETS["cycle"]
    a, b, options = scene.a.build(), scene.b.build(), scene.options("epsilon", "delta")
    table = studies.sweep(a, b, studies.random_starts(a, b), **options)
    fresh = studies.random_starts(a, b, 600, 1)
    given = studies.recommend(a, b, table, fresh, against=2.2, **options)
    stuck = (~apdr.solve_many(a, b, fresh, epsilon=2.2, **options).finished).sum()
    assert given.baseline < given.median
    assert (given.safer, given.real, given.unfinished) == (True, False, (0, stuck))
    assert given.message.startswith("Use")
    assert f"{stuck} hit the budget at 2.2, and none at" in given.message
    assert not studies.recommend(a, b, table, fresh, against=1, **options).safer


def swept(scene, study, values):
    options = scene_sweeps.as_swept(scene).options("epsilon", "delta")
    starts = scene_sweeps.sweep_starts(scene, 21)
    return studies.summarise(study(scene.a.build(), scene.b.build(), starts, values, **options))


@pytest.mark.parametrize("scene", [OPENING, FIRST], ids=["opening", "E2"])
def test_the_apps_sweeps_see_the_cost_rise_again(scene):
    curve = swept(scene, studies.sweep, scene_sweeps.SWEEP_EPSILONS)["median"][1:]
    cells = swept(scene, studies.epsilon_delta_map, scene_sweeps.MAP_VALUES)["median"]
    assert curve[-1] > 3 * curve.min()
    assert cells[-1] > 3 * cells.min()


def test_the_largest_sweeps_on_offer_are_within_the_limits():
    values = len(scene_sweeps.SWEEP_EPSILONS)
    assert values * scene_sweeps.start_counts(FIRST)[-1] <= limits.STUDY_RUNS
    assert values * scene_sweeps.start_counts(PRESETS["zigzag"])[-1] <= limits.STUDY_LOOPED_RUNS


def test_the_map_marks_every_cell_with_an_unfinished_run():
    summary = swept(OPENING.but(max_iterations=200), studies.epsilon_delta_map, [0.1, 1, 3, 5])
    figure = studies.plot(summary, "oracle_calls")
    traces = {trace.name: trace for trace in figure.data}
    red = np.isfinite(traces["most hit the budget"].z).sum()
    assert red == np.isinf(summary["median"]).sum() > 0
    assert red + len(traces["some hit the budget"].x) == (summary["unfinished"] > 0).sum()


def test_maps_hold_the_runs_that_they_name():
    row = pd.DataFrame(studies.start_map(E1, E2, 5, epsilon=0.1)).iloc[7]
    assert apdr.solve(E1, E2, (row.start_x, row.start_y), epsilon=0.1).iterations == row.iterations
    row = pd.DataFrame(studies.epsilon_delta_map(E1, E2, STARTS[:3], [0.01, 0.4])).iloc[4]
    run = apdr.solve(E1, E2, STARTS[row.start], epsilon=0.4, delta=0.01)
    assert (row.epsilon, row.delta, row.oracle_calls) == (0.4, 0.01, run.oracle_calls)


def test_race_has_one_stopping_test_and_counts_work_apart():
    lanes = pd.DataFrame(studies.race(E1, E2, START, tolerance=1e-3)).groupby("method")
    assert len(lanes) == 6
    for method, lane in lanes:
        assert lane.gap.iloc[-1] < 1e-3 <= lane.gap.iloc[:-1].min()
        exact = method in ("dr", "ap", "ccrm")
        assert (lane.oracle_calls.max() == 0) == exact == (lane.exact_projections.max() > 0)


@pytest.mark.parametrize(("overlap", "verdict"), [(0.02, "intersect"), (-0.02, "disjoint")])
def test_the_ellipsoid_pairs_are_what_they_claim(overlap, verdict):
    sets, start = ellipsoid_pair(12, overlap)
    a, b = (apdr.Ellipsoid(*arguments) for arguments in sets)
    assert (twins.distance(a, b, (12,)) < 1e-6) == (overlap > 0)
    assert apdr.solve(a, b, start, stop_at_proof=True).verdict == verdict


def test_a_sweep_takes_a_fixed_delta():
    a, b = apdr.Ellipse((0, 0), (2, 0.8), -45), apdr.Ball((2, 0), 1)
    starts = studies.random_starts(a, b, 5)
    table = studies.sweep(a, b, starts, [0, 0.3], delta=0.01, tolerance=1e-3)
    assert table["delta"].tolist() == [0.01] * 10
    runs = [
        apdr.solve(a, b, start, epsilon=epsilon, delta=0.01, tolerance=1e-3)
        for epsilon in (0, 0.3)
        for start in starts
    ]
    assert table["oracle_calls"].tolist() == [run.oracle_calls for run in runs]
    with pytest.raises(ValueError, match="delta"):
        studies.sweep(a, b, starts, delta=-1)
    with pytest.raises(TypeError, match="use compare"):
        studies.sweep(a, b, starts, delta=lambda k: 1 / k)
