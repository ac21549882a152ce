"""Playback, the plots and the step views."""

import re

from playwright.sync_api import expect

from apdr.content.examples import FIRST, PRESETS
from harness.visitor import address_of
from tests.browser.helpers import own_clock


def test_the_first_experiment_plays_on_arrival(visit):
    me = visit(address_of(FIRST), reduced_motion="no-preference", prepare=own_clock).canvas_shown()
    expect(me["play"]).to_have_accessible_name("Pause")
    me.page.clock.pause_at(me.page.evaluate("Date.now()") / 1000 + 600)
    me.page.clock.run_for(2000)
    me["play"].click()
    me.page.clock.run_for(50)
    paused = me["counter"].inner_text()
    assert 3 <= int(re.search(r"\d+", paused)[0]) < 52
    me.page.clock.run_for(2000)
    assert me["counter"].inner_text() == paused
    me.field("Speed").select_option("4")
    me["play"].click()
    me.page.clock.run_for(4000)
    expect(me["counter"]).to_have_text("k = 52 of 52")
    expect(me["play"]).to_have_accessible_name("Play")


def test_reduced_motion_shows_the_whole_run_at_rest(visit):
    me = visit(address_of(FIRST)).ready()
    assert (me["counter"].inner_text(), me["play"].get_attribute("title")) == (
        "k = 52 of 52",
        "Play",
    )
    me.button("Step back").click()
    expect(me["counter"]).to_have_text("k = 51 of 52")
    me.field("Playhead").fill("9")
    expect(me["counter"]).to_have_text("k = 10 of 52")


def test_pointing_in_one_picture_marks_the_other(visit):
    me = visit(address_of(FIRST)).ready()
    me.mouse.move(*me.place("handle-start"))
    expect(me["plot-hover"]).to_have_attribute("data-k", "1")
    me.mouse.move(*me.place("gap-plot", 0.995))
    expect(me["scene-hover"]).to_have_attribute("data-k", "52")
    me.mouse.click(*me.place("gap-plot", 0.01))
    expect(me["counter"]).to_have_text("k = 1 of 52")


def test_a_gap_of_zero_shows_on_either_scale(visit):
    me = visit(address_of(PRESETS["H1"])).ready()
    box = me["gap-plot"].bounding_box()
    for scale in ("log", "linear"):
        head = me["gap-plot"].locator("circle").first.bounding_box()
        zero = me["gap-plot"].get_by_text("0", exact=True).bounding_box()
        assert abs(head["y"] - zero["y"]) < 8
        assert head["y"] < box["y"] + box["height"]
        me.button(f"Scale: {scale}. Switch").click()
        me.ready()


def test_exact_dr_is_laid_over_both_pictures(visit):
    me = visit(address_of(FIRST)).ready()
    me.field("Compare with").select_option("dr")
    expect(me["pinned-run"]).to_contain_text("Exact DR 24 iterations")
    for picture in ("scene", "gap-plot"):
        expect(me[picture].locator(".line.pin-1").first).to_be_visible()
    me.page.wait_for_url("**pin1=dr")


def test_a_longer_pinned_run_plays_to_its_own_end(visit):
    me = visit(address_of(PRESETS["H1"]) + "&compare=dr").ready()
    expect(me["counter"]).to_have_text("k = 15 of 15")


def test_the_view_does_not_chase_a_runaway(visit):
    runaway = PRESETS["disjoint"].but(epsilon=20, max_iterations=500)
    me = visit(address_of(runaway)).ready()
    assert abs(runaway.solve().x[-1]).max() > 100
    assert me.place("handle-b-move")[0] - me.place("handle-a-move")[0] > 200
    expect(me["scene"].locator(".proof.dashed")).to_be_visible()
    expect(me.text("nearest pair")).to_be_visible()


def test_one_iteration_piece_by_piece(visit):
    me = visit(address_of(FIRST)).ready()
    me.keyboard.press("Home")
    me.button("One iteration").click()
    expect(me["counter"]).to_have_text("k = 1, piece 6")
    me.keyboard.press("Home")
    lit = me["listing"].locator("[aria-current]")
    for words in ["(−1, 1.5)", "(0, 0)", "(1, −1.5)", "(2.3, 0.5)", "(3.6, 2.5)", "(1.3, 2)"]:
        expect(lit).to_contain_text(words)
        me.button("Step forward").click()
    expect(me["counter"]).to_have_text("k = 2, piece 1")


def test_the_accepted_region_grows_with_epsilon(visit):
    me = visit(address_of(FIRST) + "&show=projection&k=2").ready()
    expect(me["listing"].locator("[aria-current]")).to_contain_text("Stop if")
    widths = []
    for epsilon in ("0.02", "0.1", "0.4"):
        with me.new_run():
            me["epsilon"].fill(epsilon)
        widths.append(me["region"].bounding_box()["width"])
    assert widths[0] + 5 < widths[1] < widths[2] - 5
    expect(me.page.locator(".legend")).to_contain_text("CondG")
    me["epsilon"].fill("0")
    expect(me.page.locator(".legend")).to_have_text("exact projection")


def test_stepping_goes_on_into_the_next_projection(visit):
    me = visit(address_of(FIRST) + "&show=projection&k=2").ready()
    expect(me["counter"]).to_have_text("call 1 of 1")
    me["scene"].focus()
    me.keyboard.press("ArrowRight")
    expect(me["counter"]).to_have_text("call 0 of 2")
    expect(me.button("onto B")).to_have_attribute("aria-pressed", "true")
    me.keyboard.press("End")
    me.keyboard.press("ArrowRight")
    expect(me.text("Iteration 3")).to_be_visible()


def test_the_zigzag_preset_shows_its_cure(visit):
    me = visit(address_of(FIRST)).ready()
    me.example("CondG zig-zags")
    expect(me.text(re.compile(r"plain CondG, \d\d; active set, \d\."))).to_be_visible()


def test_presenter_view(visit):
    me = visit(address_of(FIRST) + "&view=present").ready()
    large = me["verdict"].evaluate("node => parseFloat(getComputedStyle(node).fontSize)")
    assert large >= 20
    me.keyboard.press("Home")
    me.keyboard.press("ArrowRight")
    expect(me["counter"]).to_have_text("k = 2 of 52")

    def remote_steps():
        for key, k in {"PageDown": 3, "ArrowRight": 4, "PageUp": 3, "ArrowLeft": 2}.items():
            me.keyboard.press(key)
            expect(me["counter"]).to_have_text(f"k = {k} of 52")

    tick_box = me.page.locator(".overlays input")
    for control in (me["epsilon"], me["handle-start"], tick_box, me.field("Speed")):
        control.focus()
        remote_steps()
    me.field("ε").click()
    me.keyboard.press("ArrowLeft")  # moves the caret
    me.keyboard.press("Enter")
    remote_steps()
    me.shows(FIRST)
    me.keyboard.press("Escape")
    expect(me.button("Presenter view")).to_be_visible()
    me.page.wait_for_url(lambda url: "view=" not in url)
