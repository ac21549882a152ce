"""Drawing and dragging, by mouse, touch and keyboard."""

import re

import pytest
from playwright.sync_api import expect

from apdr.content.examples import FIRST, PRESETS
from harness.visitor import address_of


@pytest.fixture
def me(visit):
    return visit(address_of(FIRST)).ready()


def pixels_per_unit(me):
    return (me.place("handle-b-move")[0] - me.place("handle-a-move")[0]) / 2.3


def test_the_run_follows_a_drag_before_release(me):
    unit, (x, y) = pixels_per_unit(me), me.place("handle-start")
    with me.new_run():
        me.drag((x, y), (unit / 2, 0), release=False)
    with me.new_run():
        me.mouse.move(x + unit, y + unit)
    me.mouse.up()
    # One unit each way, by the scale of the x axis: so the axes have equal scales.
    scene = me.scene_where(lambda s: s.start == pytest.approx((0, 0.5), abs=0.02))
    me.shows(scene)


def test_the_run_follows_the_slider_before_release(me):
    with me.new_run():
        me.drag(me.place("epsilon", 0.26), (100, 0), release=False)
    expect(me["theorem"]).to_contain_text("is not below 1")
    me.mouse.up()
    me.shows(me.scene_where(lambda s: s.epsilon == float(me["epsilon"].input_value())))


def test_move_stretch_rotate_and_undo_each_as_one_step(me):
    unit = pixels_per_unit(me)
    me.drag(me.place("handle-b-move"), (-unit, 0))
    moved = me.scene_where(lambda s: s.b.center == pytest.approx((1.3, 0.5), abs=0.02))
    me.drag(me.place("handle-b-axis1"), (-unit / 4, unit * 0.433))
    me.scene_where(lambda s: s.b.semi_axes == pytest.approx((1.5, 0.4), abs=0.02))
    (x, y), knob = me.place("handle-b-move"), me.place("handle-b-turn")
    me.drag(knob, (x + 90 - knob[0], y - knob[1]))
    me.scene_where(lambda s: s.b.angle_deg == pytest.approx(90, abs=1))
    for _ in range(3):
        me.keyboard.press("Control+z")
    me.shows(FIRST)
    me.button("Redo").click()
    me.shows(moved)


def test_drawing_each_kind(me):
    me.button("Draw A as an ellipse").click()
    expect(me["handle-a-move"]).to_be_hidden()
    me.drag(me.place("scene", 0.2, 0.5), (200, -200))
    me.scene_where(lambda s: s.a.angle_deg == pytest.approx(45, abs=1) and s.title == "")
    assert me.scene_in_address().first_inner_tolerance is None
    me.button("Draw B as a half-plane").click()
    me.drag(me.place("scene", 0.8, 0.7), (0, -200))
    me.scene_where(lambda s: s.b.kind == "half_space" and s.b.normal == (-1, 0))
    expect(me["verdict"]).to_contain_text("disjoint")
    me.drag(me.place("handle-b-move"), (-450, 30))
    expect(me["verdict"]).to_contain_text("intersect")
    me.button("Draw A as a polygon").click()
    for corner in [(0.2, 0.3), (0.5, 0.3), (0.35, 0.45), (0.5, 0.7), (0.2, 0.7), (0.2, 0.3)]:
        me.mouse.click(*me.place("scene", *corner))
    square = me.scene_where(lambda s: s.a.kind == "convex_hull" and len(s.a.points) == 4)
    me.drag(me.place("handle-a-corner1"), (-40, 0))
    me.shows(me.scene_where(lambda s: s.a.points[0][0] < square.a.points[0][0] - 0.2))


def test_drawing_moving_and_turning_lines(me):
    me.button("Draw A as a line").click()
    me.keyboard.press("Enter")
    level = me.scene_where(lambda s: s.a.kind == "line" and s.a.normal == (0, 1))
    me.button("Draw B as a line").click()
    me.drag(me.place("scene", 0.4, 0.3), (200, 0))
    expect(me["verdict"]).to_contain_text("disjoint")
    me.drag(me.place("handle-b-turn"), (0, -70))
    me.scene_where(lambda s: s.b.kind == "line" and s.b.normal == (-0.7071, 0.7071))
    x, y = me.place("handle-a-move")
    me.drag((x + 250, y + 13), (0, 60))  # far from its handles, and 5 px above the line
    me.shows(me.scene_where(lambda s: s.a.offset < level.a.offset))
    me.drag(me.place("scene", 0.5, 0.1), (0, 400))
    expect(me["offscreen-a"]).to_be_visible()


@pytest.mark.parametrize("kind", ["an ellipse", "a half-plane", "a polygon"])
def test_a_stray_click_destroys_nothing(me, kind):
    me.mouse.click(*me.place("handle-a-move"))
    me.button(f"Draw A as {kind}").click()
    me.drag(me.place("scene"), (3, 2))
    me.mouse.dblclick(*me.place("scene"))
    me.keyboard.press("Escape")
    expect(me["handle-a-axis1"]).to_be_visible()
    expect(me.button("Undo")).to_be_disabled()


def test_escape_takes_back_a_drag(me):
    home = me.place("handle-b-move")
    with me.new_run():
        me.drag(home, (60, 0), release=False)
    me.keyboard.press("Escape")
    me.mouse.move(home[0] + 90, home[1])
    me.mouse.up()
    me.shows(FIRST)
    expect(me.button("Redo")).to_be_disabled()


def test_swap_and_tangent(visit):
    me = visit(address_of(PRESETS["disjoint"])).ready()
    me.button("Swap A and B").click()
    me.scene_where(lambda s: s.a == PRESETS["disjoint"].b)
    me.page.get_by_role("button", name="Make tangent").click()
    expect(me["verdict"]).to_contain_text(re.compile("near|intersect"))
    me.button("Undo").click()
    expect(me["verdict"]).to_contain_text("disjoint")


def test_typed_numbers_stay_in_step_both_ways(me):
    unit, before = pixels_per_unit(me), me.place("handle-start")
    me.text("Exact numbers").click()
    me.type("Start x", "−0,5")
    me.shows(FIRST.but(start=(-0.5, 1.5)))
    assert me.place("handle-start")[0] == pytest.approx(before[0] + unit / 2, abs=1)
    me.drag(me.place("handle-start"), (0, 50))
    scene = me.scene_where(lambda s: s.start[1] == pytest.approx(1.5 - 50 / unit, abs=0.01))
    expect(me.field("Start y")).to_have_value(f"{scene.start[1]:g}")


def test_bad_numbers_are_named_and_change_nothing(me):
    me.text("Exact numbers").click()
    me.type("A semi-axes 2", "-1")
    expect(me["problem"]).to_contain_text("A semi-axes 2: must be at least")
    expect(me.field("A semi-axes 2")).to_have_value("0.2")
    me.type("Start y", "two")
    expect(me["problem"]).to_contain_text("Start y must be a number")
    expect(me["verdict"]).to_have_text(FIRST.solve().message)
    expect(me.button("Undo")).to_be_disabled()


def test_advanced_settings(me):
    me.text("Advanced").click()
    me.type("δ, for B", "0")
    me.type("Tolerance", "")
    me.type("Iteration budget", "7")
    me.shows(FIRST.but(delta=0, tolerance=None, max_iterations=7))


def test_pan_zoom_and_fit(me):
    unit, home = pixels_per_unit(me), me.place("handle-start")
    me.drag(me.place("scene", 0.1, 0.8), (40, -30))
    assert me.place("handle-start") == pytest.approx((home[0] + 40, home[1] - 30), abs=1)
    me.mouse.wheel(0, 300)
    me.until(lambda: pixels_per_unit(me) < 0.7 * unit)
    me.button("Fit to view").click()
    assert me.ready().place("handle-start") == pytest.approx(home, abs=1)


def test_keyboard_alone(me):
    def tab_to(target):
        for _ in range(60):
            me.keyboard.press("Tab")
            if target.evaluate("node => node.matches(':focus')"):
                return
        pytest.fail("Tab never reached it")

    tab_to(me.button("Draw B as a polygon"))
    me.keyboard.press("Enter")
    me.keyboard.press("Enter")
    pentagon = me.scene_where(lambda s: s.b.kind == "convex_hull")
    tab_to(me["handle-b-corner2"])
    me.keyboard.press("Delete")
    tab_to(me["handle-start"])
    me.keyboard.press("Shift+ArrowUp")
    scene = me.scene_where(lambda s: s.start[1] > 1.6)
    assert len(scene.b.points) == len(pentagon.b.points) - 1
    tab_to(me["epsilon"])
    me.keyboard.press("ArrowLeft")
    me.shows(scene.but(epsilon=0.24))


def test_touch_drags_and_pinches(visit):
    me = visit(address_of(FIRST), size=(390, 800), has_touch=True, is_mobile=True).ready()
    unit = pixels_per_unit(me)
    me.touch((me.place("handle-start"), (unit, 0)))
    me.scene_where(lambda s: s.start == pytest.approx((0, 1.5), abs=0.05))
    x, y = me.place("scene", 0.3, 0.85)
    me.touch(((x - 20, y), (-20, 0)), ((x + 20, y), (20, 0)))
    assert pixels_per_unit(me.ready()) == pytest.approx(2 * unit, rel=0.02)
