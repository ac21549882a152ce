"""The lesson's player: stops and their links, a teacher's file, and a stranger's."""

import re

from playwright.sync_api import expect

from apdr.lessons import link
from apdr.lessons.reader import read_lesson
from apdr.lessons.shelf import built_in
from harness.server import APDR, Server
from harness.visitor import PHONE
from tests.browser.lesson_steps import LESSON, at_heading, choose_lesson, from_menu, open_lesson

OURS = read_lesson(built_in()["apdr"])
STOPS = {stop.name: stop for stop in OURS.stops}


def heading(stop):
    return "".join(stop.heading)


def test_on_a_phone_next_shows_each_heading_and_each_figure_runs(visit):
    me = visit("Learn", **PHONE)
    for stop in OURS.stops:
        if stop is not OURS.stops[0]:
            me.button(f"Next: {stop.label}").click()
            me.page.wait_for_url(f"**/Learn?stop={stop.name}")
        expect(me.page.get_by_role("heading", name=heading(stop))).to_be_in_viewport(ratio=0.99)
        expect(me["verdict"]).to_have_text([stop.figure.scene.solve().message])
        expect(me.page.locator(".bad-formula")).to_have_count(0)
        expect(me.page.locator(".solution")).to_be_hidden()
        me.text("Show the answer").click()
        expect(me.page.locator(".solution")).to_be_visible()


def test_a_stop_is_found_again_as_it_was_left(visit, either):
    me = visit("Learn?stop=4&answer=epsilon", url=either.url).ready()
    expect(me.page.locator(".solution")).to_be_visible()
    edited = STOPS["epsilon"].figure.scene.but(epsilon=0.3)
    me["epsilon"].fill("0.3")
    me.answered().type("ε", "-1")
    expect(me["problem"]).to_contain_text("ε: must be at least 0")
    expect(me.field("ε")).to_have_value("0.3")

    me.link("Open in the Playground").click()
    me.shows(edited)
    expect(me.button("One projection")).to_have_attribute("aria-pressed", "true")
    me.link("Learn").click()
    at_heading(me, heading(STOPS["epsilon"]))
    expect(me.field("ε")).to_have_value("0.3")
    me.button("Next: Descent").click()
    me.button("Use my scene").click()
    expect(me["verdict"]).to_have_text([edited.solve().message])
    me.page.go_back()
    at_heading(me, heading(STOPS["epsilon"]))
    me.button("Reset").click()
    expect(me.field("ε")).to_have_value("0.2")


def test_a_teacher_edits_a_file_and_opens_it_again(visit):
    me = visit("Learn").ready()
    with me.page.expect_download() as download:
        from_menu(me, "Download, to write your own")
    assert download.value.path().read_bytes() == built_in()["apdr"]
    open_lesson(me).button("Next: Cost").click()
    me["epsilon"].fill("0.1")
    expect(me.page.locator(".handle, [data-handle]")).to_have_count(0)

    choose_lesson(me, LESSON.replace("tolerance =", "tolerence ="))
    line = 1 + LESSON.splitlines().index("tolerance = 1e-3")
    expect(me["lesson-notice"]).to_contain_text(re.compile(f'Line {line}: .*"tolerance"'))
    at_heading(me, "What accuracy costs")

    edited = LESSON.replace("accuracy", "precision").replace("epsilon = 0.05", "epsilon = 0.24")
    open_lesson(me, edited, "What precision costs")
    expect(me["lesson-notice"]).to_contain_text("already meets")
    expect(me.field("ε")).to_have_value("0.24")
    me.page.reload()
    at_heading(me, "What precision costs")
    assert me.page.url.endswith("/Learn?lesson=file&stop=cost")


def test_the_playground_copies_a_figure_that_a_lesson_shows(visit):
    me = visit("?pin1=dr", permissions=["clipboard-read", "clipboard-write"]).ready()
    me.drag(me.place("handle-start"), (40, 30))
    scene = me.scene_where(lambda _: True)
    me.button("File").click()
    me.button("Copy as a lesson’s figure").click()
    expect(me.text("Figure copied")).to_be_visible()
    block = me.page.evaluate("navigator.clipboard.readText()")
    me.link("Learn").click()
    open_lesson(me, "## Mine\n\n" + block.replace('"a", ', '"method", '), "Mine")
    expect(me["verdict"]).to_have_text([scene.solve().message])
    expect(me["pinned-run"]).to_contain_text("Exact DR")
    expect(me["handle-b-move"]).to_be_attached()
    expect(me.page.locator("[data-handle^=a-]")).to_have_count(0)
    me.field("Method").select_option("ap")
    expect(me["verdict"]).to_have_text([scene.but(method="ap").solve().message])


STRANGERS = r"""# <img src=x onerror=alert(1)>

## <b>Bold</b>

<script>alert(1)</script> ![alt](https://example.org/a.png) [run](javascript:alert(1))
[paper](https://example.org/paper) $\href{https://example.org}{x}$
$\includegraphics{https://example.org/b.png}$ $\text{<i>markup</i>}$ $\def\a{\a\a}\a$ $5 and $6

::: question constructor
Which?

- [ ] <u>one</u>
- [ ] two
:::
"""


def test_a_strangers_lesson_is_only_text_and_a_cut_link_says_so(visit):
    word = link.encode(STRANGERS)
    me = visit(f"Learn#lesson={word[:-9]}")
    expect(me["lesson-notice"]).to_contain_text("cut off")
    expect(me.button("Lesson")).to_be_visible()
    me.page.evaluate("word => (location.hash = `lesson=${word}`)", word)
    at_heading(me, "<b>Bold</b>")
    stop = me.page.locator("article.stop")
    expect(stop).to_contain_text("<script>alert(1)</script>")
    expect(stop).to_contain_text("$5 and $6")
    expect(stop.locator("img, script, b, i, u")).to_have_count(0)
    expect(stop.locator(".bad-formula")).to_have_text(r"\def\a{\a\a}\a")
    addresses = stop.locator("[href]").evaluate_all("links => links.map((link) => link.href)")
    assert set(addresses) <= {"https://example.org/paper", "https://example.org/a.png"}
    me.link("Tune").click()
    expect(me.text("Seed of")).to_be_visible()
    me.link("Learn").click()
    at_heading(me, "<b>Bold</b>")
    me.page.goto(me.page.url.partition("#")[0])
    from_menu(me, "From a link: <img src=x onerror=alert(1)>")
    at_heading(me, "<b>Bold</b>")


MATHEMATICS = r"""# Formulas

$\newcommand{\norm}[1]{\|#1\|}$

## First

$\norm{x}$ and $\nrom{x}$

## Second

$$
WIDE
$$

```figure
example = "opening"
```
""".replace("WIDE", " + ".join([r"\norm{y_A - y_B}^2"] * 6))


def test_macros_hold_in_every_formula_a_bad_one_is_named_and_a_wide_one_fits(visit):
    me = open_lesson(visit("Learn"), MATHEMATICS, "First")
    expect(me["lesson-notice"].locator("li")).to_have_text([re.compile(r"^Stop 1 .*\\nrom")])
    me.button("Next: Second").click()
    wide = me.page.locator(".formula.display")
    expect(wide.locator(".katex")).to_be_visible()
    me.until(lambda: wide.evaluate("node => node.scrollWidth <= node.clientWidth"))


def test_a_served_lesson_follows_its_file_and_work_outlasts_a_restart(visit, tmp_path):
    path = tmp_path / "week3.md"
    path.write_text(LESSON, "utf-8")
    with Server((*APDR, "--lesson", path)) as server:
        me = visit("Learn?stop=cost", url=server.url).ready()
        me["question-why"].get_by_role("textbox").fill("It stops sooner")
        server.stop()
        me["epsilon"].fill("0.24")
        path.write_text(LESSON.replace("accuracy", "precision"), "utf-8")
        server.start()
        # Streamlit doubles its wait at each try to reconnect.
        expect(me.text("Met. This figure is your answer.")).to_be_visible(timeout=90_000)
        me.page.reload()
        at_heading(me, "What precision costs")
        expect(me.field("ε")).to_have_value("0.24")
        expect(me["question-why"].get_by_role("textbox")).to_have_value("It stops sooner")
