"""The cost curve on the ε slider, and the map of starts, in the whole app."""

import pandas as pd
import pytest
from playwright.sync_api import expect

from apdr.content.examples import OPENING, PRESETS
from apdr.paper.first_cycle import search
from apdr.session import offline
from apdr.session.config import config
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


def test_the_key_of_an_exported_map_names_its_own_limits(visit, tmp_path):
    scene = PRESETS["spiral"].but(
        a={"kind": "line", "normal": [0, 1], "offset": 0},
        b={"kind": "line", "normal": [0.07, 1], "offset": 0},
        max_iterations=10_000,
    )
    assert scene.solve().finished
    (tmp_path / "map.html").write_text(offline.page(scene, start_map="iterations"), "utf-8")
    key = visit("/map.html", url=tmp_path.as_uri()).page.locator(".map-scale")
    expect(key).to_contain_text("over the map's limit of 2,000 iterations")
    expect(key).to_contain_text("≥ 1,99")


def test_only_the_budget_that_came_with_a_cycle_ends_with_its_sets(blank_page):
    script = """async ([config, scene, edits]) => {
      const { Store } = await import("/modules/state/store.js");
      const store = new Store({ ...config, sceneId: `${Math.random()}` }, { scene, pins: [] });
      for (const changes of [...edits, { a: scene.b, b: scene.a }]) store.edit(changes);
      return store.state.scene.max_iterations;
    }"""
    page, cycle = blank_page(), PRESETS["cycle"]

    def budget_after(scene, *edits):
        return page.evaluate(script, [config("", "playground"), scene.model_dump(), edits])

    assert budget_after(cycle, {"title": "Mine"}, {"epsilon": 0.1}) == 1000
    assert budget_after(search().scene) == 1000
    assert budget_after(cycle, {"max_iterations": 50}) == 50
    assert budget_after(cycle, {"max_iterations": 50}, {"max_iterations": 40}) == 40
    assert budget_after(OPENING.but(max_iterations=40)) == 40
