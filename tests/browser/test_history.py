"""A link keeps what is on show, and Back and Forward show what the address holds."""

import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from apdr.presets import FIRST, OPENING, PRESETS
from harness.visitor import address_of
from tests.browser.test_pages import click_point

CLIPBOARD = {"permissions": ["clipboard-read", "clipboard-write"]}


@pytest.mark.parametrize(
    "clicks",
    [
        ["Step back", "Step back"],
        ["One iteration", "Next iteration", "Step forward"],
        ["One projection", "Next iteration", "onto B"],
        ["One projection", "Step back"],
        ["Zoom in", "Zoom in"],
    ],
    ids=", ".join,
)
def test_a_link_opens_as_it_was_seen(visit, clicks):
    def seen(me):
        pressed = me.page.locator("[aria-pressed=true]:visible").all_inner_texts()
        return (
            me["counter"].inner_text(),
            pressed,
            me.page.locator(".labels").inner_text().count("y"),
        )

    me = visit(address_of(OPENING), **CLIPBOARD).ready()
    for name in clicks:
        me.button(name).click()
        me.page.wait_for_timeout(500)
    me.button("Copy link").click()
    link = me.page.evaluate("navigator.clipboard.readText()")
    me.page.wait_for_url(link)
    other = visit(url=link, reduced_motion="no-preference").ready()
    assert seen(other) == seen(me)
    assert (
        other.place("handle-a-move") == pytest.approx(me.place("handle-a-move"), abs=2)
        or "iteration" in link
    )
    other.page.wait_for_timeout(600)
    assert other.page.url.split("&window")[0] == link.split("&window")[0]


def test_back_and_forward_through_a_study(visit):
    me = visit(address_of(FIRST)).ready()
    me.page.get_by_role("link", name="Tune", exact=True).click()
    me.page.wait_for_url("**/Tune?s=*")
    me.page.get_by_role("tab", name="Starts").click()
    me.text("Click a place to start there").wait_for()
    me.page.wait_for_timeout(1000)
    click_point(me, 0, 345)
    moved = me.scene_where(lambda s: s.start != FIRST.start)
    for go, scene in [("back", FIRST), ("back", FIRST), ("forward", FIRST), ("forward", moved)]:
        getattr(me.page, f"go_{go}")()
        me.page.wait_for_timeout(1500)
        me.shows(scene)


class LateAddress:
    """Once `armed`, holds back what the server sends, from its next new address on."""

    def __init__(self):
        self.armed, self.held = False, []

    def __call__(self, page):
        page.route_web_socket("**/_stcore/stream", self._relay)

    def _relay(self, socket):
        self._send = socket.send
        socket.connect_to_server().on_message(self._take)

    def _take(self, message):
        if self.held or (
            self.armed and ForwardMsg.FromString(message).HasField("page_info_changed")
        ):
            self.held.append(message)
        else:
            self._send(message)

    def release(self):
        self.armed = False
        while self.held:
            self._send(self.held.pop(0))


def test_back_to_an_address_with_no_scene_shows_the_opening(visit):
    """Streamlit repeats each new address to the browser, and here does so only after Back."""
    me = visit(prepare=(late := LateAddress())).ready()
    me.page.get_by_role("link", name="Tune", exact=True).click()
    expect(me.text("Seed of")).to_be_visible()
    me.settled()
    late.armed = True
    me.example("Disjoint ellipses")
    me.until(lambda: late.held)
    me.page.go_back()
    late.release()
    me.shows(OPENING)
    me.page.go_forward()
    me.shows(PRESETS["disjoint"])


def test_a_page_link_works_however_soon_after_an_edit(visit, either):
    """A slow server leaves time for the address's timer to fire between the click and the page."""
    me = visit(url="about:blank")
    me.page.add_init_script(
        """const send = WebSocket.prototype.send;
        WebSocket.prototype.send = function (data) {
          const queued = (this.queued ??= []);
          queued.push(data);
          const flush = () => queued.splice(0).forEach((each) => send.call(this, each));
          if (queued.length === 1) setTimeout(flush, 150);
        };"""
    )
    me.page.goto(either.url)
    for i, wait in enumerate((0, 200, 300, 400, 500)):
        epsilon = round(0.1 + i / 100, 2)
        me.ready()["epsilon"].fill(str(epsilon))
        me.page.wait_for_timeout(wait)
        me.page.get_by_role("link", name="Learn", exact=True).dispatch_event("click")
        expect(me.text("Try it.")).to_be_visible()
        me.page.get_by_role("link", name="Playground", exact=True).click()
        me.shows(OPENING.but(epsilon=epsilon))


def test_a_page_link_works_in_the_instant_that_the_address_changes(visit):
    me = visit().ready()
    me.page.get_by_role("link", name="Learn", exact=True).evaluate(
        """link => {
          history.replaceState = (...args) => {
            delete history.replaceState;
            history.replaceState(...args);
            queueMicrotask(() => link.click());
          };
        }"""
    )
    me["epsilon"].fill("0.1")
    expect(me.text("Try it.")).to_be_visible()
    expect(me.settled().text("Try it.")).to_be_visible()
