"""The shadow can be seen: its path, the magnifier, and a view that follows the action."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from apdr.content.examples import FIRST, OPENING, PRESETS
from harness.visitor import address_of

# Points along a path, in the page's pixels.
ALONG = """path => Array.from({length: 400}, (_, i) => {
  const along = path.getPointAtLength(path.getTotalLength() * i / 399);
  const {x, y} = along.matrixTransform(path.getScreenCTM());
  return [x, y];
})"""
COLOUR = """(node, property) => {
  const context = new OffscreenCanvas(1, 1).getContext("2d");
  context.fillStyle = getComputedStyle(node)[property];
  context.fillRect(0, 0, 1, 1);
  return [...context.getImageData(0, 0, 1, 1).data].slice(0, 3);
}"""


def covers(node, points, margin=0):
    box = node.bounding_box()
    low, size = np.array([box["x"], box["y"]]), np.array([box["width"], box["height"]])
    return ((low + margin < points) & (points < low + size - margin)).all(axis=1).any()


def luminance(colour):
    share = np.array(colour) / 255
    linear = np.where(share < 0.04045, share / 12.92, ((share + 0.055) / 1.055) ** 2.4)
    return linear @ [0.2126, 0.7152, 0.0722] + 0.05


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_path_is_long_and_stands_out_from_both_sets(visit, scheme):
    me = visit(color_scheme=scheme).ready()
    assert me["shadow-path"].get_attribute("d").count("M") == 1
    assert me["shadow-path"].evaluate("path => path.getTotalLength()") > 300
    ink = luminance(me["shadow-path"].evaluate(COLOUR, "stroke"))
    ground = np.array(me["stApp"].evaluate(COLOUR, "backgroundColor"))
    for side in "ab":  # one fill, and then both
        fill = me["scene"].locator(f".area.{side}").evaluate(COLOUR, "fill")
        ground = 0.85 * ground + 0.15 * np.array(fill)
        assert max(ink / luminance(ground), luminance(ground) / ink) > 3


@pytest.mark.parametrize("size", [(1366, 768), (390, 664)])
@pytest.mark.parametrize("name", ["opening", "E2", "H1", "disjoint"])
def test_nothing_hides_the_run(visit, name, size):
    me = visit(address_of(PRESETS[name]), size=size).ready()
    shadow = np.array(me["shadow-path"].evaluate(ALONG))
    iterates = np.array(me["scene"].locator(".line.x.faint").evaluate(ALONG))
    assert not covers(me["magnifier"], np.vstack((shadow, iterates, [me.place("handle-start")])))
    assert not [
        n.inner_text() for n in me.page.locator(".labels > span").all() if covers(n, shadow, 3)
    ]
    after = (
        "(path, handle) => handle.compareDocumentPosition(path) & Node.DOCUMENT_POSITION_FOLLOWING"
    )
    assert me["shadow-path"].evaluate(after, me["handle-start"].element_handle())


def test_handles_come_forward_for_the_pointer_and_the_focus(visit):
    me = visit().ready()
    a, b = (me[f"handle-{side}-turn"].locator(".face") for side in "ab")
    expect(a).to_have_css("opacity", "0")
    x, y = me.place("handle-a-turn")
    me.mouse.move(x - 30, y + 30)
    expect(a).to_have_css("opacity", "1")
    expect(b).to_have_css("opacity", "0")
    me["handle-a-turn"].focus()
    me.keyboard.press("Tab")
    expect(b).to_have_css("opacity", "1")


def number(text):
    digits = text.translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789"))
    return float(re.sub(r"^(?:(.*)×)?10(?=-)", lambda found: f"{found[1] or 1}e", digits))


@pytest.mark.parametrize("gap", [1e-2, 1e-5, 1e-8])
def test_the_magnifier_is_true_to_its_scale(visit, gap):
    scene = PRESETS["E3"].but(epsilon=0, tolerance=1e-10)
    run = scene.solve()
    k = int(np.argmax(run.gaps < gap)) + 1
    me = visit(address_of(scene) + f"&k={k}").ready()
    inset, ruler = me["magnifier"], me["magnifier"].locator(".ruler")
    per_unit = ruler.locator("i").bounding_box()["width"] / number(ruler.inner_text())
    tie = np.array(inset.locator(".line.b.dashed").evaluate(ALONG))
    assert tie[0] == pytest.approx(me.place("magnifier"), abs=0.5)
    drawn = (tie[-1] - tie[0]) * [1, -1]
    assert drawn == pytest.approx((run.y_b - run.y_a)[k - 1] * per_unit, abs=0.5)
    assert 20 < np.hypot(*drawn) < 60
    # Each projection lies on its own set's edge, as it is drawn.
    for side, end in (("a", tie[0]), ("b", tie[-1])):
        edge = np.array(
            inset.locator(f".edge.{side}").evaluate(
                ALONG.replace("400", "4000").replace("399", "3999")
            )
        )
        assert np.hypot(*(edge - end).T).min() < 0.7


def test_the_magnifier_closes_and_opens(visit):
    me = visit().ready()
    me.button("Close the magnifier").click()
    expect(me["magnifier"]).to_be_hidden()
    me.button("Show the magnifier").click()
    expect(me["magnifier"]).to_be_visible()


def test_a_late_iteration_fills_the_view(visit):
    me = visit(address_of(FIRST) + "&show=iteration&k=2").ready()
    labels = me.page.locator(".labels > .shadow, .labels > :not(.a, .b)")
    me.field("Playhead").fill(str(6 * 50 - 1))
    expect(me["counter"]).to_have_text("k = 50, piece 6")
    boxes = [label.bounding_box() for label in me.ready().page.locator(".labels > span").all()]
    assert np.ptp([[box["x"], box["y"]] for box in boxes], axis=0).max() > 250
    me.field("Playhead").fill(str(6 * 52 - 1))  # x is in both sets, so all six points are one
    expect(labels).to_have_count(1)
    assert labels.inner_text().count("=") == 5


@pytest.mark.parametrize("scene", [OPENING, FIRST])
def test_the_step_views_open_on_something(visit, scene):
    me, run = visit(address_of(scene), reduced_motion="no-preference").ready(), scene.solve()
    me.button("One iteration").click()
    expect(me["counter"]).to_contain_text("piece 6")
    i = int(re.search(r"\d+", me["counter"].inner_text())[0]) - 1
    assert min(np.hypot(*(run.y_a[i] - run.a.center)), np.hypot(*(run.y_b[i] - run.b.center))) > 0.1
    me.button("One projection").click()
    expect(me["counter"]).to_have_text(re.compile(r"call ([2-9]|\d\d) of \1$"))


def test_zooming_goes_to_the_shadow_and_arrows_point_back(visit):
    me = visit(address_of(PRESETS["disjoint"])).ready()
    for _ in range(9):
        me.button("Zoom in").click()
    head = me.ready()["shadow-path"].evaluate(ALONG)[-1]
    assert head == pytest.approx(me.place("scene"), abs=15)
    expect(me["offscreen-shadow"]).to_have_count(0)
    expect(me["offscreen-a"]).to_have_count(0)
    for name in ("x", "b"):
        assert me.place(f"offscreen-{name}")[0] > me.place("scene", 0.9)[0]


def test_remarks_are_on_show_only_when_true(visit):
    me = visit(address_of(FIRST)).ready()
    expect(me["remark"]).to_contain_text(re.compile("common point.*level from k = .* walks back"))
    expect(me["opinion"]).to_be_hidden()
    me.example("touching ellipses")
    expect(me["opinion"]).to_contain_text("A separate check finds")
    expect(me["remark"]).to_be_hidden()


def test_a_gap_of_rounding_does_not_squash_the_plot(visit):
    run = OPENING.but(b={"kind": "half_space", "normal": [1, 3], "offset": 0.3}, start=(-3, 3))
    scene = next(
        s for x in range(40) if 0 < (s := run.but(start=(x / 7 - 3, 3))).solve().gaps[-1] < 1e-14
    )
    labels = visit(address_of(scene)).ready()["gap-plot"].locator("text").all_text_contents()
    assert "≈ 0" in labels
    assert not [label for label in labels if re.search("⁻¹[⁰¹²³⁴⁵⁶]", label)]
