"""Learn on a site."""

from playwright.sync_api import expect

from apdr.lessons.reader import read_lesson
from apdr.lessons.shelf import built_in
from harness.site import engine_is
from tests.browser.lesson_steps import from_menu, homework_is_set_done_and_marked


def test_a_lesson_opens_before_python_and_an_edit_waits_for_it(visit):
    release = visit.hold_python()
    scenes = {stop.name: stop.figure.scene for stop in read_lesson(built_in()["apdr"]).stops}
    me = visit("Learn/?stop=5")
    expect(me["verdict"]).to_have_text(scenes["descent"].solve().message)
    expect(me.page.locator(".katex").first).to_be_visible()
    me.button("Next: Bound").click()
    me["epsilon"].fill("1")
    expect(me["verdict"]).to_have_css("opacity", "0.3")
    release()
    engine_is(me.page, "ready")
    edited = scenes["bound"].but(epsilon=1)
    expect(me["verdict"]).to_have_text(edited.solve().message)
    from_menu(me, "Set as homework…")
    assert "/Learn/#lesson=v1" in me.field("Link for students").input_value()
    me.button("Close").click()
    me.link("Open in the Playground").click()
    me.shows(edited)
    me.page.go_back()
    expect(me.field("ε")).to_have_value("1")


def test_homework_is_set_done_and_marked(visit):
    homework_is_set_done_and_marked(
        visit("Learn/"), lambda link: visit(link.removeprefix(visit.server.url))
    )
