"""The cost curve and the map of starts: their numbers, and when a server declines them."""

import base64
import io
from concurrent.futures import Future

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from apdr import studies
from apdr.content.examples import OPENING, PRESETS
from apdr.server import study_scheduler
from apdr.server.study_scheduler import StudyScheduler
from apdr.session.exports import export
from apdr.session.study_requests import read_study_request, reply_to, study_part
from apdr.studies.scene_sweeps import SWEEP_EPSILONS, as_swept, sweep_starts
from tests.test_scene_files import anything

WINDOW = [[-3, -2], [3, 2]]


def request(scene=OPENING, kind="map", **more):
    grid = {"window": WINDOW, "columns": 6, "rows": 4} if kind == "map" else {}
    fields = {"id": "1", "kind": kind, "scene": scene.model_dump(mode="json"), "offset": 0}
    return fields | grid | more


def test_the_curve_is_tunes_sweep():
    scene, points, part = OPENING.but(max_iterations=100), [], {"done": False}
    while not part["done"]:
        part = study_part(read_study_request(request(scene, "curve", offset=len(points))))
        points += part["points"]
    sets, options = (scene.a.build(), scene.b.build()), as_swept(scene).options("epsilon", "delta")
    table = studies.sweep(*sets, sweep_starts(scene), SWEEP_EPSILONS, **options)
    for cost in ("oracle_calls", "iterations"):
        summary = studies.summarise(table, cost)
        expected = np.column_stack([summary[name] for name in ("p25", "median", "p75")])
        drawn = np.array([point[cost] for point in points], float)
        assert np.array_equal(np.nan_to_num(drawn, nan=np.inf), expected)
    assert [point["unfinished"] for point in points] == summary["unfinished"].tolist()
    assert points[0]["unfinished"] == 0 < points[-1]["unfinished"]


@pytest.mark.parametrize(
    "scene",
    [PRESETS["cycle"], PRESETS["active_set"], PRESETS["H1"].but(method="ccrm")],
    ids=["vectorised", "polygon", "another method"],
)
def test_each_cell_of_the_map_is_the_run_from_its_middle(scene):
    cells = []
    while len(cells) < 24:
        part = study_part(read_study_request(request(scene, offset=len(cells))))
        cells += np.frombuffer(base64.b64decode(part["costs"]), "<u2").reshape(-1, 2).tolist()
    runs = [scene.but(start=(x - 2.5, 1.5 - y)).solve() for y in range(4) for x in range(6)]
    assert cells == [[r.iterations, r.oracle_calls] if r.finished else [0, 0] for r in runs]


@pytest.fixture
def jobs(monkeypatch):
    """The jobs that a fresh server sends to its workers, which never start them."""
    sent = []

    def send(_):
        sent.append(Future())
        return sent[-1]

    for name in ("_last_active", "_jobs", "_cache"):
        monkeypatch.setattr(study_scheduler, name, type(getattr(study_scheduler, name))())
    monkeypatch.setattr(study_scheduler.STUDIES, "send", send)
    return sent


def status(visitor, message):
    return reply_to(message, visitor.ask(message))["status"]


def test_a_new_request_stops_the_last_of_its_kind_alone(jobs):
    visitor = StudyScheduler()
    for message in (request(kind="curve"), request(), request(), request(rows=5)):
        assert status(visitor, message) == "pending"
    assert [job.cancelled() for job in jobs] == [False, True, False]


def test_only_a_few_jobs_wait_for_the_workers(jobs):
    statuses = [status(StudyScheduler(), request(rows=rows)) for rows in range(1, 7)]
    assert statuses == 4 * ["pending"] + 2 * ["busy"]
    jobs[0].set_result({})
    assert status(StudyScheduler(), request(rows=6)) == "pending"


def test_a_crowded_server_gives_only_what_it_has_computed(jobs, monkeypatch):
    monkeypatch.setattr(study_scheduler.time, "monotonic", lambda: 0)
    visitors = [StudyScheduler() for _ in range(20)]
    visitors[0].ask(request()).set_result({})
    for visitor in visitors:
        visitor.note_run()
    assert status(visitors[1], request()) == "done"
    assert status(visitors[1], request(rows=5)) == "busy"
    monkeypatch.setattr(study_scheduler.time, "monotonic", lambda: 60)
    assert status(visitors[1], request(rows=5)) == "pending"


@pytest.mark.parametrize(
    "wrong",
    [
        {"columns": 10**6},
        {"offset": 24},
        {"window": None},
        {"window": [[0, 0], [1e300, float("nan")]]},
        {"scene": OPENING.model_dump(mode="json") | {"max_iterations": 10**9}},
    ],
    ids=lambda wrong: str(wrong)[:30],
)
def test_the_limits_hold(jobs, wrong):
    assert (status(StudyScheduler(), request() | wrong), jobs) == ("failed", [])


@given(st.sampled_from(list(request())), anything)
def test_any_request_is_read_or_refused(key, value):
    try:
        query = read_study_request(request() | {key: value})
    except ValueError:
        return
    assert query.columns * query.rows <= 512**2


def test_pictures_include_the_map():
    scene = PRESETS["cycle"]
    drawing = export(scene, "svg", start_map="iterations").decode()
    assert all(words in drawing for words in ("start-map", "Iterations from", "does not finish"))
    plain, mapped = (
        np.asarray(Image.open(io.BytesIO(export(scene, "png", start_map=cost))).convert("RGB"))
        for cost in (None, "oracle_calls")
    )
    assert (mapped == 255).all(axis=2).mean() < (plain == 255).all(axis=2).mean() - 0.1
