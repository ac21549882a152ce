"""The player's logic alone, with no server."""

import json

import pytest

from apdr.lessons.reader import read_lesson
from apdr.lessons.shelf import built_in
from tests.browser.lesson_steps import LESSON

IMPORTS = """async () => {
  localStorage.clear();
  for (const name of ["outline", "work", "slide_order"]) {
    Object.assign(window, await import(`/modules/lesson/${name}.js`));
  }
}"""
SAVED = {"name": "N", "answers": {"path": "In a spiral", "rate": "0,93"}, "figures": {}}


@pytest.fixture
def page(blank_page):
    (page := blank_page()).evaluate(IMPORTS)
    return page


def as_json(text):
    return read_lesson(text.encode()).to_json()


def test_a_link_by_number_opens_the_stop_that_it_always_did(page):
    def linked(lesson, words, is_ours):
        script = "([l, words, ours]) => words.map((word) => linkedStop(l, word, ours).name)"
        return page.evaluate(script, [lesson, list(words), is_ours])

    ours = as_json(built_in()["apdr"].decode())
    released = ["reflect", "shadow", "oracle", "epsilon", "descent", "disjoint", "zigzag", "pays"]
    assert linked(ours, "12345678", True) == released
    assert linked(ours, [*released, "bound"], True) == [*released, "bound"]
    assert linked(ours, ["", "0", "9", "99", "length"], True) == ["reflect"] * 5
    assert linked(as_json(LESSON), "123", False) == ["lines", "cost", "lines"]


@pytest.mark.parametrize(
    ("old", "new", "kept"),
    [
        ("By what factor", "How much", ["path", "rate", "cheap"]),
        ("In a spiral", "Round and round", ["rate", "cheap"]),
        ("start = [-3,", "start = [-2,", ["path", "rate"]),
        ("= 100", "= 90", ["path", "rate"]),
        ("# Week 3", "# Week 4", []),
    ],
)
def test_an_edited_lesson_keeps_the_answers_that_still_fit(page, old, new, kept):
    script = """([before, after, saved]) => {
      saved.answers.cheap = { scene: before.stops[1].figure.scene, met: true };
      new Work(before).replace(saved);
      return new Work(after).fileText();
    }"""
    text = page.evaluate(script, [as_json(LESSON), as_json(LESSON.replace(old, new)), SAVED])
    assert list(json.loads(text)["answers"]) == kept


def test_work_that_the_browser_will_not_store_is_kept_and_that_is_said(page):
    script = """([lesson, saved]) => {
      Storage.prototype.setItem = () => { throw new Error("full"); };
      const work = new Work(lesson);
      let isSaid = false;
      work.events.addEventListener("unstored", () => (isSaid = true));
      work.replace(saved);
      return [isSaid, JSON.parse(new Work(lesson).fileText()).answers];
    }"""
    assert page.evaluate(script, [as_json(LESSON), SAVED]) == [True, SAVED["answers"]]


def test_no_solution_is_shown_before_the_last_prediction_has_been_asked(page):
    script = """(lesson) => slideOrder(lesson).filter(({ stop }) => stop?.name === "lines").map(
      (slide) => [slide.section.id ?? "text", slide.hidesRun, slide.showsSolution ?? false])"""
    assert page.evaluate(script, as_json(LESSON.replace("question rate", "prediction rate"))) == [
        ["text", True, False],
        ["path", True, False],
        ["rate", True, False],
        ["rate", False, False],
        ["path", False, True],
        ["rate", False, True],
    ]
