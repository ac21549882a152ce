"""Learn, Tune and Paper, and what every page owes its readers."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from apdr import studies
from apdr.content.examples import FIRST, PRESETS
from apdr.studies.scene_sweeps import start_counts
from harness.server import Server
from harness.visitor import PHONE, address_of
from tests.browser.helpers import SIGNS, click_point, scrolled, serious_findings


def fits_a_phone(me):
    assert me.settled()["stMain"].evaluate("node => node.scrollWidth") <= 390
    expect(me.page.locator(".katex-error, .bad-formula")).to_have_count(0)
    assert not re.search(r"\$|\\[a-z]{3}", me["stMain"].evaluate("node => node.innerText"))


@pytest.mark.parametrize("path", [*SIGNS, "Applications"])
def test_a_phone_opens_a_deep_link_on_a_fresh_server(visit, path):
    with Server() as fresh:
        me = visit(path, url=fresh.url, **PHONE)
        expect(me.text(SIGNS.get(path, "The word is found")).first).to_be_visible()
        expect(me.text("Page not found")).to_have_count(0)
        fits_a_phone(me)


def test_the_widest_formulas_fit_a_phone(visit):
    fits_a_phone(visit("Learn?stop=descent", **PHONE).ready())


def in_both_schemes(me):
    for scheme, paper in (("light", "rgb(255, 255, 255)"), ("dark", "rgb(18, 22, 28)")):
        me.page.emulate_media(color_scheme=scheme)
        expect(me["stApp"]).to_have_css("background-color", paper)
        yield me.settled()


def test_axe_finds_nothing_serious_in_the_canvas(visit):
    me = visit(address_of(PRESETS["zigzag"]) + "&pin1=0.1&pin2=dr&pin3=ap_condg").ready()
    me.text("Exact numbers").click()
    me.text("Advanced").click()
    for _ in in_both_schemes(me):
        for mode in ("Whole run", "One iteration", "One projection"):
            me.button(mode).click()
            assert serious_findings(me.ready()) == []


@pytest.mark.parametrize("path", [*SIGNS, "Learn?stop=epsilon", "?view=present"])
def test_axe_finds_nothing_serious_on_any_page(visit, path):
    me = visit(path)
    expect(me.text(SIGNS[path.split("?")[0]]).first).to_be_visible()
    assert [serious_findings(page) for page in in_both_schemes(me)] == [[], []]


def test_paper(visit):
    me = visit("Paper")
    expect(me.page.get_by_role("cell", name="24 (2) †")).to_be_visible()
    me.text("Measure on this server").click()
    expect(me.text("Time, true projection")).to_be_visible()
    me.text("Algorithm 2 as printed").click()
    expect(me.text("4 of 12 runs")).to_be_visible()
    me.text(": touching ellipses").click()
    expect(me.text("Figure 4")).to_be_visible()
    me.settled().link("Open in the Playground").nth(1).hover()
    place = scrolled(me)
    me.link("Open in the Playground").nth(1).click()
    me.shows(PRESETS["E3"].but(epsilon=0.12, first_inner_tolerance=None))
    expect(me["pinned-run"]).to_contain_text(["(ε = 0.245)", "(ε = 0)"])
    assert "experiment" not in me.page.url

    me.page.go_back()
    expect(me.text("4 of 12 runs")).to_be_visible()
    expect(me.text("Figure 4")).to_be_visible()
    assert scrolled(me.settled()) == place > 500
    assert me.page.url.endswith("/Paper?conventions=printed&experiment=E3")


def test_the_paper_page_opens_the_cycle_that_it_found(visit):
    me = visit("Paper")
    me.page.locator("[data-part=bound]").scroll_into_view_if_needed()
    me.link("Open this cycle").click()
    expect(me["verdict"]).to_contain_text("repeats a cycle")


def study(visit, tab, scene=FIRST):
    """Open a tab of Tune; returns the visitor and its CSV."""
    me = visit("Tune" + address_of(scene))
    me.page.get_by_role("tab", name=tab).click()
    panel = me.page.get_by_role("tabpanel", name=tab)
    panel.locator(".js-plotly-plot .point").first.wait_for(state="attached")
    me.settled()
    with me.page.expect_download() as download:
        panel.get_by_role("button", name="Download CSV").click()
    return me, pd.read_csv(download.value.path())


@pytest.mark.parametrize(("tab", "index", "row"), [("Best ε", 4, 5), ("ε × δ", 33, 33)])
def test_a_click_opens_the_median_run(visit, tab, index, row):
    me, table = study(visit, tab)
    click_point(me, 0, index)
    scene = me.scene_where(lambda s: s.epsilon == pytest.approx(table.epsilon[row]))
    starts = studies.random_starts(scene.a.build(), scene.b.build())
    assert scene.start == pytest.approx(starts[table.median_start[row]])
    assert (scene.delta or scene.epsilon) == pytest.approx(table.delta[row])


def test_tune_warns_of_a_cycle_and_opens_an_unfinished_run(visit):
    me = visit("Tune" + address_of(PRESETS["cycle"]))
    expect(me.text("which is past the theorem's bound")).to_be_visible()
    click_point(me, 1, 0)
    assert not me.scene_where(lambda s: s.epsilon == 1.5).solve().finished


@pytest.mark.parametrize("name", ["E2", "active_set"])
def test_a_click_on_the_map_opens_that_start(visit, name):
    me, table = study(visit, "Starts", PRESETS[name])
    click_point(me, 0, 345)
    scene = me.scene_where(
        lambda s: s.start == pytest.approx((table.start_x[345], table.start_y[345]))
    )
    assert scene.solve().oracle_calls == table.oracle_calls[345]


def test_the_map_of_two_lines_counts_iterations(visit):
    me, table = study(visit, "Starts", PRESETS["spiral"].but(tolerance=None))
    expect(me.page.get_by_role("radio", name="Iterations")).to_be_checked()
    click_point(me, 0, 345)
    scene = me.scene_where(lambda s: s.start != PRESETS["spiral"].start)
    assert scene.solve().iterations == table.iterations[345]


def test_the_race_admits_a_loss_and_pins_the_rival(visit):
    me, table = study(visit, "Race")
    assert table.method.nunique() == 6
    assert (table.method == "apdr").sum() == FIRST.solve().iterations
    expect(me.text("ApDR loses on iterations")).to_be_visible()
    click_point(me, 5, 2)
    expect(me["pinned-run"]).to_contain_text("Circumcentred reflections")


def test_back_from_a_run_returns_to_its_study(visit):
    size = str(start_counts(FIRST)[1])
    me = visit("Tune" + address_of(FIRST), size=(1366, 400))
    me.page.get_by_role("radio", name=size, exact=True).click()
    me.page.wait_for_url(f"**/Tune?starts={size}&s=*")
    click_point(me.settled(), 0, 4)
    me.page.go_back()
    expect(me.page.get_by_role("radio", name=size, exact=True)).to_be_checked()
    assert scrolled(me.settled()) > 0


def test_one_click_applies_the_advice_and_keeps_the_pins(visit):
    me = visit("Tune" + address_of(PRESETS["disjoint"].but(epsilon=0.245)) + "&pin1=0.11&pin2=dr")
    apply = me.page.get_by_role("button", name="Apply ε")
    epsilon = float(apply.inner_text().split("=")[1])
    apply.click()
    me.shows(PRESETS["disjoint"].but(epsilon=epsilon, title=""))
    expect(me["pinned-run"]).to_contain_text(["(ε = 0.11)", "Exact DR"])


def test_the_advice_is_against_the_scenes_own_epsilon(visit):
    scene = PRESETS["disjoint"]
    me = visit("Tune" + address_of(scene))
    best = float(me.page.get_by_role("button", name="Apply ε").inner_text().split("=")[1])
    me = visit("Tune" + address_of(scene.but(epsilon=best)))
    expect(me.text(f"Keep ε = {best:g}")).to_be_visible()
    expect(me.page.get_by_role("button", name="Apply ε")).to_have_count(0)
    expect(me.text("The theorem covers no ε here: the sets do not meet")).to_be_visible()
    expect(me.text("theorem's bound")).to_have_count(0)


def test_tune_shows_only_the_controls_of_the_open_tab(visit):
    me = visit("Tune")
    expect(me.text("theorem's bound")).to_be_visible()
    me.page.get_by_role("radiogroup", name="Cost").get_by_text("Iterations", exact=True).click()
    for tab, cost, seed in [("Starts", 1, 0), ("Race", 0, 0), ("Best ε", 1, 1)]:
        me.page.get_by_role("tab", name=tab).click()
        expect(me.page.get_by_role("radiogroup", name="Cost")).to_have_count(cost)
        expect(me.text("Seed of")).to_have_count(seed)
    expect(me.page.get_by_role("radio", name="Iterations", exact=True)).to_be_checked()


def test_long_work_shows_progress_and_stops_when_inputs_change(visit):
    endless = PRESETS["zigzag"].but(tolerance=1e-9)
    me = visit("Tune" + address_of(endless))
    expect(me.page.get_by_role("progressbar")).to_be_visible()
    me.page.get_by_role("tab", name="Race").click()
    expect(me.text("One start, one stopping test")).to_be_visible()
    expect(me.page.get_by_role("progressbar")).to_have_count(0)
