"""Pinned runs, from a link, a browser or the command, against runs that are solved apart."""

import base64
import csv
import io
import json

import numpy as np
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from apdr.cli import main
from apdr.content.examples import FIRST, PRESETS
from apdr.plotting.style import PIN_LOOKS
from apdr.scene import limits
from apdr.scene.errors import SceneError
from apdr.scene.file import COSTS, SceneFile
from apdr.scene.model import Scene
from apdr.scene.pins import Pin, read_pin
from apdr.scene.reader import read_scene_file
from apdr.server.runner import ServerRunner
from apdr.session.exports import export
from apdr.session.jobs import InPlace
from apdr.session.pinned import pinned_row_bytes
from apdr.session.report import RunQuery, run_report
from apdr.session.scene_state import SceneState
from apdr.session.session import Session
from apdr.session.view_options import ViewOptions, read_view_options
from apdr.solver.methods.catalogue import METHODS
from tests.test_scene_state import reply_of, request

THREE = (Pin(epsilon=0.12), Pin("ap_condg", 0.1, 0.2), Pin("dr"))
THEIR_SCENES = (
    FIRST.but(epsilon=0.12),
    FIRST.but(method="ap_condg", epsilon=0.1, delta=0.2),
    FIRST.but(method="dr"),
)
forcing = st.none() | st.floats(0, limits.FORCING)


def rows_of(report):
    rows = np.frombuffer(base64.b64decode(report["trace"]), "<f8")
    return rows.reshape(-1, pinned_row_bytes(report) // 8)


@given(st.sampled_from(list(METHODS)), forcing, forcing)
def test_a_pins_name_reads_back_exactly(method, epsilon, delta):
    pin = Pin(method, epsilon, delta)
    assert read_pin(pin.name) == pin


def test_a_link_holds_three_pins():
    asked = {"pin1": "0.12", "pin2": "ap_condg_0.1_2e-1", "pin3": "DR"}
    assert read_view_options(asked).pins == THREE


@pytest.mark.parametrize(
    "word", ["", "_", "x", "-1", "nan", "inf", "1e7", "0.1_", "1_2_3", "0.1_dr", "0.1_-1", "0,1"]
)
def test_a_senseless_pin_is_passed_over(word):
    assert read_view_options({"pin1": word, "pin2": "dr"}).pins == (None, Pin("dr"))


def test_one_run_is_pinned_once():
    assert len(read_view_options({"pin1": "0.1", "pin2": "apdr_.1_0.10"}).pins) == 1
    assert len(read_view_options({"compare": "dr", "pin1": "dr", "pin2": "dr_0.3"}).pins) == 1


def test_compare_takes_a_free_place_unless_it_is_the_scenes_method():
    asked = {"compare": "ap", "pin1": "1", "pin3": "3"}
    assert read_view_options(asked).pins == (Pin(epsilon=1), Pin("ap"), Pin(epsilon=3))
    assert Pin("ap") not in read_view_options(asked | {"pin2": "2"}).pins
    assert read_view_options({"compare": "dr"}, "dr").pins == ()
    assert read_view_options({"compare": "apdr"}, "dr").pins == (Pin("apdr"),)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("preset", ["H1", "zigzag", "disjoint"])
def test_a_pinned_run_is_the_scenes_run_with_the_pins_settings(preset, method):
    scene = PRESETS[preset].but(epsilon=0.2, delta=0.05, max_iterations=30)
    pins = Pin(method), Pin(method, 0.1), Pin(method, 0.1, 0.3)
    settings = {}, {"epsilon": 0.1, "delta": None}, {"epsilon": 0.1, "delta": 0.3}
    for report, changes in zip(run_report(RunQuery(scene, pins))["pinned"], settings, strict=True):
        run = scene.but(method=method, **changes).solve()
        points = (run.y_a, run.y_b) if METHODS[method].path == "zigzag" else (run.x,)
        assert rows_of(report).tolist() == np.column_stack((*points, run.gaps)).tolist()
        assert report["cost"].startswith(f"{run.iterations} iteration")
        assert not run.oracle_calls or f" {run.oracle_calls:,} oracle call" in report["cost"]


@pytest.mark.parametrize("host", ["server", "notebook"])
def test_a_pin_is_solved_again_only_if_its_run_changes(monkeypatch, host):
    solved, solve = [], Scene.solve

    def noting(scene, *arguments):
        solved.append(scene.method)
        return solve(scene, *arguments)

    monkeypatch.setattr(Scene, "solve", noting)
    scene = PRESETS["H1"].but(max_iterations=8)
    pins = Pin(epsilon=0.12), Pin("dr"), Pin("ap_condg")
    state = SceneState(scene, ViewOptions(pins=pins))
    session = Session(state, ServerRunner() if host == "server" else InPlace())
    for changes, methods in (
        ({}, ["apdr", "apdr", "dr", "ap_condg"]),
        ({"epsilon": 0.1, "delta": 0.2}, ["apdr", "ap_condg"]),
        ({"start": (0, 2)}, ["apdr", "apdr", "dr", "ap_condg"]),
    ):
        solved.clear()
        state.scene = scene.but(**changes)
        _, query = state.ask()
        report = session.current().result(60)["report"]
        assert solved == methods
        assert report.items() >= run_report(query).items()


@pytest.mark.parametrize(
    ("pins", "message"),
    [
        ([{"epsilon": 1e7}], "pins[0].epsilon: must be at most"),
        ([{"epsilon": 0.1, "delta": -1}], "pins[0].delta: must be at least"),
        ([{"epsilon": float("nan")}], "pins[0].epsilon: must be"),
        ([{"method": "newton"}], "pins[0].method: must be"),
        ([{"max_iterations": 10**9}], "pins[0].max_iterations"),
        ([{"epsilon": n} for n in range(4)], "At most 3 runs"),
    ],
)
def test_a_browsers_pins_have_a_scenes_limits(pins, message):
    state = SceneState(FIRST, ViewOptions(pins=THREE))
    state.receive(request(scene={"epsilon": 0.1}, pins=pins))
    assert (state.scene, state.pins) == (FIRST, THREE)
    assert message in json.loads(json.dumps(reply_of(state)))["error"]


def test_the_csv_has_columns_for_each_pin():
    rows = list(csv.DictReader(io.StringIO(export(FIRST, "csv", pins=THREE).decode())))
    for name, scene in zip(("apdr_0.12", "ap_condg_0.1_0.2", "dr"), THEIR_SCENES, strict=True):
        cells = [row[f"{name}_gap"] for row in rows]
        assert [float(cell) for cell in cells if cell] == scene.solve().gaps.tolist()


def test_pictures_name_and_draw_each_pin():
    svg, tex = (export(FIRST, kind, pins=THREE).decode() for kind in ("svg", "tex"))
    for label in ("ApDR (ε = 0.12)", "Alternating CondG (ε = 0.1, δ = 0.2)", "Exact DR"):
        assert label in svg
    for number, scene in enumerate(THEIR_SCENES, start=1):
        run = scene.solve()
        _, plane, gaps = tex.split(f"addplot[pin{number},")
        assert f"({run.x[2, 0]:.10g},{run.x[2, 1]:.10g})" in plane.split(";")[0]
        assert f"(3,{run.gaps[2]:.10g})" in gaps.split(";")[0]


def test_a_pin_keeps_its_look_when_an_earlier_one_is_removed():
    pins = None, None, Pin("dr")
    assert [run["place"] for run in run_report(RunQuery(FIRST, pins))["pinned"]] == [2]
    svg = export(FIRST, "svg", pins=pins).decode().upper()
    assert [look.colour in svg for look in PIN_LOOKS] == [False, False, True]


def test_a_pinned_run_says_why_it_did_not_finish():
    pins = Pin(epsilon=0.1), Pin("apdr")
    endings = [
        [run["ending"] for run in run_report(RunQuery(scene, pins))["pinned"]]
        for scene in (PRESETS["cycle"], FIRST.but(max_iterations=3))
    ]
    assert endings == [["", "cycles"], ["unfinished", "unfinished"]]


def test_the_html_file_shares_its_rows_among_the_runs():
    endless = FIRST.but(epsilon=1e6, max_iterations=1000)
    page = export(endless, "html", pins=tuple(Pin(epsilon=e) for e in (1e3, 1e4, 1e5)))
    assert "the first 500 of 1,000 iterations" in page.decode()
    assert len(page) < 300_000


def test_a_scene_file_keeps_its_pins_and_its_map_and_is_otherwise_as_before():
    saved = SceneFile(FIRST, (THREE[0], None, THREE[1]), "iterations")
    assert read_scene_file(saved.to_json().encode()) == saved
    assert json.loads(saved.to_json())["pins"] == ["apdr_0.12", None, "ap_condg_0.1_0.2"]
    assert export(FIRST, "json").decode() == FIRST.to_json()
    assert read_scene_file(FIRST.to_json().encode()) == (FIRST, (), None)


@pytest.mark.parametrize(
    ("more", "outcome"),
    [
        ({"Pins": [0.12, " DR ", "dr"], "MAP": True}, ((Pin(epsilon=0.12), Pin("dr")), COSTS[0])),
        ({"pins": None, "map": "Oracle calls"}, ((), COSTS[0])),
        ({"pins": [], "map": False}, ((), None)),
        ({"pins": "dr"}, "pins: must be a list"),
        ({"pins": [1, 2, 3, 4]}, "pins: has 4 entries"),
        ({"pins": [{"method": "dr"}]}, "pins: .* is not a pin"),
        ({"pins": [-1]}, "pins: epsilon: must be at least 0"),
        ({"map": ["on"]}, "map: must be"),
    ],
)
def test_pins_and_a_map_as_people_type_them(more, outcome):
    data = FIRST.to_json(**more).encode()
    if isinstance(outcome, str):
        with pytest.raises(SceneError, match=outcome):
            read_scene_file(data)
    else:
        assert read_scene_file(data)[1:] == outcome


def test_the_command_adds_to_a_files_pins_and_draws_its_map(tmp_path):
    given, saved, page = (tmp_path / name for name in ("in.json", "out.json", "out.html"))
    scene = FIRST.but(max_iterations=5)
    given.write_text(SceneFile(scene, (None, Pin("dr")), "iterations").to_json())
    arguments = ["export", *map(str, (given, saved, page)), "--pin", "dr", "--pin", "0.12"]
    assert CliRunner().invoke(main, arguments).exit_code == 0
    pins = Pin(epsilon=0.12), Pin("dr")
    assert read_scene_file(saved.read_bytes()) == (scene, pins, "iterations")
    assert '"storedMap": {' in page.read_text("utf-8")
