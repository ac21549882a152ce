"""The direct socket, and the scheduler that chooses where a visitor's runs are solved."""

import itertools
import json
import math
from concurrent.futures import Future

import pytest
from starlette.applications import Starlette
from starlette.testclient import TestClient
from starlette.websockets import WebSocketDisconnect

from apdr.content.examples import FIRST, OPENING
from apdr.scene.pins import Pin
from apdr.server import websocket
from apdr.server.pool import RUNS
from apdr.server.scheduler import RunScheduler
from apdr.server.shared import SharedSession, SharedState
from apdr.session.report import RunQuery, run_report
from apdr.session.session import MESSAGE_BYTES
from harness.extremes import HEAVIEST
from tests.test_scene_state import request

SLOW = HEAVIEST.but(max_inner_iterations=1000, max_oracle_calls=60_000)


@pytest.fixture
def connect():
    client = TestClient(Starlette(routes=[websocket.route()]))
    return lambda path="/apdr-line", origin="http://testserver": client.websocket_connect(
        path, headers={"origin": origin}
    )


@pytest.fixture
def session(connect):
    return SharedSession(SharedState(FIRST))


@pytest.mark.parametrize("path", ["/apdr-line", "/under/a/base/apdr-line"])
def test_a_request_reaches_the_pages_own_state(connect, session, path):
    other = SharedSession(SharedState(FIRST))
    with connect(path) as socket:
        socket.send_json({"token": session.token, "request": request(scene={"epsilon": 0.1})})
        reply = socket.receive_json()
    assert (session.state.scene.epsilon, other.state.scene) == (0.1, FIRST)
    assert reply["report"]["message"] == FIRST.but(epsilon=0.1).solve().message


@pytest.mark.parametrize("origin", ["", "null", "http://testserver:81", "http://testserver.test"])
def test_another_origin_is_refused(connect, origin):
    with pytest.raises(WebSocketDisconnect), connect(origin=origin):
        pass


def test_the_limits_hold(connect, session):
    with connect() as socket:
        socket.send_json(
            {"token": session.token, "request": request(scene={"max_iterations": 10**9})}
        )
        assert "must be at most" in socket.receive_json()["error"]
    padded = json.dumps({"token": session.token, "request": request()}) + " " * MESSAGE_BYTES
    for text in (padded, "[" * 100_000, "{", '{"token": "guess", "request": {}}'):
        with connect() as socket:
            socket.send_text(text)
            assert socket.receive()["code"] == 1008


def test_a_study_is_answered_after_a_run_that_was_asked_for_later(connect, session):
    scene = HEAVIEST.but(max_inner_iterations=1000).model_dump(mode="json")
    grid = {"window": [[-3, -3], [3, 3]], "columns": 9, "rows": 9}
    study = {"id": "map", "kind": "map", "scene": scene, "offset": 0} | grid
    with connect() as socket:
        socket.send_json({"token": session.token, "study": study})
        socket.send_json({"token": session.token, "request": request()})
        assert socket.receive_json()["seq"] == "s"
        assert socket.receive_json()["study"]["status"] == "done"


def test_a_later_request_stops_a_slow_one(connect, session):
    with connect() as socket:
        for seq, scene in (("slow", HEAVIEST), ("quick", FIRST)):
            message = request(scene=scene.model_dump(mode="json"), seq=seq)
            socket.send_json({"token": session.token, "request": message})
        assert socket.receive_json()["seq"] == "quick"


def test_a_slow_run_leaves_the_servers_process_and_gives_the_same_answer(monkeypatch):
    monkeypatch.setattr("apdr.server.scheduler._MOST_SECONDS", 0)  # slow on any machine
    scheduler = RunScheduler()
    future = scheduler.start(RunQuery(SLOW))
    assert not future.done()
    assert future.result(120).items() > run_report(RunQuery(SLOW)).items()


def test_a_new_scene_stops_the_last_ones_run(session):
    heavy = (HEAVIEST.but(start=(-i, 3)).model_dump(mode="json") for i in range(6))
    earlier = [session.handle({"request": request(scene=scene)}) for scene in heavy]
    assert session.handle({"request": request()}).result(120)["report"]["verdict"] == "intersect"
    assert all(reply.cancelled() for reply in earlier)


def test_ordinary_runs_stay_out_of_the_workers_however_slow_the_machine(monkeypatch):
    seconds = itertools.count()
    monkeypatch.setattr("apdr.server.scheduler.time.thread_time", lambda: next(seconds))
    monkeypatch.setattr(RUNS, "send", lambda _: pytest.fail("sent to a worker"))
    scheduler = RunScheduler()
    for scene in (FIRST, OPENING, FIRST):
        assert scheduler.start(RunQuery(scene, pins=(Pin("dr"),))).done()


@pytest.mark.parametrize("crowded", [False, True])
def test_pinned_runs_go_to_a_worker_only_on_a_crowded_server(monkeypatch, crowded):
    monkeypatch.setattr("apdr.server.scheduler._MOST_SECONDS", math.inf)
    monkeypatch.setattr("apdr.server.scheduler._workers_are_ready", lambda: True)
    monkeypatch.setattr(RUNS, "send", lambda _: Future())
    scene = OPENING.but(b=dict(OPENING.b) | {"center": (1, 0.9)})  # about 450 units of work a run
    pins = tuple(Pin(epsilon=epsilon) for epsilon in (0.01, 0.12, 0.245))
    scheduler = RunScheduler()
    assert scheduler.start(RunQuery(scene, pins), crowded=crowded).done()
    moved = scheduler.start(RunQuery(scene.but(start=(-3, 0)), pins), crowded=crowded)
    assert moved.done() is not crowded
