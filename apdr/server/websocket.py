"""The direct socket: a WebSocket on which a canvas asks for runs with no rerun of its page.

It reaches the very scene state that the page has, so exports and the other pages are never behind.
"""

import asyncio
import json
import secrets
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakValueDictionary

from starlette.routing import WebSocketRoute
from starlette.websockets import WebSocket, WebSocketDisconnect

from apdr.scene import limits
from apdr.server.scheduler import CountedReport, RunScheduler, succeeded
from apdr.server.study_scheduler import StudyScheduler, is_crowded
from apdr.session.report import Json
from apdr.session.scene_state import SceneState
from apdr.session.study_requests import reply_to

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
    studies: StudyScheduler = field(default_factory=StudyScheduler)
    _token: str = field(default_factory=secrets.token_urlsafe)

    def __post_init__(self) -> None:
        _endpoints[self._token] = self

    @property
    def token(self) -> str | None:
        """None if there is no socket. A preview has none, as its whole page follows the scene."""
        return self._token if _mounted and not self.preview else None

    def receive(self, request: object) -> None:
        """Take a request for a run."""
        self.studies.note_run()
        self.state.receive(request)

    def ask(self) -> tuple[Json, Future[CountedReport]]:
        """The reply to the scene state's last request, and its report to come."""
        status, query = self.state.ask(descent=self.descent, preview=self.preview)
        crowded = is_crowded()
        return status | {"crowded": crowded}, self.scheduler.ask(query, crowded=crowded)


def route() -> WebSocketRoute:
    """For the server to mount. It matches under any base path, and beside any page."""
    global _mounted
    _mounted = True
    return WebSocketRoute("/{base:path}apdr-line", _serve)


def _read(text: object) -> tuple[Endpoint, Json] | None:
    """A message and its canvas. None if it is not from one of ours."""
    if isinstance(text, str) and len(text) <= limits.FILE_BYTES:
        with suppress(ValueError, RecursionError):
            match message := json.loads(text):
                case {"token": str(token)} if endpoint := _endpoints.get(token):
                    return endpoint, message
    return None


async def _until_done(future: Future[Any]) -> None:
    if not future.done():
        waiting = asyncio.wrap_future(future)
        waiting.add_done_callback(lambda ended: ended.cancelled() or ended.exception())
        await asyncio.wait([waiting])


async def _send(socket: WebSocket, message: Json) -> None:
    with suppress(WebSocketDisconnect, RuntimeError):
        await socket.send_text(json.dumps(message, allow_nan=False))


async def _send_run(socket: WebSocket, status: Json, future: Future[CountedReport]) -> None:
    """A run that fails gets no reply, and the canvas asks again by a rerun."""
    await _until_done(future)
    if succeeded(future):
        await _send(socket, status | {"report": future.result().report})


async def _send_study(socket: WebSocket, request: object, future: Future[Json] | None) -> None:
    if future is not None:
        await _until_done(future)
    await _send(socket, {"study": reply_to(request, future)})


async def _serve(socket: WebSocket) -> None:
    origin, host = (socket.headers.get(name, "").lower() for name in ("origin", "host"))
    if origin not in (f"http://{host}", f"https://{host}"):
        return await socket.close(_POLICY_VIOLATION)
    await socket.accept()
    replies: dict[str, asyncio.Task[None]] = {}  # the latest for the run, the curve and the map
    try:
        while (frame := await socket.receive())["type"] == "websocket.receive":
            match _read(frame.get("text")):
                case endpoint, {"request": request}:
                    endpoint.receive(request)
                    kind, reply = "run", _send_run(socket, *endpoint.ask())
                case endpoint, {"study": {"kind": "curve" | "map" as kind} as request}:
                    reply = _send_study(socket, request, endpoint.studies.ask(request))
                case _:
                    return await socket.close(_POLICY_VIOLATION)
            if kind in replies:
                replies[kind].cancel()
            replies[kind] = asyncio.create_task(reply)
            await asyncio.sleep(0)  # the reply's turn, and every other visitor's
    finally:
        for task in replies.values():
            task.cancel()
