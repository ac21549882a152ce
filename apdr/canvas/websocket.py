"""The direct line: a WebSocket on which a canvas asks for runs with no rerun of its page.

It reaches the very board that the page has, so exports and the other pages are never behind.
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
from apdr.canvas.scene_state import Board
from apdr.canvas.scheduler import Answered, Desk, succeeded
from apdr.scene import limits

_POLICY_VIOLATION = 1008

_seats: WeakValueDictionary[str, "Seat"] = WeakValueDictionary()
_served = False


@dataclass(eq=False)
class Seat:
    """One canvas of one visitor. Its session keeps it, and only that page is told its token."""

    board: Board
    desk: Desk
    descent: bool = False
    preview: bool = False
    _token: str = field(default_factory=secrets.token_urlsafe)

    def __post_init__(self) -> None:
        _seats[self._token] = self

    @property
    def token(self) -> str | None:
        """None if there is no line. A preview has none, as its whole page follows the scene."""
        return self._token if _served and not self.preview else None

    def ask(self) -> tuple[Json, Future[Answered]]:
        """The reply to the board's last request, and its answer to come."""
        status, question = self.board.ask(descent=self.descent, preview=self.preview)
        return status, self.desk.ask(question)


def route() -> WebSocketRoute:
    """For the server to mount. It matches under any base path, and beside any page."""
    global _served
    _served = True
    return WebSocketRoute("/{base:path}apdr-line", _serve)


def _take(text: object) -> Seat | None:
    """Pass a message's request to its board. None if it is not from one of our canvases."""
    if isinstance(text, str) and len(text) <= limits.FILE_BYTES:
        with suppress(ValueError, RecursionError):
            match json.loads(text):
                case {"token": str(token), "request": request} if seat := _seats.get(token):
                    seat.board.receive(request)
                    return seat
    return None


async def _reply(socket: WebSocket, status: Json, future: Future[Answered]) -> None:
    """A run that fails gets no reply, and the canvas asks again by a rerun."""
    if not future.done():
        waiting = asyncio.wrap_future(future)
        waiting.add_done_callback(lambda ended: ended.cancelled() or ended.exception())
        await asyncio.wait([waiting])
    if succeeded(future):
        with suppress(WebSocketDisconnect, RuntimeError):
            reply = status | {"answer": future.result().answer}
            await socket.send_text(json.dumps(reply, allow_nan=False))


async def _serve(socket: WebSocket) -> None:
    origin, host = (socket.headers.get(name, "").lower() for name in ("origin", "host"))
    if origin not in (f"http://{host}", f"https://{host}"):
        return await socket.close(_POLICY_VIOLATION)
    await socket.accept()
    replying: asyncio.Task[None] | None = None
    try:
        while (message := await socket.receive())["type"] == "websocket.receive":
            if (seat := _take(message.get("text"))) is None:
                return await socket.close(_POLICY_VIOLATION)
            if replying is not None:
                replying.cancel()
            replying = asyncio.create_task(_reply(socket, *seat.ask()))
            await asyncio.sleep(0)  # the reply's turn, and every other visitor's
    finally:
        if replying is not None:
            replying.cancel()
