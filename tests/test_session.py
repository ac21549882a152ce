"""What a session starts, keeps and stops, with a runner whose jobs the test ends."""

import threading
from concurrent.futures import Future

import pytest

import apdr
from apdr.content.examples import FIRST
from apdr.notebook import widget
from apdr.session.jobs import Busy, InPlace
from apdr.session.scene_state import SceneState
from apdr.session.session import Session, UnknownMessage
from apdr.session.study_requests import StudyQuery
from tests import test_live_studies, test_scene_state


class Waiting(InPlace):
    """A runner that begins nothing."""

    def __init__(self):
        self.jobs, self.busy = [], False

    def start(self, query):
        if self.busy:
            raise Busy
        self.jobs.append(Future())
        return self.jobs[-1]


def run(**scene):
    return {"request": test_scene_state.request(scene=scene)}


def study(**more):
    return {"study": test_live_studies.request(**more)}


def file(extension="csv", **more):
    return {"file": {"id": "f", "extension": extension, "scene": FIRST.brief()} | more}


@pytest.fixture
def runner():
    return Waiting()


@pytest.fixture
def session(runner):
    return Session(SceneState(FIRST), runner)


@pytest.mark.parametrize("message", [run(), study(), study(kind="curve"), file()])
def test_a_repeated_request_is_one_job_and_gets_one_reply(session, runner, message):
    first, second = session.handle(message), session.handle(message)
    (job,) = runner.jobs
    job.set_result({"pinned": []})
    assert first.cancelled()
    assert second.result(0) == session.handle(message).result(0)
    assert len(runner.jobs) == 1


def test_a_new_request_stops_the_last_of_its_kind_alone(session, runner):
    messages = run(), study(kind="curve"), study(), file(), study(rows=5), run(epsilon=0.1)
    replies = [session.handle(message) for message in messages]
    stopped = [True, False, True, False, False, False]
    assert [job.cancelled() for job in runner.jobs] == stopped
    assert [reply.cancelled() for reply in replies] == stopped


def test_a_job_that_failed_or_was_stopped_is_begun_again(session, runner):
    reply = session.handle(study())
    runner.jobs[0].set_exception(MemoryError("with a secret"))
    assert reply.result(0) == {"study": {"id": "1", "status": "failed", "cause": "MemoryError"}}
    session.handle(study())
    session.stop()
    session.handle(study())
    assert [job.done() for job in runner.jobs] == [True, True, False]


def test_a_part_that_is_declined_says_so(session, runner):
    runner.busy = True
    assert session.handle(study()).result(0) == {"study": {"id": "1", "status": "busy"}}


@pytest.mark.parametrize("message", [None, [], {}, {"study": {"kind": "run"}}, {"file": {"id": 1}}])
def test_what_no_canvas_sends_is_refused(session, message):
    with pytest.raises(UnknownMessage):
        session.handle(message)


def test_in_a_notebook_a_slow_curve_that_is_asked_for_again_is_one_job(monkeypatch):
    go, begun, sent = threading.Event(), [], []
    monkeypatch.setattr(StudyQuery, "answer", lambda query: begun.append(go.wait(60)) or {})
    canvas = apdr.playground()
    monkeypatch.setattr(canvas, "send", sent.append)
    for _ in range(20):
        canvas._receive(canvas, study(kind="curve"), [])
    go.set()
    widget._THREAD.submit(int).result(60)
    assert (begun, [reply["study"]["status"] for reply in sent]) == ([True], ["done"])
