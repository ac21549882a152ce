"""The canvas away from the app: in a file, and in JupyterLab."""

import shutil
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

import apdr
from apdr.exports import export
from apdr.presets import OPENING
from harness.server import Server
from tests.browser.helpers import serious_findings

SCENE = OPENING.but(title="</script><!-- <b>$x$")


def test_the_file_plays_offline_and_cannot_be_edited(visit, tmp_path):
    (tmp_path / "run.html").write_bytes(export(SCENE, "html", "dr"))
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
    for method, count in (("", 0), ("dr", 1)):
        me.field("Compare with").select_option(method)
        expect(me.page.locator(".legend").get_by_text("Exact DR")).to_have_count(count)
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


@pytest.fixture
def jupyter(tmp_path):
    shutil.copy(Path(__file__).parents[2] / "docs" / "playground.ipynb", tmp_path)
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"]
    command += ["--ip=127.0.0.1", "--port={port}", "--IdentityProvider.token=test"]
    command += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    env = {name: str(tmp_path / ".settings" / name) for name in folders}
    server = Server(command, tmp_path, env, health="api").start()
    yield server
    server.stop()


def test_in_jupyterlab(visit, jupyter):
    me = visit("doc/tree/playground.ipynb?token=test", url=jupyter.url, size=(1366, 1300))
    editors, outputs = (
        me.page.locator(f".jp-CodeCell {part}") for part in (".cm-content", ".jp-OutputArea")
    )

    def run(cell, code=None):
        editors.nth(cell).click()
        if code:
            editors.nth(cell).fill(code)
        me.keyboard.press("Control+Enter")

    me.text("(ipykernel) | Idle").wait_for(timeout=90_000)
    run(0)
    a, b = apdr.Ellipse((0, 0), (2.1, 0.7), -20), apdr.Ball((1.9, 0.7), 1.1)
    expect(me["verdict"]).to_contain_text(apdr.solve(a, b, (-2.5, 1.5)).verdict, timeout=60_000)
    address = me.ready().page.url
    me.drag(me.place("handle-b-move"), (60, -150))
    expect(me["verdict"]).to_contain_text("disjoint")
    me.answered()
    run(1)
    expect(outputs.nth(1)).to_contain_text(me["verdict"].inner_text())

    # A second widget has a board of its own, and a second view follows the first.
    counter = me["counter"].inner_text()
    run(2, "display(canvas, apdr.playground())")
    expect(me["verdict"].nth(2)).to_have_text(OPENING.solve().message)
    me.keyboard.press("Home")
    me["scene"].first.press("a")  # outside the canvas, this would add a cell
    expect(me["counter"].first).to_have_text(counter)
    me["epsilon"].first.fill("0.1")
    expect(me["epsilon"].nth(1)).to_have_value("0.1")
    expect(me["epsilon"].nth(2)).to_have_value("0.05")
    assert (editors.count(), me.page.url) == (3, address)
