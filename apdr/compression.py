"""Serve Streamlit's scripts and styles compressed. Streamlit itself sends them as they are."""

import asyncio
import gzip
import re
from pathlib import Path

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css"}
_LEVEL = 9
_HEADERS = {
    "Content-Encoding": "gzip",
    "Vary": "Accept-Encoding",
    "Cache-Control": "public, immutable, max-age=31536000",  # each name holds the file's hash
    "X-Content-Type-Options": "nosniff",
}
_GZIP_ACCEPTED = re.compile(r"(^|,)\s*gzip\s*(;\s*q=(1|0?\.0*[1-9])[\d.]*\s*)?(,|$)", re.IGNORECASE)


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
        self._compressed: dict[Path, asyncio.Task[bytes]] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path = self._wanted_file(scope)
        if path is None:
            await self._app(scope, receive, send)
            return
        if path not in self._compressed:
            self._compressed[path] = asyncio.create_task(asyncio.to_thread(_compress, path))
        try:
            # Shielded, since other visitors wait for the same task.
            body = await asyncio.shield(self._compressed[path])
        except OSError:
            self._compressed.pop(path, None)
            await self._app(scope, receive, send)
            return
        await Response(body, 200, _HEADERS, _MEDIA_TYPES[path.suffix])(scope, receive, send)

    def _wanted_file(self, scope: Scope) -> Path | None:
        if scope["type"] != "http" or scope["method"] != "GET":
            return None
        headers = Headers(scope=scope)
        if "range" in headers or not _GZIP_ACCEPTED.search(headers.get("accept-encoding", "")):
            return None
        return self._files.get(scope["path"])


def _compress(path: Path) -> bytes:
    return gzip.compress(path.read_bytes(), _LEVEL)
