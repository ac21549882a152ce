"""The cost curve on the ε slider, and the map of starts, in the whole app."""

import pandas as pd
import pytest
from playwright.sync_api import expect

from apdr.content.examples import OPENING, PRESETS
from harness.visitor import address_of

COLOUR_AT = """(map, [x, y]) => {
  const box = map.getBoundingClientRect();
  const column = (x - box.x) / box.width * map.width;
  const row = (y - box.y) / box.height * map.height;
  return [...map.getContext("2d").getImageData(column, row, 1, 1).data];
}"""


def complete(me, test_id):
    expect(me.painted()[test_id]).to_have_attribute("data-status", "current", timeout=60_000)
    return me[test_id]


def test_the_curve_sets_epsilon_and_agrees_with_tune(visit):
    me = visit().ready()
    curve = complete(me, "cost-curve")
    expect(curve.locator(".unfinished")).to_have_count(3)
    me.mouse.click(*me.place("cost-curve", 0.5))
    me.shows(OPENING.but(epsilon=0.25))
    me.drag(me.place("cost-curve", 0.5), (400, 0))
    me.scene_where(lambda scene: scene.epsilon == 5)
    me.keyboard.press("Home")
    me.keyboard.press("PageUp")
    me.shows(OPENING.but(epsilon=0.01))

    me.button("Cost: oracle calls. Switch").click()
    me.page.wait_for_url("**cost=iterations**")
    expect(me.button("Cost: iterations. Switch")).to_be_visible()
    words = me.page.locator(".epsilon .value").inner_text()
    me.link("Advice →").click()
    runs = pd.read_csv(me.download("Every run as CSV"))
    finishing = runs.groupby("epsilon").filter(lambda group: group.finished.all())
    medians = finishing.groupby("epsilon").iterations.quantile(0.5, interpolation="lower")
    assert words == f"fewest: {medians.min()}, at ε = {medians.idxmin():g}"


def test_the_curve_and_the_map_follow_a_drag(visit, either):
    scene = PRESETS["cycle"]
    me = visit(address_of(scene), url=either.url).ready()
    expect(me["magnifier"]).to_be_hidden()
    me["start-map-toggle"].click()
    assert complete(me, "start-map").evaluate("map => map.width") >= 256
    expect(me.text("does not finish")).to_be_visible()
    assert not scene.solve().finished
    hatching = me["start-map"].evaluate(COLOUR_AT, me.place("handle-start"))[:3]
    assert hatching == pytest.approx([213, 94, 0], abs=10)

    drawn = {
        name: complete(me, name).get_attribute("data-run") for name in ("cost-curve", "start-map")
    }
    me.drag(me.place("handle-b-move"), (260, 0))
    me.scene_where(lambda s: (s.title, s.max_iterations) == ("", 1000))
    for name, before in drawn.items():
        expect(me[name]).not_to_have_attribute("data-run", before)

    me.example("overlapping half-plane")
    me.shows(PRESETS["H1"])
    assert "map=on" in me.page.url
    me.page.reload()
    expect(me["start-map"]).to_be_visible()
    me.page.get_by_role("button", name="File").click()
    assert "start-map" in me.download("Picture, SVG").read_text()
