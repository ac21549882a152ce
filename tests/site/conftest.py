"""One build of the site, and pages of it in Chromium. For `make test-site`, since it needs npm."""

import subprocess
import sys
import threading
from contextlib import ExitStack
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from harness import chromium
from harness.site import FileServer, helper_is_ready
from harness.visitor import Visitor

expect.set_options(timeout=45_000)


@pytest.fixture(scope="package")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    done = subprocess.run(
        [sys.executable, "-m", "apdr", "site", folder], capture_output=True, text=True, timeout=280
    )
    assert done.returncode == 0, done.stderr
    assert "more slowly" not in done.stderr
    return Path(folder)


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        launched = chromium.launch(playwright, light=True)
        yield launched
        launched.close()


class Visits(ExitStack):
    """Opens pages. At its end it fails if one had a script error or asked another host."""

    def __init__(self, browser, folder):
        super().__init__()
        self._browser, self._faults = browser, []
        self.callback(self._check)
        self.server = self.enter_context(FileServer(folder))

    def __call__(self, path="Playground/", *, size=(1366, 768), reduced_motion="reduce", **options):
        viewport = {"width": size[0], "height": size[1]}
        context = self.enter_context(
            self._browser.new_context(viewport=viewport, reduced_motion=reduced_motion, **options)
        )
        context.on("request", self._check_request)
        page = context.new_page()
        page.on("pageerror", lambda error: self._faults.append(error))
        page.on("console", lambda said: "Traceback" in said.text and self._faults.append(said.text))
        me = Visitor(page)
        page.goto(self.server.url + path)
        return me

    def hold_python(self):
        """Python's files are not served until the function that this returns is called."""
        released = threading.Event()

        def wait(path):
            if path.endswith(".bin"):
                released.wait(280)

        self.server.before = wait
        self.callback(released.set)
        return released.set

    def _check_request(self, request):
        if request.url.startswith("http") and not request.url.startswith(self.server.url):
            self._faults.append(f"asked for {request.url}")

    def _check(self):
        assert not self._faults


@pytest.fixture
def visit(browser, site):
    with Visits(browser, site) as visits:
        yield visits


@pytest.fixture(scope="package")
def running(browser, site):
    """A visitor whose Python has started, for every test that need not see it start."""
    with Visits(browser, site) as visits:
        me = visits("Playground/", permissions=["clipboard-read", "clipboard-write"])
        helper_is_ready(me.page)
        yield me
