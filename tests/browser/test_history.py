"""A link keeps what is on show, and Back and Forward show what the address holds."""

import random
from functools import partial

import pytest
import streamlit
from playwright.sync_api import expect

from apdr.content.examples import FIRST, OPENING, PRESETS
from harness.visitor import address_of
from tests.browser.helpers import Relay, click_point, own_clock, scrolled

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
        me.answered()
    me.button("Copy link").click()
    link = me.page.evaluate("navigator.clipboard.readText()")
    me.page.wait_for_url(link)
    other = visit(url=link, reduced_motion="no-preference", **CLIPBOARD).ready()
    assert seen(other) == seen(me)
    assert (
        other.place("handle-a-move") == pytest.approx(me.place("handle-a-move"), abs=2)
        or "iteration" in link
    )
    other.button("Copy link").click()
    again = other.page.evaluate("navigator.clipboard.readText()")
    assert again.split("&window")[0] == link.split("&window")[0]


def entries(me):
    """The history's addresses, and the place in it."""
    return me.page.evaluate(
        """() => {
          const own = navigation.entries().filter((entry) => entry.sameDocument);
          return [own.map((entry) => entry.url), own.indexOf(navigation.currentEntry)];
        }"""
    )


def test_back_and_forward_through_a_study(visit, rerun_server):
    """By reruns, where the canvas's own messages can cross those of the navigation."""
    me = visit(address_of(FIRST), url=rerun_server.url, prepare=(relay := Relay())).ready()
    me.link("Tune").click()
    me.page.wait_for_url("**/Tune?s=*")
    me.page.get_by_role("tab", name="ε × δ").click()
    me.text("Click a cell").wait_for()
    click_point(me, 0, 20)
    moved = me.scene_where(lambda s: s.start != FIRST.start)
    scenes, (addresses, _) = [FIRST, FIRST, moved], entries(me)

    def arrives_at(place):
        me.shows(scenes[place])
        expect(me.text("Click a cell")).to_have_count(int(place == 1))
        me.ready()
        assert entries(me) == [addresses, place]

    # The browser says that it has the chart, and must still have it after the replies before that.
    relay.hold()
    for runs in range(1, 5):
        me.page.evaluate("apdrNavigation.rerunPage()" if runs < 4 else "history.back()")
        me.until(partial(relay.holds_a_whole_run, runs))
    relay.release()
    arrives_at(1)

    for step, place in [(-1, 0), (1, 1), (1, 2)]:
        me.page.evaluate("step => history.go(step)", step)
        arrives_at(place)

    # Each press comes after the server has answered the one before, and before its answer arrives.
    for steps, place in [((-1, -1), 0), ((1, 1), 2), ((-1, 1), 2), ((-1, -1, 1), 1)]:
        relay.hold()
        for step in steps:
            (me.page.go_back if step < 0 else me.page.go_forward)()
            me.until(relay.holds_a_whole_run)
        relay.release()
        arrives_at(place)


def test_presses_at_any_pace_end_where_they_should(visit):
    me = visit(address_of(FIRST)).ready()
    pages = {
        "Learn": "Try it.",
        "Applications": "The word is found",
        "Playground": "finds a point in two",
    }
    for name, sign in pages.items():
        me.link(name).click()
        expect(me.text(sign)).to_be_visible()
    me.example("Disjoint ellipses")
    me.shows(PRESETS["disjoint"])
    (addresses, place), signs = entries(me), [pages["Playground"], *pages.values()]
    generator = random.Random(0)
    for pause in (0, 10, 30, 30, 30, 60, 120):
        steps = []
        for _ in range(generator.choice([2, 3])):
            steps.append(generator.choice([step for step in (-1, 1) if 0 <= place + step <= 3]))
            place += steps[-1]
        me.page.evaluate(
            """async ([steps, pause]) => {
              for (const step of steps) {
                await navigation[step < 0 ? "back" : "forward"]().committed;
                await new Promise((done) => setTimeout(done, pause));
              }
            }""",
            [steps, pause],
        )
        me.page.wait_for_function("apdrNavigation.requested === null")
        expect(me.text(signs[place])).to_be_visible()
        if place in (0, 3):
            me.shows(FIRST if place == 0 else PRESETS["disjoint"])
        assert entries(me) == [addresses, place]


def test_back_to_an_address_with_no_scene_shows_the_opening(visit):
    """The answer to the choice of an example comes only after Back."""
    me = visit(prepare=(relay := Relay())).ready()
    me.link("Tune").click()
    expect(me.text("Seed of")).to_be_visible()
    me.settled().example("Disjoint ellipses")
    me.shows(PRESETS["disjoint"])
    me.settled()
    relay.hold()
    me.example("touching ellipses")
    me.until(lambda: relay.held)
    me.page.go_back()
    relay.release()
    me.shows(OPENING)
    me.page.go_forward()
    me.shows(PRESETS["disjoint"])


def test_a_page_link_works_whatever_the_canvas_does_meanwhile(visit, rerun_server):
    me = visit(url=rerun_server.url, prepare=(relay := Relay())).ready()
    # An edit whose request still waits in Streamlit's timer when the link is clicked.
    me["epsilon"].evaluate(
        """slider => {
          slider.value = 0.1;
          slider.dispatchEvent(new Event("input"));
          document.querySelector("a[href=Learn]").click();
        }"""
    )
    expect(me.text("Try it.")).to_be_visible()
    me.link("Playground").click()
    me.shows(OPENING.but(epsilon=0.1))
    if not streamlit.__version__.startswith("1.68."):
        return  # later releases remove the old page at the click

    # An edit after the click, while the old page is still on show.
    me.ready()
    relay.hold()
    me.link("Learn").click()
    me.until(relay.holds_a_whole_run)
    me["epsilon"].fill("0.2")
    relay.release()
    expect(me.settled().text("Try it.")).to_be_visible()
    me.link("Playground").click()
    me.shows(OPENING.but(epsilon=0.2))


def test_a_change_of_page_that_a_widget_cancels_is_made_again(visit):
    me = visit("Learn", prepare=(relay := Relay())).ready()
    relay.hold()
    me.link("Playground").click()
    me.until(relay.holds_a_whole_run)
    relay.held.clear()  # as if the widget's message below had stopped that run before it began
    me.page.evaluate("apdrNavigation.rerunPage()")
    me.until(relay.holds_a_whole_run)
    relay.release()
    expect(me.text("finds a point in two")).to_be_visible()
    assert [address.rsplit("/")[-1] for address in entries(me)[0]] == ["Learn", ""]


def test_the_canvas_stays_when_one_update_overtakes_another(visit):
    """Both wait for the canvas's modules, which are kept from them until then."""
    me = visit().ready()
    me.page.evaluate(
        """() => {
          window.modules = apdrCanvas;
          window.waiting = 0;
          const fromMount = () => new Error().stack.includes("apdr_canvas");
          const get = () => (fromMount() ? void waiting++ : modules);
          Object.defineProperty(window, "apdrCanvas", { get, configurable: true });
        }"""
    )
    for count, scheme in enumerate(["dark", "light"], start=1):
        me.page.emulate_media(color_scheme=scheme)
        me.page.wait_for_function("count => waiting >= count", arg=count)
    me.page.evaluate(
        """() => {
          Object.defineProperty(window, "apdrCanvas", { value: modules });
          dispatchEvent(new Event("apdr-loaded"));
        }"""
    )
    me.painted()["epsilon"].fill("0.1")
    me.shows(OPENING.but(epsilon=0.1))


def test_back_and_forward_return_to_the_place_and_the_tab(visit):
    me = visit("Applications?problem=steer", size=(1366, 300))
    me.page.get_by_role("tab", name="Script").click()
    me.settled().button("Download the script").hover()
    places = [scrolled(me)]
    me.link("Learn").dispatch_event("click")
    me.ready().button("Reset").hover()
    places.append(scrolled(me))
    assert min(places) > 100

    me.page.go_back()
    expect(me.button("Download the script")).to_be_visible()
    assert scrolled(me.settled()) == places[0]
    me.page.go_forward()
    assert scrolled(me.ready()) == places[1]


HIDE_REACT = """
  const { keys } = Object;
  const isApp = (value) => value instanceof Element && value.dataset.testid === "stApp";
  Object.keys = (value) => (isApp(value) ? [] : keys(value));
"""
PINS_AND_MAP = "&pin1=0.11&pin2=dr&map=on"


def has_the_scene_with_its_pins_and_map(me, scene):
    me.shows(scene)
    expect(me["pinned-run"]).to_have_count(2)
    assert me.page.url.endswith(PINS_AND_MAP)


def test_without_streamlits_internals_pages_are_loaded_and_nothing_is_lost(visit):
    def by_loading(action):
        with me.page.expect_event("load"):
            action()

    address, edited = address_of(FIRST) + PINS_AND_MAP, FIRST.but(epsilon=0.1)
    me = visit(address, prepare=lambda page: page.add_init_script(HIDE_REACT)).ready()
    me["epsilon"].fill("0.1")
    by_loading(me.answered().link("Learn").click)
    me.page.set_viewport_size({"width": 1366, "height": 300})
    me.ready().text("Show the answer").click()
    me.page.wait_for_url("**/Learn?stop=reflect&answer=reflect")
    place = scrolled(me.ready())
    by_loading(lambda: me.link("Tune").dispatch_event("click"))
    me.shows(edited)
    by_loading(lambda: me.page.evaluate("history.back()"))
    expect(me.page.locator(".solution")).to_be_visible()
    assert scrolled(me.ready()) == place > 0
    by_loading(me.link("Playground").click)
    has_the_scene_with_its_pins_and_map(me, edited)


def test_a_change_of_page_that_is_never_confirmed_is_loaded(visit):
    def prepare(page):
        relay(page)
        own_clock(page)

    relay = Relay()
    me = visit(address_of(FIRST) + PINS_AND_MAP, prepare=prepare).ready()
    relay.hold()
    me.link("Learn").click()
    with me.page.expect_request(lambda request: request.is_navigation_request()):
        me.page.clock.run_for(10_000)
    relay.held = None
    expect(me.text("Try it.")).to_be_visible()
    me.page.wait_for_url("**/Learn")
    me.link("Playground").click()
    has_the_scene_with_its_pins_and_map(me, FIRST)
