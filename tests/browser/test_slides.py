"""A lesson as slides, and on paper."""

import pytest
from playwright.sync_api import expect

from apdr.lessons.reader import read_lesson
from apdr.lessons.shelf import built_in
from tests.browser.helpers import serious_findings
from tests.browser.lesson_steps import at_heading, from_menu, open_lesson, predict

OVERFLOWING = """nodes => nodes
  .filter((node) => node.scrollHeight > node.clientHeight + 2).map((node) => node.className)"""


def test_a_remote_goes_through_a_prediction_whatever_has_the_focus(visit):
    me = open_lesson(visit("Learn"))
    predict(me, "In a spiral")  # the teacher's own trial gives nothing away in class
    me.button("Present").click()
    at_heading(me, "Week 3")
    for _ in range(2):
        me.keyboard.press("PageDown")
    expect(me.canvas_shown().text("In a zig-zag")).to_be_visible()
    expect(me["verdict"]).to_have_count(0)
    me.keyboard.press("ArrowRight")
    expect(me["verdict"]).to_be_visible()
    expect(me.page.locator(".choice-list .right")).to_have_count(0)
    me.field("Playhead").focus()
    me.keyboard.press("ArrowRight")
    expect(me.page.locator(".choice-list .right")).to_have_text("In a spiral")
    assert serious_findings(me) == []
    for _ in range(2):
        me.keyboard.press("PageUp")
    expect(me["verdict"]).to_have_count(0)
    for _ in range(5):
        me.keyboard.press("PageDown")
    at_heading(me, "What accuracy costs")
    me["epsilon"].fill("0.24")
    expect(me.page.locator(".conditions .met")).to_have_count(2)
    me.keyboard.press("Escape")
    me.page.wait_for_url("**/Learn?lesson=file&stop=cost")
    expect(me.field("ε")).to_have_value("0.05")


@pytest.mark.parametrize("name", built_in())
def test_every_slide_of_our_lessons_fits_a_projector(visit, name):
    stops = read_lesson(built_in()[name]).stops
    me = visit(f"Learn?lesson={name}&view=present")
    words, last = me.page.locator(".slide-words"), stops[-1].questions[-1]
    expect(words).to_be_visible()
    end = me[f"question-{last.id}"].locator(".solution")
    parts = me.page.locator(".slide-words, .figure-place, .panel")
    for _ in range(20 * len(stops)):
        me.keyboard.press("PageDown")
        expect(me.page.locator(".figure-place:empty:visible")).to_have_count(0)
        me.page.evaluate("document.fonts.ready")
        me.painted()
        assert parts.evaluate_all(OVERFLOWING) == [], me.page.url
        if end.count():
            break
    expect(me["slide-counter"]).to_have_text(f"{len(stops)} / {len(stops)}")


def test_the_handout_has_every_stop_and_no_answer(visit):
    me = open_lesson(visit("Learn"))
    me.page.evaluate("void (window.print = () => {})")
    from_menu(me, "Print as a handout…")
    handout = me.page.locator(".handout")
    expect(handout.locator("h2")).to_have_text(["Two lines", "What accuracy costs"])
    me.page.emulate_media(media="print")
    expect(handout).to_be_in_viewport()
    expect(me["stApp"]).to_be_hidden()
    expect(handout.locator(".question")).to_have_count(4)
    expect(handout.get_by_test_id("scene")).to_have_count(2)
    expect(handout.get_by_test_id("shadow-path")).to_have_count(1)
    assert not any(secret in handout.inner_text() for secret in ("0.928", "Each step turns"))
    me.page.emulate_media(media="null")
    me.page.evaluate("dispatchEvent(new Event('afterprint'))")
    expect(handout).to_have_count(0)
