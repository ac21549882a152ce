"""Questions, a student's work, and the way from a teacher's file to a spreadsheet."""

from playwright.sync_api import expect

from tests.browser.helpers import serious_findings
from tests.browser.lesson_steps import (
    as_file,
    feedback,
    hand_in,
    homework_is_set_done_and_marked,
    open_answers,
    open_lesson,
    predict,
    write,
)


def test_homework_is_set_done_and_marked(visit, either):
    teacher = visit("Learn", url=either.url)
    homework_is_set_done_and_marked(teacher, lambda link: visit(link, url=""))


def test_a_prediction_hides_the_run_and_the_teachers_copy_gives_feedback(visit):
    me = open_lesson(visit("Learn")).canvas_shown()
    hidden = me.page.locator(
        "[data-testid=verdict], [data-testid=counter], [data-testid=shadow-path], .handle, .faint"
    )
    me.button("Confirm my prediction").click()
    expect(feedback(me, "path")).to_have_text("Make a prediction first.")
    expect(hidden).to_have_count(0)
    expect(me.link("Open in the Playground")).to_have_count(0)
    predict(me, "In a zig-zag")
    expect(me["verdict"]).to_be_visible()
    expect(feedback(me, "path")).to_have_text("Not right.")
    expect(me.text("Each step turns it about")).to_be_visible()
    for number, words in (("0.9", "Not right."), (" .93", "Right.")):
        write(me, "rate", number)
        expect(feedback(me, "rate")).to_have_text(words)
    assert serious_findings(me) == []
    me.page.reload()
    expect(me.page.get_by_role("radio", name="In a spiral")).to_be_disabled()
    expect(feedback(me, "rate")).to_have_text("Right.")
    expect(me["verdict"]).to_be_visible()


def test_a_goal_once_met_is_kept_and_a_file_brings_the_work_back(visit):
    me = open_lesson(visit("Learn"))
    me.button("Next: Cost").click()
    me["epsilon"].fill("0.24")
    expect(feedback(me, "cheap")).to_contain_text("This figure is your answer")
    me["epsilon"].fill("0.5")
    expect(feedback(me, "cheap")).to_have_text("Met by an earlier figure.")
    write(me, "why", "Two\nlines")
    saved = hand_in(me, "A student")

    open_answers(me)
    me.button("Start again").click()
    me.button("Clear them").click()
    expect(me.field("ε")).to_have_value("0.05")
    picker = me.page.locator("dialog input[type=file]")
    picker.set_input_files(as_file(saved[:50], "cut.json"))
    expect(me.text("cut.json could not be opened")).to_be_visible()
    picker.set_input_files(as_file(saved, "mine.json"))
    expect(me.field("Your name")).to_have_value("A student")
    assert serious_findings(me) == []
    me.button("Close").click()
    expect(me["question-why"].get_by_role("textbox")).to_have_value("Two\nlines")
    expect(me.field("ε")).to_have_value("0.5")
    me.button("Show it").click()
    expect(me.field("ε")).to_have_value("0.24")
