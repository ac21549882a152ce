"""The canvas away from the app, in an exported file."""

from playwright.sync_api import expect

from apdr.content.examples import OPENING
from apdr.session.exports import export
from tests.browser.helpers import serious_findings

SCENE = OPENING.but(title="</script><!-- <b>$x$")


def test_the_file_plays_offline_and_cannot_be_edited(visit, tmp_path):
    (tmp_path / "run.html").write_bytes(export(SCENE, "html", "dr", start_map="iterations"))
    me = visit(url=(tmp_path / "run.html").as_uri(), offline=True).ready()
    run = SCENE.solve()
    expect(me.page.locator("h1")).to_have_text(SCENE.title)
    expect(me["verdict"]).to_have_text(run.message)
    expect(me["magnifier"]).to_be_visible()
    expect(me.page.locator(".handle, [data-testid=epsilon]")).to_have_count(0)
    assert serious_findings(me) == []
    me.keyboard.press("Home")
    expect(me["counter"]).to_contain_text("k = 1 of")
    me.field("Speed").select_option("4")
    me["play"].click()
    expect(me["counter"]).to_contain_text(f"k = {run.iterations} of")
    me.button("Remove Exact DR").click()
    expect(me["pinned-run"]).to_have_count(0)
    me.field("Compare with").select_option(label="Exact DR")
    expect(me["pinned-run"]).to_contain_text("Exact DR")
    expect(me["start-map"]).to_have_attribute("data-run", "1")
    me["start-map-toggle"].click()
    expect(me["start-map"]).to_be_hidden()
    me.button("One iteration").click()
    expect(me.text("Average").first).to_be_visible()


def test_the_file_plays_in_a_sandboxed_frame(visit, course_site, tmp_path):
    (tmp_path / "run.html").write_bytes(export(SCENE, "html"))
    (tmp_path / "index.html").write_text(
        '<iframe src="run.html" sandbox="allow-scripts" width="1000" height="560"></iframe>'
    )
    frame = visit(url=course_site).page.frame_locator("iframe")
    frame.get_by_label("Speed").select_option("4")
    frame.get_by_label("Playhead").fill("0")
    expect(frame.get_by_test_id("counter")).to_contain_text("k = 1 of")
    frame.get_by_test_id("play").click()
    expect(frame.get_by_test_id("counter")).to_contain_text(f"k = {SCENE.solve().iterations} of")
    expect(frame.get_by_test_id("shadow-path").first).to_be_visible()
