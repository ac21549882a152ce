"""Visitors that speak Streamlit's protocol and the direct socket's, but draw nothing."""

import asyncio
import json
import random
import time
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Origin

from apdr.content.examples import FIRST
from apdr.scene import limits
from apdr.scene.model import Scene
from harness.server import Server

PERIOD = 2.0


class Tab:
    """One open page."""

    def __init__(self, socket: ClientConnection, name: str) -> None:
        self._socket, self._name, self._count = socket, name, 0
        self._random = random.Random(name)
        self._page = self._canvas = self._fragment = ""
        self._values: dict[str, Any] = {}  # a component sends all of its values each time
        self.token: str | None = None
        self.direct_socket: ClientConnection | None = None

    async def rerun(self, **state: Any) -> list[Any]:
        """Ask for a run, and gather its elements until it ends."""
        request = BackMsg(rerun_script=ClientState(page_script_hash=self._page, **state))
        await self._socket.send(request.SerializeToString())
        elements: list[Any] = []
        while True:
            # Not asyncio.wait_for, which on Python 3.11 can lose a cancellation.
            async with asyncio.timeout(2 * limits.STUDY_SECONDS):
                data = await self._socket.recv(decode=False)
            message = ForwardMsg.FromString(data)
            if message.HasField("script_finished"):
                return elements
            if message.HasField("navigation"):
                self._page = message.navigation.page_script_hash
            element = message.delta.new_element
            assert not element.HasField("exception"), element.exception.message
            if "-canvas-playground" in element.bidi_component.id:
                self._canvas, self._fragment = element.bidi_component.id, message.delta.fragment_id
                self.reply = json.loads(element.bidi_component.bytes)
                config = self.reply["config"]
                # A benchmark's other server may be an earlier release, which says this differently.
                self.token = (
                    config["token"] if config.get("hasSocket") else config.get("socketToken")
                )
            elements.append(element)

    async def post(self, message: dict[str, Any]) -> dict[str, Any]:
        """The reply. By a rerun, that about a part may only say that it is pending."""
        ((key, content),) = message.items()
        if self.direct_socket is not None:
            async with asyncio.timeout(limits.STUDY_SECONDS):
                await self.direct_socket.send(json.dumps({"token": self.token} | message))
                while True:  # past the replies to any parts that were given up
                    reply = dict(json.loads(await self.direct_socket.recv()))
                    part = reply if "report" in reply else next(iter(reply.values()))
                    if part.get("id") == content.get("id"):
                        return reply
        self._count += 1  # Streamlit passes a value on only if it has changed
        self._values[content.get("kind", key)] = content | {"post": self._count}
        widget = {"id": self._canvas, "json_value": json.dumps(self._values)}
        await self.rerun(widget_states={"widgets": [widget]}, fragment_id=self._fragment)
        if key == "request":
            return dict(self.reply)
        if "studies" in self.reply:  # an earlier release
            return {key: self.reply["studies"][0]}
        return dict(self.reply["parts"][0])

    async def change(self, scene: Scene = FIRST, **more: Any) -> float:
        """Move the start, and check that the reply is to that scene. Returns the seconds taken."""
        self._count += 1
        start = [place + self._random.uniform(-1, 1) for place in scene.start]
        fields = scene.but(title=self._name, start=start).model_dump(mode="json")
        request = {"seq": str(self._count), "revision": 0, "scene": fields} | more
        began = time.perf_counter()
        self.reply = await self.post({"request": request})
        seconds, reply = time.perf_counter() - began, self.reply
        assert (reply["seq"], reply["scene"], reply["error"]) == (request["seq"], fields, None)
        return seconds

    async def ask_for_curve(self, offset: int) -> dict[str, Any]:
        """The reply about a part of the cost curve of the sets on show."""
        self._count += 1
        scene = self.reply["scene"] | {"title": "", "start": [0, 0]}
        request = {"id": str(self._count), "kind": "curve", "scene": scene, "offset": offset}
        reply = (await self.post({"study": request}))["study"]
        assert reply["id"] == request["id"]
        assert reply["status"] != "failed"
        return dict(reply)

    async def keep_changing(self, seconds: float) -> list[float]:
        """A change in each period, at a random moment of it."""
        began, taken = time.monotonic(), []
        for i in range(int(seconds / PERIOD)):
            await asyncio.sleep(began + (i + self._random.random()) * PERIOD - time.monotonic())
            taken.append(await self.change())
        return taken


@asynccontextmanager
async def tab(server: Server, name: str, **state: Any) -> AsyncIterator[tuple[Tab, list[Any]]]:
    """A visitor, on the direct socket if there is one, and the elements of their first page."""
    async with AsyncExitStack() as stack:

        async def socket(path: str) -> ClientConnection:
            address, origin = server.url.replace("http", "ws") + path, Origin(server.url[:-1])
            return await stack.enter_async_context(
                connect(address, origin=origin, max_size=None, proxy=None, compression=None)
            )

        opened = Tab(await socket("_stcore/stream"), name)
        elements = await opened.rerun(**state)
        if opened.token:
            opened.direct_socket = await socket("apdr-line")
        yield opened, elements
