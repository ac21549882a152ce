"""The direct socket: a WebSocket on which a canvas reaches its session with no rerun."""

import asyncio
import json
from concurrent.futures import Future
from contextlib import suppress

from starlette.routing import WebSocketRoute
from starlette.websockets import WebSocket, WebSocketDisconnect

from apdr.server.shared import SESSIONS
from apdr.session.jobs import succeeded
from apdr.session.report import Json
from apdr.session.session import MESSAGE_BYTES, UnknownMessage

_POLICY_VIOLATION = 1008

is_mounted = False


def route() -> WebSocketRoute:
    """For the server to mount. It matches under any base path, and beside any page."""
    global is_mounted
    is_mounted = True
    return WebSocketRoute("/{base:path}apdr-line", _serve)


def _handle(text: object) -> Future[Json]:
    message = None
    if isinstance(text, str) and len(text) <= MESSAGE_BYTES:
        with suppress(ValueError, RecursionError):
            message = json.loads(text)
    match message:
        case {"token": str(token)} if session := SESSIONS.get(token):
            return session.handle(message)
    raise UnknownMessage


async def _send(socket: WebSocket, reply: Future[Json]) -> None:
    """A run that fails gets no reply, and the canvas asks again by a rerun."""
    with suppress(WebSocketDisconnect, RuntimeError):
        message = reply.result() if succeeded(reply) else await asyncio.wrap_future(reply)
        await socket.send_text(json.dumps(message, allow_nan=False))


async def _serve(socket: WebSocket) -> None:
    origin, host = (socket.headers.get(name, "").lower() for name in ("origin", "host"))
    if origin not in (f"http://{host}", f"https://{host}"):
        return await socket.close(_POLICY_VIOLATION)
    await socket.accept()
    sending: set[asyncio.Task[None]] = set()
    try:
        while (frame := await socket.receive())["type"] == "websocket.receive":
            task = asyncio.create_task(_send(socket, _handle(frame.get("text"))))
            sending.add(task)
            task.add_done_callback(sending.discard)
            await asyncio.sleep(0)  # the reply's turn, and every other visitor's
    except UnknownMessage:
        await socket.close(_POLICY_VIOLATION)
    finally:
        for task in sending:
            task.cancel()
