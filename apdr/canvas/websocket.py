"""The direct socket: a WebSocket on which a canvas asks for runs with no rerun of its page.

It reaches the very scene state that the page has, so exports and the other pages are never behind.
"""

import asyncio
import json
import secrets
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, field
from weakref import WeakValueDictionary

from starlette.routing import WebSocketRoute
from starlette.websockets import WebSocket, WebSocketDisconnect

from apdr.canvas.report import Json
from apdr.canvas.scene_state import SceneState
from apdr.canvas.scheduler import CountedReport, RunScheduler, succeeded
from apdr.scene import limits

_POLICY_VIOLATION = 1008

_endpoints: WeakValueDictionary[str, "Endpoint"] = WeakValueDictionary()
_mounted = False


@dataclass(eq=False)
class Endpoint:
    """One canvas of one visitor. Its session keeps it, and only that page is told its token."""

    state: SceneState
    scheduler: RunScheduler
    descent: bool = False
    preview: bool = False
    _token: str = field(default_factory=secrets.token_urlsafe)

    def __post_init__(self) -> None:
        _endpoints[self._token] = self

    @property
    def token(self) -> str | None:
        """None if there is no socket. A preview has none, as its whole page follows the scene."""
        return self._token if _mounted and not self.preview else None

    def ask(self) -> tuple[Json, Future[CountedReport]]:
        """The reply to the scene state's last request, and its report to come."""
        status, query = self.state.ask(descent=self.descent, preview=self.preview)
        return status, self.scheduler.ask(query)


def route() -> WebSocketRoute:
    """For the server to mount. It matches under any base path, and beside any page."""
    global _mounted
    _mounted = True
    return WebSocketRoute("/{base:path}apdr-line", _serve)


def _take(text: object) -> Endpoint | None:
    """Pass a message's request to its scene state. None if it is not from one of our canvases."""
    if isinstance(text, str) and len(text) <= limits.FILE_BYTES:
        with suppress(ValueError, RecursionError):
            match json.loads(text):
                case {"token": str(token), "request": request} if endpoint := _endpoints.get(token):
                    endpoint.state.receive(request)
                    return endpoint
    return None


async def _reply(socket: WebSocket, status: Json, future: Future[CountedReport]) -> None:
    """A run that fails gets no reply, and the canvas asks again by a rerun."""
    if not future.done():
        waiting = asyncio.wrap_future(future)
        waiting.add_done_callback(lambda ended: ended.cancelled() or ended.exception())
        await asyncio.wait([waiting])
    if succeeded(future):
        with suppress(WebSocketDisconnect, RuntimeError):
            reply = status | {"report": future.result().report}
            await socket.send_text(json.dumps(reply, allow_nan=False))


async def _serve(socket: WebSocket) -> None:
    origin, host = (socket.headers.get(name, "").lower() for name in ("origin", "host"))
    if origin not in (f"http://{host}", f"https://{host}"):
        return await socket.close(_POLICY_VIOLATION)
    await socket.accept()
    replying: asyncio.Task[None] | None = None
    try:
        while (message := await socket.receive())["type"] == "websocket.receive":
            if (endpoint := _take(message.get("text"))) is None:
                return await socket.close(_POLICY_VIOLATION)
            if replying is not None:
                replying.cancel()
            replying = asyncio.create_task(_reply(socket, *endpoint.ask()))
            await asyncio.sleep(0)  # the reply's turn, and every other visitor's
    finally:
        if replying is not None:
            replying.cancel()
