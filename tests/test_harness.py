"""The harness's own waits end, and its failures are seen."""

import asyncio
import threading
from types import SimpleNamespace

import pytest
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from harness.background import in_background
from harness.protocol import Tab
from harness.waiting import until

FINISHED = ForwardMsg(script_finished=ForwardMsg.FINISHED_SUCCESSFULLY).SerializeToString()


@pytest.mark.parametrize("route", ["reruns", "socket"])
def test_a_cancellation_that_arrives_with_a_reply_is_not_lost(route):
    """Python 3.11's asyncio.wait_for returns the reply, and forgets the cancellation."""

    async def visit():
        receiving, reply = asyncio.Event(), asyncio.Future()

        async def recv(**_):
            receiving.set()
            return await reply

        socket = SimpleNamespace(send=lambda _: asyncio.sleep(0), recv=recv)
        visitor = Tab(socket, "visitor")
        visitor.direct_socket = socket
        asking = visitor.rerun() if route == "reruns" else visitor.post({"request": {}})
        task = asyncio.create_task(asking)
        await receiving.wait()
        reply.set_result(FINISHED if route == "reruns" else "{}")
        task.cancel()
        await task

    with in_background(visit()) as visiting:
        until(visiting.done)
    assert visiting.cancelled()


def test_a_background_task_is_cancelled_when_its_block_ends():
    with in_background(asyncio.Event().wait()) as task:
        pass
    assert task.cancelled()


def test_a_background_task_that_fails_fails_its_block():
    async def fail():
        raise ConnectionError("the server has gone")

    with pytest.raises(ConnectionError, match="has gone"), in_background(fail()) as task:
        until(task.done)


def test_a_background_task_that_will_not_end_fails_its_block():
    begun, released = threading.Event(), threading.Event()

    async def stubborn():
        begun.set()
        released.wait(60)

    with (
        pytest.raises(AssertionError, match=r"stubborn.* was cancelled, but did not end"),
        in_background(stubborn(), timeout=0),
    ):
        assert begun.wait(60)
    released.set()
