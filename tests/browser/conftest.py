import functools
import http.server
import os
import threading
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from harness import chromium
from harness.server import ROUTES, Server
from harness.visitor import Visitor

expect.set_options(timeout=20_000)


def pytest_collection_modifyitems(items):
    """A shared machine can starve a browser. There, a test has two more tries, which are listed."""
    for item in items if os.environ.get("CI") else ():
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.flaky(reruns=2))


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        launched = chromium.launch(playwright, light=True)
        yield launched
        launched.close()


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


@pytest.fixture
def visit(browser, server):
    """Opens pages. The test fails if one has a script error, a traceback or asks another host."""
    contexts, faults = [], []

    def watch(request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname not in (
            "127.0.0.1",
            "localhost",
        ):
            faults.append(f"asked for {request.url}")

    def open_page(path="", *, size=(1366, 768), url=server.url, prepare=None, **options):
        viewport = {"width": size[0], "height": size[1]}
        context = browser.new_context(
            **({"viewport": viewport, "reduced_motion": "reduce"} | options)
        )
        contexts.append(context)
        context.on("request", watch)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda note: "NaN" in note.text and faults.append(note.text))
        if prepare is not None:
            prepare(page)
        page.goto(url + path)
        return Visitor(page)

    yield open_page
    for context in contexts:
        for page in context.pages:
            faults += page.get_by_test_id("stException").all_inner_texts()
        context.close()
    assert not faults
