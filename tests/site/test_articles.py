"""The front page and Paper, on the site."""

import gzip
import io
import re
from urllib.parse import urljoin

import pytest
from click.testing import CliRunner
from PIL import Image
from playwright.sync_api import expect

from apdr.articles import front
from apdr.cli.site import site as site_command
from apdr.content.examples import FIRST, PRESETS
from apdr.site.document import document
from apdr.site.pages import PAGES
from harness.site import SUB_PATH, engine_is
from harness.visitor import PHONE, address_of
from tests.browser.helpers import serious_findings

FIRST_PICTURE_BYTES = 400_000


def scrolled_to(me, name):
    me.page.locator(f"[data-part={name}]").scroll_into_view_if_needed()
    return me[f"figure-{name}"]


def test_the_first_picture_plays_from_few_bytes_and_the_rest_comes_when_it_is_near(visit, site):
    """Python's files and KaTeX are held back, and all else that is sent counts."""
    visit.server.before = lambda path: 503 if re.search(r"\.bin$|/katex-", path) else None
    me = visit("", reduced_motion="no-preference")
    expect(me["figure-run"].get_by_role("button", name="Pause")).to_be_visible()
    expect(me["figure-run"].get_by_test_id("counter")).not_to_contain_text("k = 1 of")
    me.page.evaluate("document.fonts.ready.then(() => {})")
    names = {path.removeprefix(SUB_PATH) or "index.html" for path, _ in visit.server.sent}
    size = sum(len(gzip.compress((site / name).read_bytes())) for name in names)
    assert size < FIRST_PICTURE_BYTES
    assert not any(re.match("assets/(word|saving)", name) for name in names)
    me.page.locator("[data-part=word]").scroll_into_view_if_needed()
    expect(me.page.locator(".film").get_by_role("button", name="Pause")).to_be_visible()


def test_with_reduced_motion_nothing_plays(visit):
    visit.hold_python()
    me = visit("")
    for name in ("projection", "word"):
        scrolled_to(me, name)
        counter = me.page.locator(f"[data-part={name}]").get_by_test_id("counter")
        expect(counter).to_have_text(re.compile(r"(\d+) of \1$"))
    expect(me.painted().button("Pause")).to_have_count(0)


def test_two_figures_that_are_changed_before_python_starts_are_both_answered(visit):
    release = visit.hold_python()
    me = visit("")
    opening = me["figure-run"]
    expect(opening.locator("[data-run]")).to_be_visible()
    run = opening.get_by_test_id("scene").get_attribute("data-run")
    handle = opening.get_by_test_id("handle-start").locator(".reach")
    before = handle.bounding_box()
    me.drag((before["x"] + before["width"] / 2, before["y"] + before["height"] / 2), (20, -60))
    assert handle.bounding_box()["y"] == pytest.approx(before["y"] - 60, abs=2)
    expect(opening.locator(".labels")).to_have_css("opacity", "0.3")
    saving = scrolled_to(me, "saving")
    saving.get_by_test_id("epsilon").press("End")

    release()
    engine_is(me.page, "ready")
    figure = {stop.name: stop.figure for stop in front.lesson().stops}["saving"]
    loose = figure.scene.but(epsilon=figure.slider[1]).solve()
    expect(me["tally"].locator("b")).to_have_text([f"{loose.oracle_calls}", f"{loose.iterations}"])
    expect(opening.get_by_test_id("scene")).not_to_have_attribute("data-run", run)
    me.answered()


@pytest.mark.parametrize(
    ("address", "page"),
    [
        ("", "Front"),
        ("index.html?utm_source=mail", "Front"),
        (address_of(FIRST), "Playground"),
        ("?show=projection", "Playground"),
        ("?stop=epsilon", "Learn"),
        ("#lesson=abc", "Learn"),
    ],
)
def test_a_link_to_the_root_keeps_its_meaning(visit, address, page):
    visit.hold_python()
    me = visit(address)
    expect(me.page.locator("[data-page]")).to_have_attribute("data-page", page)
    folder = "" if page == "Front" else f"{page}/"
    assert me.page.url.startswith(visit.server.url + folder + address.removeprefix("index.html"))


def test_paper_is_whole_without_python_and_opens_a_figure_live(visit):
    release = visit.hold_python()
    me = visit("")
    me.link("Check the paper’s tables and figures").click()
    expect(me.page.get_by_role("cell", name="24 (2) †")).to_be_visible()
    me.page.get_by_role("heading", name="Table 2").scroll_into_view_if_needed()
    expect(me.text("the machine that built this site")).to_be_visible()
    expect(me.page.locator("#table-2 tbody tr")).to_have_count(8)
    expect(me.page.locator("#table-2 button")).to_have_count(0)
    me.page.locator("[data-part=bound]").scroll_into_view_if_needed()
    expect(me.link("Open this cycle")).to_be_visible()
    me.text("Algorithm 2 as printed").first.click()
    me.text("touching ellipses").click()
    release()
    me.link("Open in the Playground").nth(1).hover()
    place = me.page.evaluate("scrollY")
    me.link("Open in the Playground").nth(1).click()
    me.shows(PRESETS["E3"].but(epsilon=0.12, first_inner_tolerance=None))
    expect(me["pinned-run"]).to_contain_text(["(ε = 0.245)", "(ε = 0)"])

    me.page.go_back()
    expect(me.text("4 of 12 runs")).to_be_visible()
    expect(me.text("Figure 4")).to_be_visible()
    assert me.page.url.endswith("/Paper/?conventions=printed&experiment=E3")
    me.until(lambda: me.page.evaluate("scrollY") == place)


def test_paper_takes_its_choices_and_its_place_from_the_address(visit):
    visit.hold_python()
    me = visit("Paper/?conventions=nonsense&experiment=H2#figures")
    expect(me.text("12 of 12 runs")).to_be_visible()
    expect(me.text("Figure 7")).to_be_in_viewport()


def test_a_part_that_does_not_come_can_be_tried_again(visit):
    visit.server.before = lambda path: 503 if re.search(r"\.bin$|/word-", path) else None
    me = visit("")
    scrolled_to(me, "word")
    expect(me.text("This failed: the site could not be reached.")).to_be_visible()
    visit.hold_python()
    me.button("Try again").click()
    expect(me.page.locator(".film")).to_be_visible()


@pytest.mark.parametrize("path", ["", "Paper/"])
def test_an_article_fits_a_phone_and_axe_finds_nothing_serious(visit, path):
    visit.hold_python()
    me = visit(path, **PHONE)
    me.page.locator(".articles[aria-busy=false]").wait_for()
    for place in me.page.locator("[data-part]").all():
        place.scroll_into_view_if_needed()
        place.locator(".flow").wait_for()
    assert me.page.evaluate("document.documentElement.scrollWidth") <= PHONE["size"][0]
    expect(me.page.locator(".bad-formula")).to_have_count(0)
    for scheme in ("light", "dark"):
        me.page.emulate_media(color_scheme=scheme)
        assert serious_findings(me.painted()) == []


def picture_of(text):
    return re.search(r'property="og:image" content="([^"]+)"', text)[1]


def test_every_page_names_a_picture_for_link_previews(site):
    for page in PAGES:
        text = (site / page.path / "index.html").read_text("utf-8")
        picture = site / urljoin(f"/{page.path}", picture_of(text)).removeprefix("/")
        assert Image.open(io.BytesIO(picture.read_bytes())).size == (1200, 630)
    assert f'og:title" content="{front.lesson().title}"' in (site / "index.html").read_text("utf-8")


def test_a_known_address_makes_the_pictures_whole_and_a_bad_one_is_refused(tmp_path):
    whole = "https://example.org/apdr/assets/preview.png"
    assert picture_of(document(PAGES[-1], PAGES, "", {"script": ""}, whole)) == whole
    done = CliRunner().invoke(site_command, [str(tmp_path), "--url", "example.org"])
    assert (done.exit_code, list(tmp_path.iterdir())) == (2, [])
