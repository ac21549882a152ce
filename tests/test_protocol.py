"""One conversation with a canvas's session, held through every host."""

import asyncio
import base64
import json
import queue
from contextlib import AsyncExitStack, contextmanager

import pytest

import apdr
from apdr.content.examples import FIRST, OPENING, PRESETS
from apdr.plane.tangent import make_tangent
from apdr.scene.file import SceneFile
from apdr.scene.pins import Pin
from apdr.session.exports import export
from apdr.session.jobs import InPlace
from apdr.session.scene_state import SceneState
from apdr.session.session import Session
from apdr.session.study_requests import read_study_request
from harness.protocol import tab
from harness.server import Server
from harness.waiting import until
from tests.test_scene_state import request
from tests.test_session import file, run, study


@contextmanager
def in_place(_):
    """The whole of a host."""
    session = Session(SceneState(OPENING), InPlace())
    yield lambda message: json.loads(json.dumps(session.handle(message).result()))


@contextmanager
def notebook(_):
    canvas, replies = apdr.playground(), queue.Queue()
    canvas.send = replies.put
    canvas.observe(lambda change: replies.put(json.loads(change.new)), "_reply")

    def post(message):
        canvas._receive(canvas, message, [])
        return replies.get(timeout=60)

    yield post


@contextmanager
def socket(server, *, by_reruns=False):
    stack = AsyncExitStack()
    with asyncio.Runner() as runner:
        page, _ = runner.run(stack.enter_async_context(tab(server, "visitor")))
        if by_reruns:
            page.direct_socket = None

        def settled(message):
            reply = runner.run(page.post(message))
            part = reply.get(next(iter(message)), {})
            return None if part.get("status") == "pending" else reply

        try:
            yield lambda message: until(lambda: settled(message), timeout=60)
        finally:
            runner.run(stack.aclose())


def reruns(server):
    return socket(server, by_reruns=True)


@pytest.fixture(scope="module")
def server():
    with Server() as running:
        yield running


@pytest.fixture(params=[in_place, notebook, socket, reruns])
def post(request, server):
    """Sends a message, and returns its reply."""
    with request.param(server) as send:
        yield send


def act(post, revision=0, **action):
    return post({"request": request(revision, action=action, seq=f"{revision} {action}"[:40])})


def shows(reply, scene):
    assert reply["scene"] == scene.model_dump(mode="json")
    assert reply["report"]["message"] == scene.solve().message


def test_a_run_and_a_refusal(post):
    shows(post(run(epsilon=0.1)), FIRST.but(epsilon=0.1))
    refused = post(run(max_iterations=10**9))
    shows(refused, FIRST.but(epsilon=0.1))
    assert refused["error"].startswith("max_iterations: must be at most")


def test_an_example_outlasts_a_late_edit_and_can_be_made_tangent(post):
    reply = act(post, example="zigzag")
    shows(reply, PRESETS["zigzag"])
    assert reply["report"]["closeup"]["k"] == 4
    shows(post(run(epsilon=0.1)), PRESETS["zigzag"])
    shows(act(post, reply["revision"], tangent=True), make_tangent(FIRST))


def test_a_file_opens_with_its_pins_and_its_map_and_a_bad_one_loses_nothing(post):
    text = SceneFile(PRESETS["H1"], (None, Pin("dr")), "iterations").to_json()
    reply = act(post, open=base64.b64encode(text.encode("utf-16")).decode())
    shows(reply, PRESETS["H1"])
    assert [(run["place"], run["label"]) for run in reply["report"]["pinned"]] == [(1, "Exact DR")]
    assert (reply["showMap"], reply["cost"]) == (True, "iterations")
    refused = act(post, reply["revision"], open=base64.b64encode(b" " * 256_001).decode())
    shows(refused, FIRST)
    assert refused["error"].startswith("This file could not be opened. The file is over 256 kB")


@pytest.mark.parametrize("kind", ["curve", "map"])
def test_a_part_of_a_study(post, kind):
    message = study(scene=OPENING.but(max_iterations=10), kind=kind)
    part = read_study_request(message["study"]).answer()
    assert post(message) == {"study": {"id": "1", "status": "done", "part": part}}
    assert post(study(kind=kind, offset=10**6))["study"]["status"] == "failed"


def test_an_export(post):
    part = post(file("csv", pins=[{"method": "dr"}]))["file"]["part"]
    assert base64.b64decode(part["contents"]) == export(FIRST, "csv", "dr")
    assert post(file("../exe"))["file"]["status"] == "failed"


def test_a_lessons_figure_leaves_the_scene_and_its_goal_is_checked_at_each_run(post):
    goals = {"quick": {"max_iterations": FIRST.solve().iterations}}
    figure = {"id": "1", "scene": FIRST.brief(), "view": {"show": "projection"}, "goals": goals}
    first = post({"figure": figure})["figure"]["part"]
    shows(first, FIRST)
    assert (first["report"]["closeup"]["k"], first["report"]["goals"]["quick"][0]["met"]) == (
        1,
        True,
    )
    slower = post({"request": request(scene={"start": [-30, 40]}, goals=goals, descent=True)})
    assert not slower["report"]["goals"]["quick"][0]["met"]
    assert slower["report"]["descent"] is not None
    assert post({"figure": figure | {"goals": {"q": {"eval": 1}}}})["figure"]["status"] == "failed"


def test_a_lesson_is_read_handed_out_and_marked(post):
    def ask(task, source, *files):
        packed = [{"name": "f", "contents": base64.b64encode(data).decode()} for data in files]
        message = {"id": task, "task": task, "source": source, "files": packed}
        return post({"lesson": message})["lesson"]["part"]

    text = "## One\n\n::: question q\nHalf?\n\n```answer\nnumber = 0.5\nwithin = 0\n```\n:::\n"
    file = {"file": base64.b64encode(text.encode("utf-16")).decode()}
    assert ask("read", file)["lesson"]["hasAnswers"]
    word = ask("handout", file)["word"]
    assert not ask("read", {"word": word})["lesson"]["hasAnswers"]
    assert "cut off" in ask("read", {"word": word[:-9]})["faults"][0]["message"]
    answers = b'{"format": 1, "name": "N", "answers": {"q": "1/2"}}'
    assert ask("reopen", {"word": word}, answers)["saved"]["answers"] == {"q": "1/2"}
    marked, broken = ask("mark", file, answers, b"")["rows"]
    assert (marked["csv"], broken["isBroken"]) == ("f,N,1,1\n", True)
    number = {"id": "1", "text": "0,5", "right": {"value": 0.5, "within": 0}}
    assert post({"number": number})["number"]["part"] == {"isRight": True, "problem": None}


def test_a_message_that_streamlit_repeats_after_a_restart_is_ignored(server):
    with reruns(server) as post:
        stale = request(action={"example": "H1"}) | {"token": "of the last server"}
        shows(post({"request": stale}), OPENING)
