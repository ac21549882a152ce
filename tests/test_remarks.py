"""What the canvas says of a run is true of that run, and a link's view is read with care."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import apdr
from apdr.content.examples import FIRST, PRESETS
from apdr.session.remarks import decide_remark, plateau, remark
from apdr.session.scene_state import SceneState
from apdr.session.view_options import ViewOptions, read_view_options
from tests.scenes import DISC, generators, random_pair
from tests.test_scene_state import reply_of

PARAMETERS = ("compare", "pin1", "pin2", "pin3", "view", "show", "k", "side", "at", "window")


def test_the_papers_first_run_has_both_puzzles():
    run = FIRST.solve()
    first, last = plateau(run)
    assert last - first >= 38
    assert run.gaps[first - 1 : last] == pytest.approx(0.049, abs=0.004)
    assert remark(run).startswith(f"k = {run.first_common_iteration} found a common point")


@pytest.mark.parametrize("run", [PRESETS["disjoint"].solve(), apdr.solve(DISC, DISC, (0, 0))])
def test_a_plain_run_needs_no_remark(run):
    assert (remark(run), decide_remark(run)) == (None, None)


@given(generators)
def test_remarks_hold(random):
    run = apdr.solve(*random_pair(random), random.uniform(-4, 4, 2), tolerance=1e-3)
    text = remark(run) or ""
    assert ("common point" in text) == (
        run.point is not None and run.first_common_iteration < run.iterations
    )
    if "walks back" in text:
        stretch = slice(plateau(run)[0] - 1, plateau(run)[1])
        assert np.ptp(run.gaps[stretch]) <= run.gaps[stretch].min() / 2
        heights = np.linalg.norm(run.x - run.y_a, axis=1)[stretch]
        assert heights[-1] < heights[0] - 2 * run.gaps[stretch].min()


@pytest.mark.parametrize(
    ("name", "finding"), [("opening", "share a point"), ("E3", "share a point")]
)
def test_a_run_cut_short_gets_the_verdict_of_decide(name, finding):
    run = PRESETS[name].but(max_iterations=1, first_inner_tolerance=100, start=(-3, 3)).solve()
    assert run.verdict == "undecided"
    assert finding in decide_remark(run)


def test_an_address_names_a_view():
    asked = {"show": "projection", "k": "7", "side": "b", "at": "0", "window": "-1_0_1_2e0"}
    plain = {"show_map": False, "cost": "oracle_calls"}
    expected = ViewOptions("inside", 7, "b", 0, ((-1, 0), (1, 2)), **plain)
    assert read_view_options(asked) == expected
    senseless = {"show": "x", "k": "-1", "at": "²", "window": "nan_0_1_1", "map": "", "cost": "x"}
    assert read_view_options(senseless) == ViewOptions(**plain)
    mapped = read_view_options({"map": "on", "cost": "iterations"})
    assert mapped == ViewOptions(show_map=True, cost="iterations")


@given(
    st.dictionaries(
        st.sampled_from(PARAMETERS), st.text("0123456789_-e.ab") | st.just("projection")
    )
)
def test_any_address_can_be_shown(parameters):
    assert reply_of(SceneState(FIRST, read_view_options(parameters)))["error"] is None


def test_a_near_miss_gets_its_distance():
    run = apdr.solve(DISC, apdr.ConvexHull([[1.0001, -1], [1.0001, 3], [9, 9]]), tolerance=9)
    assert run.verdict == "near"
    assert "are disjoint, at least" in decide_remark(run)
