"""Links, files, exports, and losing the server."""

import pytest
from playwright.sync_api import expect

from apdr.content.examples import FIRST, PRESETS
from apdr.scene import link
from apdr.scene.reader import read_scene
from apdr.session.exports import EXPORTS, export
from harness.server import ROUTES, Server
from harness.visitor import address_of
from tests.browser.helpers import Relay, own_clock, serious_findings

TITLED = PRESETS["H1"].but(
    title="<img src=x onerror=alert(1)> **$x$** :red[café]", start=(1 / 3, 2)
)


def test_a_reload_and_a_copied_link_lose_nothing(visit):
    me = visit(address_of(TITLED), permissions=["clipboard-read", "clipboard-write"]).ready()
    entries = me.page.evaluate("history.length")
    expect(me["title"]).to_have_text(TITLED.title)
    for epsilon in (0.1, 0.2, 0.3):
        me["epsilon"].fill(str(epsilon))
        me.shows(TITLED.but(epsilon=epsilon))
    me.button("Copy link").click()
    copied = me.page.evaluate("navigator.clipboard.readText()")
    assert me.page.evaluate("history.length") == entries
    me.page.reload()
    me.shows(TITLED.but(epsilon=0.3))
    visit(url=copied).shows(TITLED.but(epsilon=0.3))


def test_a_link_has_an_edit_that_python_has_not_yet_answered(visit, rerun_server):
    options = {"prepare": (relay := Relay()), "permissions": ["clipboard-read", "clipboard-write"]}
    me = visit(address_of(TITLED), url=rerun_server.url, **options).ready()
    relay.hold()
    me.page.locator(".beside input").fill("0.123")
    me.button("Copy link").click()
    expect(me.text("Link copied")).to_be_visible()
    copied = me.page.evaluate("navigator.clipboard.readText()")
    assert link.decode(copied.split("s=")[1]) == TITLED.but(epsilon=0.123)
    relay.release()


def test_the_scene_and_its_history_survive_a_change_of_page(visit):
    me = visit(address_of(FIRST)).ready()
    me["epsilon"].fill("0.1")
    me.shows(FIRST.but(epsilon=0.1))
    for name, sign in [("Paper", "Table 1: iterations"), ("Learn", "Try it."), ("Tune", "Seed of")]:
        me.page.get_by_role("link", name=name, exact=True).click()
        expect(me.text(sign)).to_be_visible()
    me.shows(FIRST.but(epsilon=0.1))
    me.page.get_by_role("link", name="Playground", exact=True).click()
    expect(me["epsilon"]).to_have_value("0.1")
    me.example("touching half-plane")
    me.shows(PRESETS["H2"])
    me.button("Undo").click()
    me.shows(FIRST.but(epsilon=0.1))
    me.button("Undo").click()
    me.shows(FIRST)


def test_visitors_do_not_share_a_scene(visit):
    one, other = visit(address_of(FIRST)).ready(), visit().ready()
    one["epsilon"].fill("0.1")
    one.shows(FIRST.but(epsilon=0.1))
    other.page.reload()
    expect(other["epsilon"]).to_have_value("0.05")


def test_a_cut_off_link_says_so_and_stays_in_the_address(visit):
    cut = address_of(TITLED)[:-20]
    me = visit(cut, prepare=own_clock).ready()
    expect(me.text("The link is cut off")).to_be_visible()
    me.page.clock.run_for(5000)
    assert me.page.url.endswith(cut)


def upload(me, data):
    me.page.get_by_role("button", name="File").click()
    me.page.locator("input[type=file]").set_input_files(
        {"name": "scene.json", "mimeType": "application/json", "buffer": data}
    )


def test_opening_files(visit):
    me = visit(address_of(FIRST)).ready()
    upload(me, TITLED.to_json().encode("utf-16"))
    me.shows(TITLED)
    upload(me, TITLED.to_json().replace('"start"', '"![a](b) `x` :red[y]"').encode())
    expect(me.text('unknown key "![a](b) `x` :red[y]"')).to_be_visible()
    me.shows(TITLED)
    me.button("Dismiss").click()
    expect(me["problem"]).to_be_hidden()

    me["pin"].click()
    me["start-map-toggle"].click()
    me.button("File").click()
    saved = me.download("Scene file").read_bytes()
    me.example("Disjoint ellipses")
    me.shows(PRESETS["disjoint"])
    me["start-map-toggle"].click()
    upload(me, saved)
    me.shows(TITLED)
    expect(me["pinned-run"]).to_have_count(1)
    expect(me["start-map"]).to_be_visible()


def test_the_menus_by_keyboard_and_a_picture_of_a_zoomed_view(visit):
    me = visit(address_of(FIRST)).ready()
    me.button("Examples").press("Enter")
    assert serious_findings(me) == []
    for key in ("ArrowUp", "Enter"):
        me.keyboard.press(key)
    me.shows(scene := list(PRESETS.values())[-1])
    expect(me.button("Examples")).to_be_focused()
    me.keyboard.press("+")
    me.until(lambda: "window=" in me.page.url)
    me.button("File").click()
    assert me.download("Picture, PNG").read_bytes() != export(scene, "png")
    me.keyboard.press("Escape")
    expect(me.button("Scene file")).to_be_hidden()


def test_exports_are_of_the_scene_as_it_is_now(visit, either, server):
    me = visit(address_of(FIRST), url=either.url).ready()
    me["epsilon"].fill("0.1")
    me.field("Compare with").select_option("dr")
    me.text("Exact numbers").click()
    me.type("Title", "Week 3: 椭圆")
    scene = FIRST.but(epsilon=0.1, title="Week 3: 椭圆")
    me.shows(scene)
    me.page.get_by_role("button", name="File").click()
    for extension in EXPORTS if either is server else ("json", "csv"):
        label = me.page.locator(f".choices [value={extension}]").inner_text()
        with me.page.expect_download() as download:
            me.button(label).click()
        data = download.value.path().read_bytes()
        assert download.value.suggested_filename == f"apdr-week-3-椭圆.{extension}"
        assert data == export(scene, extension, "dr")
        expect(me.text("lacks 椭圆")).to_be_visible(visible=extension in ("png", "gif"))


def test_in_a_frame_on_a_course_page(visit, server, course_site, tmp_path):
    source = f"{server.url}{address_of(TITLED)}&amp;embed=true"
    (tmp_path / "index.html").write_text(
        f'<iframe src="{source}" width="1100" height="700"></iframe>'
    )
    frame = visit(url=course_site).page.frame_locator("iframe")
    frame.get_by_test_id("epsilon").fill("0.1")
    expect(frame.get_by_test_id("verdict")).to_have_text(TITLED.but(epsilon=0.1).solve().message)
    frame.get_by_role("button", name="Copy link").click()  # the frame has no clipboard
    assert frame.get_by_label("Link to copy").input_value() == server.url + address_of(
        TITLED.but(epsilon=0.1)
    )
    frame.get_by_role("button", name="File").click()
    frame.locator("input[type=file]").set_input_files(
        {"name": "scene.json", "mimeType": "text/plain", "buffer": FIRST.to_json().encode()}
    )
    expect(frame.get_by_test_id("title")).to_have_text(FIRST.title)


@pytest.mark.parametrize("route", ROUTES)
def test_a_restart_in_the_middle_of_a_drag(visit, route):
    with Server(ROUTES[route]) as server:
        me = visit(url=server.url).ready()
        upload(me, PRESETS["H1"].to_json().encode())
        me.shows(PRESETS["H1"])
        # After a whole page's run, and unlike after a fragment's, Streamlit reconnects in silence.
        expect(me["cost-curve"]).to_have_attribute("data-status", "current")
        me.page.evaluate("apdrNavigation.rerunPage()")
        x, y = me.ready().place("handle-start")
        with me.new_run():
            me.drag((x, y), (30, 0), release=False)
        server.stop()
        me.mouse.move(x + 200, y + 20, steps=4)
        me.mouse.up()
        expect(me.text("Waiting for the server")).to_be_attached()
        me.button("File").click()  # saving needs no server
        saved = read_scene(me.download("Scene file").read_bytes())
        me.keyboard.press("Escape")
        with me.new_run(timeout=90_000):  # Streamlit doubles its wait at each try to reconnect
            server.start()
        me.shows(me.scene_where(lambda s: s.start[0] > 0 and s.b == PRESETS["H1"].b))
        me.button("File").click()
        assert me.download("Python script").read_bytes() == export(saved, "py")
        me.shows(saved)
        assert me.place("handle-start") == pytest.approx((x + 200, y + 20), abs=1)
        me.example("Disjoint ellipses")
        me.shows(PRESETS["disjoint"])
