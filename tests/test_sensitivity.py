"""Counts that depend on rounding: their range, and the run that a plotted one opens."""

import math
import re

import numpy as np
import pytest

from apdr.content.examples import OPENING, PRESETS
from apdr.session.remarks import spread_remark
from apdr.session.report import RunQuery
from apdr.session.study_requests import read_study_request
from apdr.studies import sensitivity

# Any processor's rounding spreads its oracle calls over dozens of values.
SENSITIVE = OPENING.but(start=(-0.3734375, -0.2203125))
NUDGED = sensitivity.nudged_starts(OPENING.a.build(), OPENING.b.build(), SENSITIVE.start)


def spread(scene):
    request = {"kind": "spread", "scene": scene.model_dump(mode="json"), "offset": 0}
    return read_study_request(request).answer()["text"]


def test_the_range_holds_the_runs_own_count():
    least, most = map(int, re.search(r"(\d+) to (\d+) oracle calls", spread(SENSITIVE)).groups())
    assert least <= SENSITIVE.solve().oracle_calls <= most
    assert most > 1.2 * least


def test_a_steady_run_has_no_range():
    assert spread(OPENING.but(epsilon=0.245)) is None


@pytest.mark.parametrize(
    "scene",
    [PRESETS["spiral"], PRESETS["cycle"], PRESETS["active_set"], OPENING.but(method="dr")],
    ids=["lines", "unfinished", "polygon", "exact"],
)
def test_only_a_count_that_a_vectorised_study_plots_is_probed(scene):
    assert RunQuery(SENSITIVE).answer()["maySpread"]
    assert not RunQuery(scene).answer()["maySpread"]
    assert spread(scene) is None


def test_the_range_leaves_out_unfinished_runs_and_says_so():
    runs = {
        "finished": np.array([True, True, False]),
        "oracle_calls": np.array([1200, 182, 20_000]),
        "iterations": np.array([9, 8, 2000]),
    }
    assert spread_remark(runs) == (
        "Sensitive to rounding: 182 to 1,200 oracle calls and 8 to 9 iterations, and some runs do "
        "not finish, as the start's last digits change."
    )


@pytest.mark.parametrize("cost", ["oracle_calls", "iterations", "first_common_iteration"])
def test_a_start_is_found_for_a_count_that_rounding_can_give(cost):
    other = SENSITIVE.but(start=NUDGED[7].tolist())
    plotted = getattr(other.solve(), cost)
    start = sensitivity.start_with_cost(SENSITIVE, cost, plotted)
    assert getattr(SENSITIVE.but(start=start).solve(), cost) == plotted
    assert math.dist(start, SENSITIVE.start) < 1e-14


@pytest.mark.parametrize("plotted", [OPENING.solve().oracle_calls, math.inf])
def test_the_start_is_kept_if_it_agrees_or_has_no_count(plotted):
    assert sensitivity.start_with_cost(OPENING, "oracle_calls", plotted) == list(OPENING.start)


def test_a_search_that_fails_ends_with_the_nearest_count(monkeypatch):
    starts = [SENSITIVE.start, *NUDGED[:4].tolist()]
    runs = [SENSITIVE.but(start=start).solve() for start in starts]
    work = sum(run.oracle_calls + run.iterations for run in runs)
    monkeypatch.setattr(sensitivity, "_SEARCH_WORK", work - 1)
    start = sensitivity.start_with_cost(SENSITIVE, "oracle_calls", 1)
    assert SENSITIVE.but(start=start).solve().oracle_calls == min(r.oracle_calls for r in runs)
