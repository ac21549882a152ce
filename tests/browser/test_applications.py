"""The Applications page."""

import csv
import io
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from apdr.problems.catalogue import PROBLEMS
from apdr.problems.ellipsoids import Ellipsoids
from harness.visitor import PHONE
from tests.browser.helpers import serious_findings

HEADLINES = {
    "shape": "The word is found.",
    "steer": "There is a plan.",
    "ellipsoids": "They meet.",
    "data": "A plane separates Adelie from Chinstrap.",
}


def opened(visit, query, **options):
    me = visit(f"Applications?problem={query}", **options)
    me["problem-result"].wait_for(timeout=60_000)
    return me


def upload(me, text, name="mine.csv"):
    me.page.locator("input[type=file]").set_input_files(
        {"name": name, "mimeType": "text/csv", "buffer": text.encode("cp1252")}
    )


@pytest.mark.parametrize("name", PROBLEMS)
def test_each_opens_answered_and_fits(visit, name):
    me = opened(visit, name, color_scheme="dark" if name in ("steer", "data") else "light")
    expect(me["problem-result"]).to_contain_text(HEADLINES[name])
    assert serious_findings(me.settled()) == []
    expect(me["gap-plot"]).to_be_in_viewport(ratio=1)
    me.page.set_viewport_size({"width": 390, "height": 800})
    assert me.settled()["stMain"].evaluate("node => node.scrollWidth") <= 390


def test_the_film_plays_in_step_with_the_plot(visit):
    me = opened(visit, "ellipsoids&n=20&overlap=2")
    steps = len(Ellipsoids(n=20, overlap=2).answer().film.gaps)
    trail = me.page.locator(".view .trail").first
    whole = trail.get_attribute("d")
    me.mouse.click(*me.place("gap-plot", 0.05))
    expect(me["counter"]).to_have_text(f"k = 1 of {steps}")
    expect(trail).not_to_have_attribute("d", whole)
    me["play"].click()
    expect(me.page.locator(".plot .value")).to_contain_text(f"at {steps}")
    expect(me["play"]).to_have_attribute("title", "Play")
    expect(trail).to_have_attribute("d", whole)


def test_a_phone_opens_on_the_answer_and_its_film_waits_to_be_seen(visit):
    me = opened(visit, "shape", reduced_motion="no-preference", **PHONE).settled()
    expect(me.text(HEADLINES["shape"])).to_be_in_viewport(ratio=1)
    expect(me["play"]).to_have_attribute("title", "Play")
    expect(me["counter"]).to_contain_text("k = 1 of")
    me["play"].scroll_into_view_if_needed()
    expect(me["counter"]).not_to_contain_text("k = 1 of")


def test_controls_go_into_the_address_and_slow_work_is_stopped(visit):
    me = visit("Applications?problem=shape&known=5&epsilon=0.003")
    expect(me.page.get_by_role("progressbar")).to_be_visible()
    me.type("Word", "椭")
    expect(me.text("no outline for 椭")).to_be_visible()
    me.text("Steer a chain").click()
    expect(me["problem-result"]).to_contain_text("There is a plan.")
    me.page.get_by_role("slider", name="Distance").press("End")
    expect(me["problem-result"]).to_contain_text("No plan exists.")
    assert me.page.url.endswith("?problem=steer&distance=45.0")
    me.page.go_back()
    expect(me["problem-result"]).to_contain_text("There is a plan.")


def test_a_problem_comes_back_as_it_was_left(visit):
    me = opened(visit, "steer&distance=39")
    me.text("Ellipsoids in n").click()
    expect(me["problem-result"]).to_contain_text("They meet.")
    me.text("Steer a chain").click()
    expect(me["problem-result"]).to_contain_text("No plan exists.")
    me.page.get_by_role("link", name="Learn").click()
    expect(me.text("Try it.")).to_be_visible()
    entries = me.page.evaluate("history.length")
    me.page.get_by_role("link", name="Applications").click()
    expect(me["problem-result"]).to_contain_text("No plan exists.")
    assert me.page.evaluate("history.length") == entries + 1


def test_the_race_the_timings_and_the_script(visit):
    """Who wins is up to the clock, so that is left to test_timings.py."""
    me = opened(visit, "steer&distance=39&epsilon=0.003")
    me.page.get_by_role("tab", name="Script").click()
    path = me.download("Download the script")
    printed = subprocess.run([sys.executable, path], capture_output=True, text=True, check=True)
    assert printed.stdout.startswith("No plan exists.")
    me = opened(visit, "ellipsoids&n=20&overlap=5")
    me.button("Run the race").click()
    expect(me.page.get_by_role("row")).to_have_count(6, timeout=60_000)
    expect(me.page.get_by_role("row", name="Cholesky search")).to_be_visible()
    for tab, button, points in (("ε", "Time each ε", 9), ("n", "Time each size", 27)):
        me.page.get_by_role("tab", name=f"Time against {tab}").click()
        me.button(button).click()
        expect(me.page.locator(".scatterlayer .point")).to_have_count(points, timeout=90_000)


def test_a_table_of_ones_own(visit):
    name = "=<img src=x> **Größe**"
    rows = "".join(f"{100 + i};{1 + i % 3},500;{'ab'[i // 6]}\n" for i in range(12))
    me, other = opened(visit, "data"), opened(visit, "data")
    upload(me, f"Survey\n\nid;{name};group\n{rows}")
    me.text("A comma, as in 1,5").click()
    expect(me["problem-result"]).to_contain_text("No plane separates a from b. Left out: “id”.")
    expect(me.text("With the numbers in “id”, the answer would be complete")).to_be_visible()
    me.button("Read it that way").click()
    expect(me["problem-result"]).to_contain_text("A plane separates a from b.")
    saved = me.download("Download the answer in full").read_text("utf-8-sig")
    assert list(csv.reader(io.StringIO(saved)))[2][1] == f"'{name}"

    me.page.get_by_role("combobox", name="Columns to leave out").click()
    expect(me.page.get_by_role("option", name=name)).to_be_visible()
    me.page.get_by_role("option", name="id", exact=True).click()
    expect(me["problem-result"]).to_contain_text("No plane separates a from b.")
    me.keyboard.press("Escape")
    upload(me, "\0\1\2 not a table")
    expect(me.text("This is not a table")).to_be_visible()
    expect(me["problem-result"]).to_contain_text("No plane separates a from b.")
    assert me.page.url.endswith("?problem=data")
    other.page.reload()
    expect(other["problem-result"]).to_contain_text(HEADLINES["data"])


def test_the_reading_is_shown_and_can_be_changed(visit):
    rows = ["0;no;30", "0;no;50", "0;no;70", "1;yes;40", '1;"yes;60', "1;no;45", "Total;;295"]
    me = opened(visit, "data")
    upload(me, "\n".join(["Survey", "y;<b>smoker;age", *rows]))
    expect(me.text("Line 7 opens a quotation")).to_be_visible()
    me.text("Read quotation marks as text").click()
    expect(me["problem-result"]).to_contain_text(
        "No plane separates 0 from 1. Left out: “<b>smoker”"
    )
    expect(me["excerpt"].locator(".skipped .across")).to_have_text(["Survey", "Total;;295"])

    me.button("Bring it in").click()
    expect(me["problem-result"]).to_contain_text("quasi-complete separation, by <b>smoker")
    expect(me.field("Role of <b>smoker")).to_have_value("category")
    me.field("Role of age").select_option("category")
    expect(me["problem-result"]).to_contain_text("A plane separates 0 from 1.")

    me.type("Last line", "7")
    expect(me["problem-result"]).to_contain_text("In all 5 rows")

    me.type("Header line", "99")
    expect(me.text("It cannot be read that way")).to_be_visible()
    expect(me["problem-result"]).to_contain_text("A plane separates 0 from 1.")
    me.type("Header line", "0")
    expect(me.field("Role of column 3")).to_be_visible()


def test_a_large_table_and_one_past_the_limit(visit, tmp_path):
    rows = "".join(f"{i},{'x' * 2000},{i < 50}\n" for i in range(12_000))
    (tmp_path / "large.csv").write_text("u,note,class\n" + rows)
    (tmp_path / "vast.csv").write_text("x" * 25_000_001)
    me = opened(visit, "data")
    me.page.locator("input[type=file]").set_input_files(tmp_path / "large.csv")
    expect(me["problem-result"]).to_contain_text("In all 12,000 rows", timeout=60_000)
    me.page.locator("input[type=file]").set_input_files(tmp_path / "vast.csv")
    expect(me.text("over 25 MB, the limit")).to_be_visible()


@pytest.mark.parametrize(
    ("path", "link", "name"),
    [("Learn?stop=pays", "See it pay", "shape"), ("Tune", "See where it does", "ellipsoids")],
)
def test_the_ways_here(visit, path, link, name):
    me = visit(path)
    if path == "Tune":
        me.page.get_by_role("tab", name="Race").click()
    me.page.get_by_role("link", name=link).click()
    expect(me["problem-result"]).to_contain_text(HEADLINES[name])
