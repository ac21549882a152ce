"""The first screen, the lecture hall, a phone and a zoomed browser."""

import pytest
from playwright.sync_api import expect

from apdr.content.examples import FIRST, OPENING, PRESETS
from harness.visitor import PHONE, address_of


def scrolled(me):
    return me["stMain"].evaluate("node => node.scrollTop")


def overflows(me, selector):
    script = "node => node.scrollWidth > node.clientWidth || node.scrollHeight > node.clientHeight"
    return me.page.locator(selector).evaluate(script)


def menus_open_in_view(me):
    for name in ("Examples", "File"):
        me.button(name).click()
        choices = f".choices[aria-label={name}]"
        expect(me.page.locator(choices)).to_be_in_viewport(ratio=0.99)
        assert not overflows(me, choices)
        me.keyboard.press("Escape")


@pytest.mark.parametrize("size", [(1366, 768), (1366, 650)])
@pytest.mark.parametrize("path", ["", address_of(FIRST), address_of(PRESETS["E3"])], ids="123")
def test_everything_shows_without_scrolling(visit, size, path):
    me = visit(path, size=size).ready()
    expect(me.text("finds a point in two convex sets")).to_be_in_viewport()
    for test_id in ("scene", "gap-plot", "epsilon", "play", "verdict"):
        expect(me[test_id]).to_be_in_viewport(ratio=0.99)
    expect(me.page.locator(".drawers")).to_be_in_viewport(ratio=0.99)
    me.text("Advanced").click()
    expect(me.field("Method")).to_be_in_viewport(ratio=0.99)


@pytest.mark.parametrize(
    ("link", "sign"), [("Take the lesson", "Try it."), ("See the paper", "Table 1: it")]
)
def test_the_first_line_leads_on(visit, link, sign):
    me = visit().ready()
    expect(me["verdict"]).to_have_text(OPENING.solve().message)
    me.page.get_by_role("link", name=link).click()
    expect(me.text(sign)).to_be_visible()


def test_a_lecturer_never_has_to_leave_the_presenter_view(visit):
    me = visit().ready()
    me.button("Presenter view").click()
    me.page.wait_for_function("document.fullscreenElement")
    expect(me.text("drag me")).to_have_count(0)
    me.example("overlapping half-plane")
    me.shows(PRESETS["H1"])
    me.field("Compare with").select_option("dr")
    expect(me["counter"]).to_have_text("k = 15 of 15")
    me.keyboard.press("ArrowLeft")
    expect(me["counter"]).to_have_text("k = 14 of 15")
    me.button("Draw B as an ellipse").click()
    me.drag(me.place("scene", 0.5, 0.7), (150, -150))
    me.scene_where(lambda s: s.b.kind == "ellipse")
    me.button("Undo").click()
    me.shows(PRESETS["H1"])
    assert me.page.evaluate("document.fullscreenElement !== null")
    me.page.evaluate("document.exitFullscreen()")  # as the browser does at Esc
    expect(me.button("Presenter view")).to_be_visible()


def test_every_view_fits_a_projector(visit):
    scene = PRESETS["cycle"].but(title="A long title. " * 14, first_inner_tolerance=0.001)
    path = address_of(scene) + "&view=present&pin1=0.1&pin2=0.5&pin3=1"
    stay_resizable = "delete Element.prototype.requestFullscreen"
    me = visit(path, prepare=lambda page: page.add_init_script(stay_resizable)).ready()
    for width in (1366, 1024):
        me.page.set_viewport_size({"width": width, "height": 768})
        for view in ("Whole run", "One iteration", "One projection"):
            me.button(view).click()
            me.answered()
            assert not overflows(me, ".present"), (width, view)
            assert not overflows(me, ".panel"), (width, view)
    menus_open_in_view(me)


def test_a_phone_shows_the_tools_the_canvas_and_epsilon_together(visit):
    me = visit(**PHONE).ready()
    for test_id in ("scene", "play", "epsilon"):
        expect(me[test_id]).to_be_in_viewport(ratio=0.99)
    for name in ("Draw A as an ellipse", "Draw B as a line", "Undo", "Copy link"):
        expect(me.button(name)).to_be_in_viewport(ratio=0.99)
    menus_open_in_view(me)
    bad = {"name": "bad.json", "mimeType": "application/json", "buffer": b"{"}
    me.page.locator("input[type=file]").set_input_files(bad)
    expect(me["problem"]).to_be_in_viewport(ratio=0.99)
    assert scrolled(me) == 0
    for width in (320, 750, 980, 1220):  # the narrowest for each form of the toolbar
        me.page.set_viewport_size({"width": width, "height": 664})
        assert not overflows(me.painted(), ".toolbar"), width


@pytest.mark.parametrize(
    ("path", "target"),
    [
        ("", "[data-testid=scene]"),
        ("", "[data-testid=gap-plot]"),
        ("?show=projection", "[data-testid=scene]"),
        ("Learn", "[data-testid=scene]"),
        ("Tune", ".js-plotly-plot .nsewdrag"),
        ("Paper", "[data-testid=gaps] svg"),
    ],
)
def test_a_swipe_scrolls_the_page(visit, path, target):
    me = visit(path, **PHONE)
    node = me.page.locator(target).first
    node.wait_for()
    me.settled()
    node.evaluate("node => node.scrollIntoView({block: 'end'})")
    me.painted()
    before, box = scrolled(me), node.bounding_box()
    me.touch(
        (
            (box["x"] + 0.12 * box["width"], box["y"] + 0.9 * box["height"]),
            (0, 90 if before > 90 else -90),
        )
    )
    assert abs(scrolled(me) - before) > 40
    assert me.scene_in_address() is None or "show" in path


def test_two_fingers_pan_and_one_moves_a_set(visit):
    me = visit(**PHONE).ready()
    (x, y), home = me.place("scene", 0.5, 0.9), me.place("handle-start")
    me.touch(((x - 40, y), (10, -50)), ((x + 40, y), (10, -50)))
    assert me.ready().place("handle-start") == pytest.approx((home[0] + 10, home[1] - 50), abs=2)
    me.touch((me.place("handle-a-move"), (0, 40)))
    me.scene_where(lambda s: s.a.center[1] < -0.3)
    assert scrolled(me) == 0


def test_at_double_zoom_play_and_the_zoom_buttons_can_be_reached(visit):
    me = visit(size=(683, 325), device_scale_factor=2).ready()
    me.mouse.move(*me.place("scene", 0.5, 0.2))
    me.mouse.wheel(0, me["scene"].bounding_box()["y"] - 45)
    for name in ("Play", "Zoom in", "Zoom out", "Fit to view"):
        expect(me.button(name)).to_be_in_viewport(ratio=0.99)
        box = me.button(name).bounding_box()
        me.mouse.click(box["x"] + 9, box["y"] + 9)
        if name == "Zoom out":
            me.page.wait_for_url("**window=**")


def test_a_tap_on_a_chart_still_opens_its_run(visit):
    me = visit("Tune", **PHONE)
    point = me.page.locator(".scatterlayer .point").nth(3)
    point.wait_for()
    me.settled()
    point.scroll_into_view_if_needed()
    me.painted()
    box = point.bounding_box()
    me.page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    me.scene_where(lambda s: s.epsilon == 0.01)


def test_the_menu_scrolls_away_with_the_navigation_and_comes_back_for_the_keyboard(visit):
    me = visit("Learn", **PHONE).ready()
    menu = me["stMainMenuButton"]
    expect(menu).to_be_in_viewport(ratio=0.99)
    me["stMain"].evaluate("node => node.scrollTo(0, 200)")
    expect(menu).not_to_be_in_viewport()
    menu.focus()
    expect(menu).to_be_in_viewport(ratio=0.99)
