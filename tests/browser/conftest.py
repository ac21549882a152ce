import functools
import http.server
import threading
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

import apdr.canvas
from harness import chromium
from harness.server import ROUTES, Server
from tests.browser.tabs import Tabs

expect.set_options(timeout=20_000)


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        launched = chromium.launch(playwright, light=True)
        yield launched
        launched.close()


@pytest.fixture(scope="package")
def blank_page(browser):
    """Loads an empty document, always in one tab, whose clock is stopped. It needs no server, and
    can import the canvas's modules from /modules/.
    """

    def serve(route):
        path = urlsplit(route.request.url).path
        if path.startswith("/modules/"):
            route.fulfill(path=Path(apdr.canvas.__file__).parent / path.removeprefix("/modules/"))
        else:
            route.fulfill(content_type="text/html", body="<!doctype html><body>")

    def load(path=""):
        page.goto("about:blank")  # so that the history API lists only what comes next
        page.goto(f"http://localhost/{path}")
        return page

    page = browser.new_page()
    page.route("**/*", serve)
    page.clock.install(time=0)
    page.clock.pause_at(3600)
    yield load
    page.close()


@pytest.fixture(scope="package")
def server():
    with Server() as running:
        yield running


@pytest.fixture(scope="package")
def rerun_server():
    with Server(ROUTES["reruns"]) as running:
        yield running


@pytest.fixture(params=ROUTES)
def either(request):
    """The server with the direct socket, and then the one without."""
    return request.getfixturevalue("server" if request.param == "socket" else "rerun_server")


@pytest.fixture
def course_site(tmp_path):
    """Serves `tmp_path`, by a name that makes it another site than the app."""
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as site:
        threading.Thread(target=site.serve_forever, daemon=True).start()
        yield f"http://localhost:{site.server_port}/"
        site.shutdown()


@pytest.fixture(scope="package")
def tabs(browser, server):
    return Tabs(browser, blank_url=server.url + "_stcore/health")


@pytest.fixture
def visit(tabs, server):
    """Opens pages. The test fails if one has a script error, a traceback or asks another host.

    `prepare` is called with the page before it loads, and gets a tab that no other test uses.
    """
    taken = []

    def open_page(
        path="",
        *,
        url=server.url,
        size=(1366, 768),
        color_scheme="light",
        reduced_motion="reduce",
        prepare=None,
        **options,
    ):
        taken.append(tab := tabs.take(options, reuse=prepare is None and "offline" not in options))
        tab.page.set_viewport_size({"width": size[0], "height": size[1]})
        tab.page.emulate_media(color_scheme=color_scheme, reduced_motion=reduced_motion)
        if prepare is not None:
            prepare(tab.page)
        tab.page.goto(url + path)
        return tab.visitor

    yield open_page
    try:
        faults = [fault for tab in taken for fault in tab.take_faults()]
        while taken:
            tabs.give_back(taken[0])
            del taken[0]
    finally:
        for tab in taken:  # one is stuck, and its script would run through every later test
            tab.context.close()
    assert not faults
