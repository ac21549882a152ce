"""state/channel.js against the real `SceneState`, with the test deciding when messages arrive."""

import json
import random

import pytest

from apdr.content.examples import OPENING, PRESETS
from apdr.session.config import config
from apdr.session.remarks import outcome
from apdr.session.scene_state import SceneState
from tests.test_scene_state import reply_of

SET_UP = """async (first) => {
  const { Channel, toRun } = await import("/modules/state/channel.js");
  const { Store } = await import("/modules/state/store.js");
  const state = { ...first, run: toRun(first.report), mode: "run" };
  window.requests = [];
  window.store = new Store({ ...first.config, sceneId: Math.random() }, state);
  window.channel = new Channel(store, ({ request }) => requests.push(JSON.stringify(request)));
  channel.receive(first);
  store.listeners.push(() => channel.sync());
}"""
PATIENCE_MS, SETTLED_MS = 2000, 150


class Exchange:
    """A canvas's store and channel in the browser, and its scene state here."""

    def __init__(self, page):
        self.page, self.server = page, SceneState(OPENING)
        page.evaluate(SET_UP, self.reply() | {"config": config("test", "playground")})

    def reply(self):
        return json.loads(json.dumps(reply_of(self.server)))

    def edit(self, **changes):
        self.page.evaluate("changes => store.edit(changes)", changes)

    def wait(self, milliseconds):
        self.page.clock.run_for(milliseconds)

    def take_requests(self):
        return [json.loads(text) for text in self.page.evaluate("requests.splice(0)")]

    def answer(self, request):
        self.server.receive(request)
        return self.reply()

    def deliver(self, reply):
        self.page.evaluate("text => channel.receive(JSON.parse(text))", json.dumps(reply))

    def finish(self):
        """Answer until nothing more is asked. Returns how many requests that took."""
        count = 0
        while requests := self.take_requests():
            for request in requests:
                self.deliver(self.answer(request))
            count += len(requests)
            assert count < 20, "it keeps asking"
        return count

    def __getitem__(self, name):
        return self.page.evaluate("name => store.state[name]", name)

    @property
    def undo_steps(self):
        return self.page.evaluate("store.memory.past.length")

    def agree_on(self, scene):
        assert self.server.scene == scene
        assert self["scene"] == scene.model_dump(mode="json")
        assert self.page.evaluate("store.state.run.message") == outcome(scene.solve())
        assert self["pins"] == self.reply()["pins"]
        assert self.page.evaluate("store.state.run.pinned.map((run) => run.pin)") == self["pins"]
        assert self.page.evaluate("channel.inFlight") is None
        assert not self["waiting"]


@pytest.fixture
def exchange(blank_page):
    return Exchange(blank_page())


def test_one_request_is_in_flight_and_the_latest_edit_follows_it(exchange):
    for epsilon in (0.1, 0.2, 0.3):
        exchange.edit(epsilon=epsilon)
    (first,) = exchange.take_requests()
    exchange.deliver(exchange.answer(first))
    assert exchange["scene"]["epsilon"] == 0.3
    assert exchange.finish() == 1
    exchange.agree_on(OPENING.but(epsilon=0.3))


def test_behind_a_slow_run_an_edit_is_sent_once_the_edits_pause(exchange):
    exchange.edit(epsilon=0.1)
    (slow,) = exchange.take_requests()
    for epsilon in (0.2, 0.3):
        exchange.edit(epsilon=epsilon)
        exchange.wait(SETTLED_MS - 10)
        assert exchange.take_requests() == []
    exchange.wait(20)
    late = exchange.answer(slow)
    assert exchange.finish() == 1
    exchange.deliver(late)
    exchange.finish()
    exchange.agree_on(OPENING.but(epsilon=0.3))


def test_a_lost_request_is_repeated_with_its_action_and_ever_less_often(exchange):
    exchange.page.evaluate("channel.perform({ example: 'H1' })")
    exchange.take_requests()
    for factor in (1, 2, 4):
        exchange.wait(factor * PATIENCE_MS - 10)
        assert exchange.take_requests() == []
        exchange.wait(10)
        (again,) = exchange.take_requests()
        assert exchange["waiting"]
    exchange.deliver(exchange.answer(again))
    exchange.agree_on(PRESETS["H1"])


def test_a_scene_that_python_sets_beats_an_edit_in_flight_and_can_be_undone(exchange):
    exchange.edit(epsilon=0.1)
    exchange.server.load(PRESETS["H1"])
    exchange.finish()
    exchange.agree_on(PRESETS["H1"])
    exchange.page.evaluate("store.travel(-1)")
    exchange.finish()
    exchange.agree_on(OPENING.but(epsilon=0.1))


def test_pinning_is_a_step_and_undo_after_an_example_brings_the_pins_back(exchange):
    pins = [{"method": "apdr", "epsilon": 0.1, "delta": None}]
    exchange.page.evaluate("pins => store.editPins(pins)", pins)
    assert exchange.finish() == 1
    exchange.page.evaluate("channel.perform({ tangent: true })")
    exchange.finish()
    assert exchange["pins"] == pins
    exchange.page.evaluate("channel.perform({ example: 'H1' })")
    exchange.finish()
    assert exchange["pins"] == []
    for expected in (pins, pins, []):
        exchange.page.evaluate("store.travel(-1)")
        exchange.finish()
        assert exchange["pins"] == expected
        assert exchange.page.evaluate("store.state.run.pinned.map((run) => run.pin)") == expected
    exchange.agree_on(OPENING)


def test_a_refused_pin_is_taken_back(exchange):
    exchange.page.evaluate("store.editPins([{ method: 'apdr', epsilon: -1, delta: null }])")
    assert exchange.finish() == 1
    assert (exchange["pins"], exchange.undo_steps) == ([], 0)


def test_a_refused_edit_is_taken_back_and_named_by_its_box(exchange):
    exchange.edit(max_iterations=10**9)
    exchange.page.evaluate("store.typedIn = 'Iteration budget'")
    assert exchange.finish() == 1
    exchange.agree_on(OPENING)
    assert exchange["error"].startswith("Iteration budget: must be at most")
    assert exchange.undo_steps == 0


def test_a_refusal_of_an_edit_that_has_since_been_corrected_is_not_shown(exchange):
    exchange.edit(max_iterations=10**9)
    exchange.edit(max_iterations=5)
    exchange.finish()
    exchange.agree_on(OPENING.but(max_iterations=5))
    assert exchange["error"] is None


def test_a_redrawn_page_changes_nothing(exchange):
    exchange.edit(epsilon=0.1)
    exchange.finish()
    run = exchange.page.evaluate("store.state.run.id")
    exchange.deliver(exchange.reply())
    assert exchange.finish() == 0
    assert exchange.page.evaluate("store.state.run.id") == run


@pytest.mark.parametrize("overdue", [False, True])
def test_a_restarted_server_is_given_the_browsers_scene(exchange, overdue):
    exchange.server.load(PRESETS["H1"])
    exchange.deliver(exchange.reply())
    exchange.edit(epsilon=0.1)
    if overdue:
        exchange.wait(PATIENCE_MS)
        exchange.take_requests()
    else:
        exchange.finish()
    exchange.server = SceneState(OPENING)
    exchange.deliver(exchange.reply())
    assert exchange.finish() == 1
    exchange.agree_on(PRESETS["H1"].but(epsilon=0.1))


def test_python_chooses_a_projection_that_was_left_open_in_one_request(exchange):
    exchange.page.evaluate("store.set({ mode: 'inside', k: 0, side: 'a' })")
    assert exchange.finish() == 1
    shown = exchange.page.evaluate("store.state.run.closeup.k")
    assert exchange["k"] == shown > 0


def test_an_ended_canvas_asks_no_more(exchange):
    exchange.edit(epsilon=0.1)
    exchange.edit(epsilon=0.2)
    exchange.page.evaluate("store.lifetime.abort()")
    exchange.wait(10 * PATIENCE_MS)
    assert len(exchange.take_requests()) == 1


@pytest.mark.parametrize("seed", range(8))
def test_both_sides_agree_after_any_delays_and_losses(exchange, seed):
    """Each direction keeps its order, as a socket does, but may drop a message."""
    generator, requests, replies = random.Random(seed), [], []
    for _ in range(40):
        requests += exchange.take_requests()
        match generator.choice(
            ["edit", "edit", "pin", "wait", "lose", "preset", *2 * ["ask", "reply"]]
        ):
            case "edit":
                exchange.edit(epsilon=generator.choice([0.01, 0.1, 0.2, -1]))
            case "pin":
                pin = {"method": "apdr", "epsilon": generator.choice([0, 0.1, -1]), "delta": None}
                exchange.page.evaluate(
                    "pins => store.editPins(pins)", generator.choice([[], [pin]])
                )
            case "wait":
                exchange.wait(generator.choice([SETTLED_MS, PATIENCE_MS]))
            case "lose":
                del generator.choice([requests, replies])[:1]
            case "preset":
                exchange.server.load(PRESETS[generator.choice(["H1", "opening"])])
                replies.append(exchange.reply())
            case "ask" if requests:
                replies.append(exchange.answer(requests.pop(0)))
            case "reply" if replies:
                exchange.deliver(replies.pop(0))
    for reply in [*replies, *map(exchange.answer, requests), exchange.reply()]:
        exchange.deliver(reply)
    exchange.finish()
    exchange.wait(4 * PATIENCE_MS)
    exchange.finish()
    exchange.agree_on(exchange.server.scene)
