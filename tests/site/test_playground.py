"""The Playground of a site, once Python has started."""

import re
import struct
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from apdr.content.examples import FIRST, OPENING, PRESETS
from apdr.scene import link
from apdr.scene.reader import read_scene
from harness.extremes import HEAVIEST
from harness.visitor import address_of
from tests.browser.helpers import serious_findings
from tests.site.helpers import ask, click_link_to, follow, in_python
from tests.test_numpy_alone import run
from tests.test_scene_files import FIXTURES


@pytest.fixture
def me(running):
    """Every test ends with the workers that the first began with."""
    workers = list(running.page.workers)
    follow(running, f"Playground/{address_of(OPENING)}").shows(OPENING)
    yield running
    assert running.page.workers == workers


def test_drawing_dragging_pins_the_curve_and_the_map(me):
    me.button("Draw B as a half-plane").click()
    me.drag(me.place("scene", 0.55, 0.8), (40, -250))
    drawn = me.scene_where(lambda scene: scene.b.kind == "half_space")
    me.drag(me.place("handle-start"), (60, -150))
    me.shows(me.scene_where(lambda scene: scene.start[1] > drawn.start[1] + 0.5))
    me["pin"].click()
    me["start-map-toggle"].click()
    for study in ("cost-curve", "start-map"):
        expect(me[study]).to_have_attribute("data-status", "current")
    me.button("Copy link").click()
    expect(me.text("Link copied")).to_be_visible()
    copied = me.page.evaluate("navigator.clipboard.readText()")
    assert re.fullmatch(r"http://[\d.:]+/course/apdr/Playground/\?s=\w+&pin1=0.05&map=on", copied)
    assert serious_findings(me) == []


@pytest.mark.parametrize("name", ["format-1", "format-1-every-key"])
def test_a_released_link_opens_at_the_root(me, name):
    word = (FIXTURES / f"{name}.link").read_text().strip()
    follow(me, f"?s={word}").shows(link.decode(word))
    assert "/Playground/?s=" in me.page.url


@pytest.mark.parametrize(
    "view",
    [
        "pin1=dr&pin3=0.12&map=on&cost=iterations&k=3",
        "show=iteration&k=2&at=3",
        "view=present&show=projection&k=2&side=b&at=1",
    ],
)
def test_a_link_keeps_its_view(me, view):
    follow(me, f"{address_of(FIRST)}&{view}")
    me.until(lambda: me.page.url.endswith(f"{address_of(FIRST)}&{view}"), lambda: me.page.url)


def test_a_damaged_link_says_so_and_loses_nothing(me):
    follow(me, address_of(FIRST)[:-9])
    expect(me.page.get_by_role("alert").first).to_contain_text("This link could not be opened.")
    me.shows(OPENING)


def test_another_page_and_back_keep_the_scene_and_its_history(me):
    me.example(PRESETS["H1"].title)
    me.shows(PRESETS["H1"])
    me.link("Advice →").click()
    expect(me.page.get_by_role("heading")).to_have_text("Tune runs on your own machine")
    assert me.page.url.endswith("/apdr/Tune/?measure=oracle_calls")
    assert serious_findings(me) == []
    me.page.go_back()
    me.shows(PRESETS["H1"])
    me.page.go_forward()
    expect(me.page).to_have_title("Tune · apdr")
    me.link("Playground").first.click()
    me.shows(PRESETS["H1"])
    me.button("Undo").click()
    me.shows(OPENING)


def test_every_file_on_offer_is_made_and_a_scene_file_opens(me):
    me.button("File").click()
    offered = me.page.locator(".choices button[value]")
    files = {each.get_attribute("value"): me.download(each.inner_text()) for each in offered.all()}
    assert list(files) == ["json", "svg", "png", "csv", "tex", "py", "html"]
    assert read_scene(files["json"].read_bytes()) == OPENING
    picture = ElementTree.parse(files["svg"]).getroot()
    assert {"A", "common point"} <= {text.strip() for text in picture.itertext()}
    size = struct.unpack(">2I", files["png"].read_bytes()[16:24])
    assert size == (2 * int(picture.get("width")), 2 * int(picture.get("height")))
    assert OPENING.solve().message in files["html"].read_text("utf-8")
    file = {"name": "a.json", "mimeType": "application/json", "buffer": FIRST.to_json().encode()}
    me.page.locator("input[type=file]").set_input_files(file)
    me.shows(FIRST)


@pytest.mark.parametrize("kind", ["request", "file"])
def test_a_job_that_would_never_end_gives_way_to_the_next(me, kind):
    """A run is done in the first worker, and a file in the second."""
    endless = """
from apdr.scene.model import Scene
solve = Scene.solve
def solve_for_ever(scene, *arguments):
    import js
    if scene.title == "endless":
        js.console.log("begun")
    while scene.title == "endless":
        pass
    return solve(scene, *arguments)
Scene.solve = solve_for_ever"""
    worker = int(kind == "file")
    in_python(me, endless, worker)

    def message(scene):
        if kind == "request":
            return run(scene)
        return {"file": {"id": "1", "extension": "csv", "scene": scene.brief()}}

    begin = "(message) => { globalThis.first = apdrEngine.ask('endless', { message }) }"
    with me.page.expect_console_message(lambda said: said.text == "begun"):
        me.page.evaluate(begin, message(FIRST.but(title="endless")))
    assert ask(me, "endless", {"message": message(FIRST)}) is not None
    assert me.page.evaluate("first") is None
    in_python(me, "Scene.solve = solve", worker)


def test_a_run_that_outlasts_the_canvas_s_patience_is_not_begun_again(me):
    me.page.evaluate("""() => {
      globalThis.requests = 0;
      apdrEngine.ask = (session, order) => {
        requests += order.message?.request ? 1 : 0;
        return new Promise(() => {});
      };
    }""")
    me.type("ε", "0.3")
    expect(me.text("Computing…").first).to_be_visible()
    assert me.page.evaluate("delete apdrEngine.ask, requests") == 1


def test_leaving_a_heavy_link_frees_python(me):
    click_link_to(me, address_of(HEAVIEST))
    expect(me.text("Opening the scene in this link")).to_be_visible()
    me.page.go_back()
    me.shows(OPENING)
