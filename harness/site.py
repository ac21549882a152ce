"""A built site, served as a plain file server would: no compression, and no special headers."""

import functools
import http.server
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, Self
from urllib.parse import urlsplit

from playwright.sync_api import Page, expect

SUB_PATH = "/course/apdr/"
_START_MS = 120_000


class FileServer:
    """It serves a folder under `SUB_PATH`, on loopback, as a context manager."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.asked: list[str] = []
        self.sent: list[tuple[str, int]] = []  # each body's path and length
        # It is called with each path before that is served. It may wait, or give a status to send.
        self.before: Callable[[str], int | None] = lambda _: None
        self._server = http.server.ThreadingHTTPServer(
            ("127.0.0.1", 0), functools.partial(_Handler, self)
        )
        self.url = f"http://127.0.0.1:{self._server.server_port}{SUB_PATH}"

    def __enter__(self) -> Self:
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *error: object) -> None:
        self._server.shutdown()
        self._server.server_close()


class _Handler(http.server.SimpleHTTPRequestHandler):
    def __init__(self, site: FileServer, *arguments: Any) -> None:
        self._site = site
        try:
            super().__init__(*arguments, directory=str(site.folder))
        except ConnectionError:
            return  # the browser has left

    def do_GET(self) -> None:
        path = urlsplit(self.path).path
        self._site.asked.append(path)
        if not f"{path}/".startswith(SUB_PATH):
            self.send_error(404)
        elif status := self._site.before(path):
            self.send_error(status)
        else:
            super().do_GET()

    def translate_path(self, path: str) -> str:
        return super().translate_path(path.removeprefix(SUB_PATH.rstrip("/")))

    def copyfile(self, source: Any, outputfile: Any) -> None:
        contents = source.read()
        self._site.sent.append((urlsplit(self.path).path, len(contents)))
        outputfile.write(contents)

    def log_message(self, format: str, *args: Any) -> None:
        pass


def engine_is(page: Page, state: str) -> None:
    """Wait until the site's Python is "loading", "ready" or "failed"."""
    expect(page.get_by_test_id("engine")).to_have_attribute("data-state", state, timeout=_START_MS)


def helper_is_ready(page: Page) -> None:
    """Wait for the second worker too."""
    page.wait_for_function("globalThis.apdrEngine?.hasHelper()", timeout=_START_MS)
