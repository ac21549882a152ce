"""Pinned runs in the whole app."""

from playwright.sync_api import expect

from apdr.content.examples import FIRST
from harness.visitor import address_of

REPEATED = "This run is pinned. Change ε or the method to compare."
FULL = "Three runs are pinned. Remove one to pin another."


def cost(run):
    return f"{run.iterations:,} iterations, {run.oracle_calls:,} oracle calls"


def test_three_pins_follow_a_drag_and_are_removed_by_keys(visit):
    me = visit(address_of(FIRST), size=(1366, 650)).ready()
    slider, rows = me["epsilon"].bounding_box(), me["pinned-run"]
    epsilons = (0.245, 1e-7, 0.1 + 0.2)
    for epsilon in epsilons:
        me.type("ε", repr(epsilon))
        me["pin"].press("Enter")
        expect(me["pin"]).to_have_accessible_description(REPEATED)
        me["pin"].press("Enter")
    me.type("ε", "0.05")
    expect(me["pin"]).to_have_accessible_description(FULL)
    me["pin"].press("Enter")
    me.drag(me.place("handle-start"), (30, 20))
    scene = me.scene_where(lambda s: s.start != FIRST.start)
    expect(rows).to_contain_text([cost(scene.but(epsilon=e).solve()) for e in epsilons])
    assert me["epsilon"].bounding_box() == slider
    assert me.page.url.endswith("&pin1=0.245&pin2=1e-7&pin3=0.30000000000000004")

    rows.first.get_by_role("button").focus()
    me.keyboard.press("Enter")
    expect(rows).to_have_class(["pin-2", "pin-3"])
    for left in (1, 0):
        me.keyboard.press("Enter")
        expect(rows).to_have_count(left)
    expect(me["pin"]).to_be_focused()
    me.keyboard.press("Control+z")
    expect(rows).to_have_count(1)


def test_a_compared_method_follows_epsilon(visit):
    scene = FIRST.but(epsilon=0.01)
    me = visit(address_of(FIRST) + "&compare=ap_condg").ready()
    me.type("ε", "0.01")
    expect(me["pinned-run"]).to_contain_text(cost(scene.but(method="ap_condg").solve()))
    for method in ("apdr", "ap_condg"):
        expect(me.field("Compare with").locator(f"option[value={method}]")).to_be_disabled()

    me.field("Compare with").focus()
    me.field("Compare with").select_option("dr")
    expect(me["pinned-run"]).to_have_count(2)
    for key in ("ArrowDown", "End", "a"):
        me.keyboard.press(key)
    expect(me.answered()["pinned-run"]).to_have_count(2)
    me.keyboard.press("Control+z")
    expect(me["pinned-run"]).to_have_count(1)
