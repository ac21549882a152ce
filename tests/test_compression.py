"""Static files go out compressed, to those who accept that."""

import asyncio
import gzip
from types import SimpleNamespace

import pytest
from starlette.responses import PlainTextResponse
from starlette.staticfiles import StaticFiles
from starlette.testclient import TestClient

from apdr.server import compression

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


@pytest.fixture
def site(tmp_path):
    """In front of a server of files, as in Streamlit."""
    (tmp_path / "main.js").write_text(SCRIPT)
    return compression.CompressedFiles(StaticFiles(directory=tmp_path), tmp_path, "")


def test_each_encoding_has_its_own_validator_and_every_answer_varies(site):
    tags = {name: get(site, "/main.js", name).headers["etag"] for name in ("gzip", "identity")}
    for accept in tags:
        for held, tag in tags.items():
            response = get(site, "/main.js", accept, **{"If-None-Match": tag})
            expected = (304, "") if held == accept else (200, SCRIPT)
            assert (response.status_code, response.text) == expected
            assert response.headers["etag"] == tags[accept]
            assert response.headers["vary"] == "Accept-Encoding"
    part = get(site, "/main.js", Range="bytes=0-4")
    assert (part.status_code, part.text, part.headers["vary"]) == (206, "const", "Accept-Encoding")


@pytest.mark.parametrize("held", ["W/{}", '"other", {}', "*"])
def test_a_validator_may_be_weak_or_one_of_several(app, held):
    response = get(app, **{"If-None-Match": held.format(get(app).headers["etag"])})
    assert (response.status_code, "immutable" in response.headers["cache-control"]) == (304, True)


def test_head_has_the_headers_of_get(app):
    head = TestClient(app).head("/base/static/js/main.js", headers={"Accept-Encoding": "gzip"})
    assert head.headers == get(app).headers


def test_the_validator_outlasts_a_restart_but_not_a_change(tmp_path, monkeypatch):
    def etag(text, now):
        (tmp_path / "main.js").write_text(text)
        monkeypatch.setattr(gzip, "time", SimpleNamespace(time=lambda: now))
        return compression._compress(tmp_path / "main.js").etag

    assert etag("one", 1000) == etag("one", 2000) != etag("two", 2000)


def test_a_file_that_has_gone_is_left_to_the_app(app, tmp_path):
    (tmp_path / "js" / "main.js").unlink()
    assert get(app).text == "the app"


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
