"""Static files go out compressed, to those who accept that."""

import asyncio
import gzip

import pytest
from starlette.responses import PlainTextResponse
from starlette.testclient import TestClient

from apdr import compression

SCRIPT = "const answer = 42;\n" * 1000


@pytest.fixture
def app(tmp_path):
    (tmp_path / "js").mkdir()
    (tmp_path / "js" / "main.js").write_text(SCRIPT)
    (tmp_path / "font.woff2").write_text("compressed already")
    return compression.CompressedFiles(PlainTextResponse("the app"), tmp_path, "/base/static")


def get(app, path="/base/static/js/main.js", accept="gzip", **headers):
    return TestClient(app).get(path, headers={"Accept-Encoding": accept} | headers)


@pytest.mark.parametrize("accept", ["gzip", "br, GZIP, zstd", "deflate, gzip;q=0.5", "gzip; q=1.0"])
def test_a_script_is_compressed_and_may_be_cached(app, accept):
    response = get(app, accept=accept)
    assert response.text == SCRIPT
    assert int(response.headers["content-length"]) < len(SCRIPT) / 10
    assert response.headers["content-type"].startswith("text/javascript")
    assert "immutable" in response.headers["cache-control"]


@pytest.mark.parametrize(
    "request_",
    [
        {"accept": "identity"},
        {"accept": "br, gzip;q=0"},
        {"accept": "gzip;q=0.0"},
        {"Range": "bytes=0-9"},
        {"path": "/base/static/font.woff2"},
        {"path": "/base/static/js/missing.js"},
        {"path": "/static/js/main.js"},
    ],
    ids=str,
)
def test_anything_else_goes_to_the_app(app, request_):
    assert get(app, **request_).text == "the app"


def test_a_crowd_has_a_file_compressed_once(app, monkeypatch):
    reads, bodies = [], []
    compress = compression._compress
    monkeypatch.setattr(compression, "_compress", lambda path: reads.append(path) or compress(path))
    scope = {"type": "http", "method": "GET", "path": "/base/static/js/main.js"}
    scope["headers"] = [(b"accept-encoding", b"gzip")]

    async def send(message):
        if "body" in message:
            bodies.append(gzip.decompress(message["body"]).decode())

    async def crowd():
        await asyncio.gather(*(app(scope, None, send) for _ in range(100)))

    asyncio.run(crowd())
    assert (len(reads), bodies) == (1, [SCRIPT] * 100)
