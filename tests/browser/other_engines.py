"""The main path in Firefox and WebKit, for `make browsers`. Its name keeps it out of `make test`.

It needs Debian's firefox-esr, webkit2gtk-driver and xvfb, and npm for the site.
"""

import base64
import json
import socket
import subprocess
from contextlib import ExitStack, suppress
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import psutil
import pytest
from marionette_driver.marionette import Marionette
from selenium import webdriver

from apdr.content.examples import OPENING
from apdr.scene import link
from apdr.site.build import build_site
from harness.extremes import HEAVIEST
from harness.server import Server
from harness.site import FileServer
from harness.visitor import address_of
from harness.waiting import until
from tests.test_numpy_alone import run

FIND = """const find = (query) => [...document.querySelectorAll("*")]
  .map((node) => node.shadowRoot?.querySelector(query)).find(Boolean);"""
AT_REST = """return document.querySelector("[data-test-script-state=notRunning]") !== null
  && document.querySelector("[data-testid=stSkeleton]") === null
  && document.fonts.status === "loaded";"""
# The second run is asked for once the worker has said that it is busy with the first.
INTERRUPT = """apdrEngine.ask("test", %s).then((reply) => {
  document.body.dataset.first = reply ? "finished" : "replaced";
});
apdrEngine.worker.worker.addEventListener("message", function onMessage({ data }) {
  if (data.busySince !== apdrEngine.lastSent) return;
  this.removeEventListener("message", onMessage);
  apdrEngine.ask("test", %s);
});"""


def eventually(find, what):
    return until(find, lambda: f"never saw {what}")


def start(stack, command):
    """Run a program that listens on a free port of loopback, until the stack closes."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    process = psutil.Popen(command(port), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    def end():
        for each in (*process.children(recursive=True), process):
            with suppress(psutil.NoSuchProcess):
                each.terminate()

    def listens():
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", port)) == 0

    stack.callback(end)
    eventually(listens, f"{command(port)[0]} listen")
    return port


def firefox(stack, folder):
    def command(port):
        (folder / "user.js").write_text(f'user_pref("marionette.port", {port});')
        return ["firefox-esr", "--headless", "--marionette", "--profile", folder]

    driver = Marionette("127.0.0.1", start(stack, command))
    driver.start_session()
    stack.callback(driver.delete_session)
    driver.set_window_rect(width=1366, height=860)
    return driver.navigate, driver.execute_script, driver.actions.perform, driver.screenshot


def webkit(stack, _):
    port = start(
        stack,
        lambda port: [
            "xvfb-run",
            "-a",
            "-s",
            "-screen 0 1400x900x24",
            "WebKitWebDriver",
            f"--port={port}",
            "--host=127.0.0.1",
        ],
    )
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")))
    options.add_argument("--automation")
    driver = webdriver.Remote(f"http://127.0.0.1:{port}", options=options)
    stack.callback(driver.quit)
    driver.set_window_size(1366, 860)

    def perform(actions):
        driver.execute("actions", {"actions": actions})

    return driver.get, driver.execute_script, perform, driver.get_screenshot_as_base64


class Person:
    def __init__(self, go, script, perform, screenshot):
        self.go, self.script, self._perform, self._screenshot = go, script, perform, screenshot

    def read(self, query, expression="node.textContent"):
        source = f"{FIND} const node = find({query!r}); return node ? {expression} : null;"
        return self.script(source)

    def place(self, query, across=0.5, down=0.5):
        box = eventually(lambda: self.read(query, "node.getBoundingClientRect().toJSON()"), query)
        return round(box["x"] + across * box["width"]), round(box["y"] + down * box["height"])

    def drag(self, start, by=(0, 0)):
        def move(share):
            x, y = (round(a + share * b) for a, b in zip(start, by, strict=True))
            return {"type": "pointerMove", "x": x, "y": y, "duration": 20}

        moves = [move(step / 6) for step in range(1, 7)] if any(by) else []
        steps = [move(0), {"type": "pointerDown", "button": 0}, *moves]
        steps.append({"type": "pointerUp", "button": 0})
        mouse = {"type": "pointer", "id": "mouse", "parameters": {"pointerType": "mouse"}}
        self._perform([mouse | {"actions": steps}])

    def click(self, query):
        self.drag(self.place(query))

    def sees(self, query, words):
        eventually(lambda: words in (self.read(query) or ""), f"{words!r} in {query}")

    def scene_where(self, condition):
        """The scene in the address, once it meets the condition and its run is on show."""

        def held():
            words = parse_qs(urlsplit(self.script("return location.href")).query).get("s")
            return words and condition(scene := link.decode(words[0])) and scene

        scene = eventually(held, "the scene in the address")
        self.sees("[data-testid=verdict]", scene.solve().message)
        return scene

    def photograph(self, path):
        path.write_bytes(base64.b64decode(self._screenshot()))


def draw_drag_play_and_see_the_three_views(me, tmp_path):
    me.click('[aria-label="Draw B as a half-plane"]')
    me.drag(me.place("[data-testid=scene]", 0.55, 0.8), (40, -250))
    drawn = me.scene_where(lambda scene: scene.b.kind == "half_space")
    me.drag(me.place("[data-testid=handle-start] .reach"), (60, -150))
    dragged = me.scene_where(lambda scene: scene.start[1] > drawn.start[1] + 0.5)

    count = dragged.solve().iterations
    me.click("[data-testid=play]")
    for k in (1, count):
        me.sees("[data-testid=counter]", f"k = {k} of {count}")
    assert me.read("[data-testid=shadow-path]", "node.getTotalLength()") > 20
    for view, words in enumerate(("k = ", "piece 6", "call "), start=1):
        me.click(f".modes button:nth-child({view})")
        me.sees("[data-testid=counter]", words)
        me.photograph(tmp_path / f"view-{view}.png")
    me.sees(".legend", "exact projection")


@pytest.mark.parametrize("engine", [firefox, webkit])
def test_draw_drag_play_and_the_three_views(engine, tmp_path):
    with Server() as server, ExitStack() as stack:
        me = Person(*engine(stack, tmp_path))
        me.go(server.url)
        me.sees("[data-testid=verdict]", "The sets intersect")
        eventually(lambda: me.script(AT_REST), "the page at rest")
        draw_drag_play_and_see_the_three_views(me, tmp_path)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    build_site(folder := tmp_path_factory.mktemp("site"))
    return folder


@pytest.mark.parametrize("engine", [firefox, webkit])
def test_a_site(engine, site, tmp_path):
    with FileServer(site) as server, ExitStack() as stack:
        me = Person(*engine(stack, tmp_path))
        me.go(server.url + address_of(OPENING))
        me.scene_where(lambda scene: scene == OPENING)
        draw_drag_play_and_see_the_three_views(me, tmp_path)
        eventually(lambda: me.read("[data-testid=cost-curve][data-status=current]"), "the curve")

        # Unless the first job is interrupted, it ends before the second is read, and has a reply.
        heavy, light = (json.dumps({"message": run(scene)}) for scene in (HEAVIEST, OPENING))
        me.script(f"""window.eval({json.dumps(INTERRUPT % (heavy, light))})""")
        first = eventually(lambda: me.script("return document.body.dataset.first"), "a reply")
        assert first == "replaced"
