"""Serve Streamlit's scripts and styles compressed. Streamlit itself sends them as they are."""

import asyncio
import gzip
import hashlib
import re
from pathlib import Path
from typing import NamedTuple

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css"}
_LEVEL = 9
_HEADERS = {
    "Vary": "Accept-Encoding",
    "Cache-Control": "public, immutable, max-age=31536000",  # each name holds the file's hash
    "X-Content-Type-Options": "nosniff",
}
_GZIP_ACCEPTED = re.compile(r"(^|,)\s*gzip\s*(;\s*q=(1|0?\.0*[1-9])[\d.]*\s*)?(,|$)", re.IGNORECASE)


class _Compressed(NamedTuple):
    body: bytes
    etag: str  # of the body, so never that of the uncompressed file


class CompressedFiles:
    """ASGI middleware. Each file is compressed when it is first asked for, and kept in memory.

    `prefix` is the address of `folder`. Any other request goes to the app.
    """

    def __init__(self, app: ASGIApp, folder: Path, prefix: str) -> None:
        self._app = app
        self._files = {
            f"{prefix}/{path.relative_to(folder).as_posix()}": path
            for path in folder.rglob("*")
            if path.suffix in _MEDIA_TYPES
        }
        self._compressed: dict[Path, asyncio.Task[_Compressed]] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path = self._files.get(scope["path"]) if scope["type"] == "http" else None
        if path is None:
            await self._app(scope, receive, send)
            return
        request = Headers(scope=scope)
        file = await self._compressed_file(path) if _wants_gzip(scope["method"], request) else None
        if file is None:
            await self._app(scope, receive, _adding_vary(send))
            return
        headers = _HEADERS | {"ETag": file.etag}
        if _is_cached(request, file.etag):
            response = Response(None, 304, headers)
        else:
            headers["Content-Encoding"] = "gzip"
            response = Response(file.body, 200, headers, _MEDIA_TYPES[path.suffix])
        await response(scope, receive, send)

    async def _compressed_file(self, path: Path) -> _Compressed | None:
        if path not in self._compressed:
            self._compressed[path] = asyncio.create_task(asyncio.to_thread(_compress, path))
        try:
            # Shielded, since other visitors wait for the same task.
            return await asyncio.shield(self._compressed[path])
        except OSError:
            self._compressed.pop(path, None)
            return None


def _wants_gzip(method: str, request: Headers) -> bool:
    if method not in ("GET", "HEAD") or "range" in request:
        return False
    return _GZIP_ACCEPTED.search(",".join(request.getlist("accept-encoding"))) is not None


def _is_cached(request: Headers, etag: str) -> bool:
    tags = ",".join(request.getlist("if-none-match")).split(",")
    return any(tag.strip().removeprefix("W/") in (etag, "*") for tag in tags)


def _adding_vary(send: Send) -> Send:
    """Or else a shared cache would give the uncompressed file to everyone."""

    async def send_with_vary(message: Message) -> None:
        if message["type"] == "http.response.start":
            MutableHeaders(scope=message).add_vary_header("Accept-Encoding")
        await send(message)

    return send_with_vary


def _compress(path: Path) -> _Compressed:
    body = gzip.compress(path.read_bytes(), _LEVEL, mtime=0)  # the same after a restart
    return _Compressed(body, f'"{hashlib.sha256(body).hexdigest()[:32]}"')
