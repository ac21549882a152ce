"""state/studies.js alone: when it asks for the curve and the map, on a stopped clock."""

import base64

import numpy as np
import pytest

from apdr.content.examples import OPENING
from apdr.session.config import config

SET_UP = """async ([scene, config, quick]) => {
  const { keepStudies } = await import("/modules/state/studies.js");
  const { Store } = await import("/modules/state/store.js");
  const view = { x: 0, y: 0, scale: 100, width: 400, height: 200 };
  const studies = { curve: "stale", map: "current", spread: "current" };
  const shown = { mode: "run", showMap: false, curve: null, map: null, spread: null };
  const state = { scene, run: {}, pins: [], view, studies, ...shown };
  window.store = new Store(config, state);
  window.channel = { inFlight: null };
  window.requests = [];
  const host = { post: ({ study }) => requests.push(study), isQuick: () => quick };
  window.receive = keepStudies(store, channel, host);
  store.set({});
}"""
FRAME_MS, REST_MS, LONGEST_PAUSE_MS = 17, 120, 4000


class Canvas:
    """It begins with a complete curve."""

    def __init__(self, page, quick=True):
        self.page = page
        page.evaluate(
            SET_UP, [OPENING.model_dump(mode="json"), config("test", "playground"), quick]
        )
        self.answer(*self.requests(after=REST_MS))

    def requests(self, after=0):
        self.page.clock.run_for(after)
        return self.page.evaluate("requests.splice(0)")

    def set(self, **changes):
        self.page.evaluate("changes => store.set(changes)", changes)

    def move_b(self, x):
        self.page.evaluate("x => store.edit({b: {...store.state.scene.b, center: [x, 0]}})", x)

    def answer(self, request, status="done"):
        if request["kind"] == "curve":
            part = {"points": [{"epsilon": 5}], "starts": 150, "done": True}
        else:
            cells = min(request["columns"] * request["rows"] - request["offset"], 16_384)
            part = {"costs": base64.b64encode(np.ones(2 * cells, "<u2")).decode()}
        reply = {"id": request["id"], "status": status}
        self.page.evaluate(
            "reply => receive(reply)", reply | {"part": part if status == "done" else None}
        )

    def status(self, kind):
        return self.page.evaluate("kind => store.state.studies[kind]", kind)


@pytest.fixture
def canvas(blank_page):
    return Canvas(blank_page())


def test_the_curve_ignores_epsilon_and_the_start(canvas):
    canvas.page.evaluate("store.edit({ epsilon: 0.3, start: [1, 1], method: 'dr' })")
    assert (canvas.requests(after=1000), canvas.status("curve")) == ([], "current")


@pytest.mark.parametrize(
    "edit", [{"delta": 0.1}, {"method": "ap_condg"}, {"first_inner_tolerance": 10}], ids=str
)
def test_the_curve_follows_the_rest_of_the_scene(canvas, edit):
    canvas.page.evaluate("edit => store.edit(edit)", edit)
    (request,) = canvas.requests(after=REST_MS)
    assert edit.items() <= request["scene"].items()


def test_the_spread_is_not_asked_for_during_a_drag(canvas):
    canvas.set(run={"maySpread": True})
    for x in range(5):
        canvas.page.evaluate("x => store.edit({ start: [x, 0] }, 'start')", x)
        assert canvas.requests(after=REST_MS) == []
    canvas.page.evaluate("store.endGesture()")
    (request,) = canvas.requests()
    assert (request["kind"], request["scene"]["start"]) == ("spread", [4, 0])


def test_the_curve_is_stale_during_a_drag_and_waits_for_rest_and_for_the_run(canvas):
    canvas.page.evaluate("channel.inFlight = {}")
    for x in range(3):
        canvas.move_b(x)
        assert (canvas.requests(after=REST_MS - 10), canvas.status("curve")) == ([], "stale")
    assert canvas.requests(after=1000) == []
    canvas.page.evaluate("channel.inFlight = null; store.set({ run: {} })")
    (request,) = canvas.requests()
    assert request["scene"]["b"]["center"] == [2, 0]
    canvas.answer(request)
    assert canvas.status("curve") == "current"


def test_the_curve_is_asked_for_as_soon_as_a_drag_ends(canvas):
    canvas.page.evaluate("store.edit({b: {...store.state.scene.b, center: [1, 0]}}, 'b-move')")
    assert canvas.requests(after=REST_MS // 2) == []
    canvas.page.evaluate("store.endGesture()")
    (request,) = canvas.requests()
    assert request["scene"]["b"]["center"] == [1, 0]


def test_the_map_is_coarse_during_a_drag_and_sharpens_at_rest(canvas):
    canvas.set(showMap=True)
    (request,) = canvas.requests()
    for epsilon in (0.1, 0.2, 0.3):
        canvas.page.evaluate("epsilon => store.edit({ epsilon })", epsilon)
        assert canvas.requests() == []
        canvas.answer(request)
        (request,) = canvas.requests()
        assert (request["columns"], request["scene"]["epsilon"]) == (40, epsilon)
    canvas.answer(request)
    parts = []
    while requests := canvas.requests(after=REST_MS):
        parts += [(each["columns"], each["offset"]) for each in requests]
        canvas.answer(*requests)
    assert parts == [(128, 0), (288, 0), (288, 16_384), (288, 32_768)]
    assert canvas.status("map") == "current"


def test_a_drag_replaces_a_fine_part_at_once(canvas):
    canvas.set(showMap=True)
    canvas.answer(*canvas.requests())
    (fine,) = canvas.requests(after=REST_MS)
    canvas.move_b(1)
    assert [each["columns"] for each in canvas.requests()] == [40]
    canvas.answer(fine)
    assert canvas.page.evaluate("store.state.map.levels.length") == 1


def test_by_reruns_the_map_waits_for_rest_and_is_polled(blank_page):
    canvas = Canvas(blank_page(), quick=False)
    canvas.set(showMap=True)
    assert canvas.requests() == []
    (request,) = canvas.requests(after=REST_MS)
    canvas.answer(request, "pending")
    assert canvas.requests(after=100) == [request]


def test_a_busy_server_is_asked_again_only_after_a_pause(canvas):
    canvas.move_b(1)
    canvas.answer(*canvas.requests(after=REST_MS), "busy")
    canvas.move_b(2)
    assert (canvas.requests(after=1500), canvas.status("curve")) == ([], "busy")
    canvas.answer(*canvas.requests(after=LONGEST_PAUSE_MS))
    assert canvas.status("curve") == "current"


def test_while_runs_say_that_the_server_is_crowded_nothing_is_asked(canvas):
    for x in range(15):
        canvas.move_b(x)
        canvas.set(run={}, crowded=True)
        assert (canvas.requests(after=1500), canvas.status("curve")) == ([], "busy")
    assert len(canvas.requests(after=2 * LONGEST_PAUSE_MS)) == 1


def test_a_failure_is_not_repeated_until_the_sets_change(canvas):
    canvas.move_b(1)
    canvas.answer(*canvas.requests(after=REST_MS), "failed")
    assert (canvas.requests(after=60_000), canvas.status("curve")) == ([], "failed")
    canvas.move_b(2)
    assert len(canvas.requests(after=REST_MS)) == 1


def test_in_a_drag_the_map_is_asked_for_only_once_a_run_is_drawn(canvas):
    canvas.page.evaluate("channel.inFlight = {}")
    canvas.set(showMap=True)
    assert canvas.requests() == []
    canvas.set(run={})
    assert canvas.requests() == []
    assert len(canvas.requests(after=FRAME_MS)) == 1


def test_a_file_that_gets_no_reply_has_the_host_find_its_server_again(blank_page):
    page = blank_page()
    page.evaluate("""async () => {
      const { Awaited } = await import("/modules/state/awaited.js");
      window.agains = [];
      const host = { post: (_, again) => agains.push(again) };
      window.awaited = new Awaited(host, new AbortController().signal);
      awaited.send("1", { file: {} });
    }""")
    page.clock.run_for(1000)
    page.evaluate("awaited.receive({ id: '1', status: 'pending' })")
    page.clock.run_for(100)
    assert page.evaluate("awaited.receive({ id: '1', status: 'done' })")
    page.clock.run_for(60_000)
    assert page.evaluate("agains") == [False, True, False]


def test_no_curve_is_asked_for_while_epsilon_plays_no_part(blank_page):
    canvas = Canvas(blank_page())
    canvas.page.evaluate("store.edit({method: 'ap'})")
    canvas.move_b(3)
    assert canvas.requests(after=LONGEST_PAUSE_MS) == []
    canvas.set(pins=[{"method": "apdr", "epsilon": None, "delta": None}])
    assert [request["kind"] for request in canvas.requests(after=REST_MS)] == ["curve"]
