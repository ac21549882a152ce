"""From the curve to Tune's advice, and from a plotted count to its run, in the whole app."""

import re

from playwright.sync_api import expect

from apdr.content.examples import FIRST, OPENING
from harness.visitor import address_of
from tests.test_sensitivity import SENSITIVE

EDIT_TWICE_AND_FOLLOW = """(box) => {
  for (const epsilon of ["0.01", "0.002"]) {
    box.value = epsilon;
    box.dispatchEvent(new Event("change", { bubbles: true }));
  }
  box.getRootNode().querySelector(".epsilon .heading a").click();
}"""


def test_the_advice_is_about_the_curve_on_screen_and_keeps_delta(visit):
    scene = OPENING.but(delta=0.3)
    me = visit("Tune" + address_of(scene) + "&tab=race&seed=5&starts=400&measure=iterations")
    me.ready().link("Playground").click()
    median, at = re.findall(r"\d[\d.]*", me.text("fewest").inner_text())
    me.field("ε").evaluate(EDIT_TWICE_AND_FOLLOW)
    expect(me.text(re.compile("With δ = 0.3, use ε = .* rather than 0.002"))).to_be_visible()
    expect(
        me.text(f"150 starts, the median oracle calls came to {median} at ε = {at}")
    ).to_contain_text("stays below 0.2,")
    apply = me.page.get_by_role("button", name="Apply ε")
    epsilon = float(apply.inner_text().split("=")[1])
    apply.click()
    me.shows(scene.but(epsilon=epsilon, title=""))


def test_advice_that_sets_something_aside_says_so_and_applies_it(visit):
    me = visit("Tune" + address_of(FIRST.but(method="dr")) + "&first=free")
    words = (
        "With ApDR in place of the scene's method (Exact DR) and no fixed first inner tolerance,"
    )
    expect(me.text(words)).to_be_visible()
    me.page.get_by_role("button", name="and these settings").click()
    me.scene_where(lambda scene: (scene.method, scene.first_inner_tolerance) == ("apdr", None))


def test_a_sensitive_count_has_its_range_until_the_run_changes(visit, either):
    me = visit(address_of(SENSITIVE), url=either.url).ready()
    expect(me["spread"]).to_contain_text(re.compile(r"\d+ to \d+ oracle calls"))
    me.type("ε", "0")
    expect(me["spread"]).to_be_hidden()
