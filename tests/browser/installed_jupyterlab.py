"""The canvas in JupyterLab, for `make test-installed`. Its name keeps it out of `make test`."""

import re
import shutil
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

import apdr
from apdr.content.examples import OPENING
from harness.server import Server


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
    me["start-map-toggle"].click()
    for study in ("cost-curve", "start-map"):
        expect(me[study]).to_have_attribute("data-run", re.compile(r"\d"))
        expect(me[study]).to_have_attribute("data-status", "current", timeout=60_000)
    me["start-map-toggle"].click()
    me["pin"].click()
    expect(me["pinned-run"]).to_have_count(1)
    me.answered()
    me.button("File").click()
    assert "gap" in me.download("Iterates, CSV").read_text()
    me.keyboard.press("Escape")
    run(1)
    expect(outputs.nth(1)).to_contain_text(me["verdict"].inner_text())

    # A second widget has a scene of its own, and a second view follows the first.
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
