"""Run a coroutine beside a test. It needs a thread, since Playwright has the test's event loop."""

import asyncio
import threading
from collections.abc import Coroutine, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

T = TypeVar("T")


@contextmanager
def in_background(
    coroutine: Coroutine[Any, Any, T], timeout: float = 60
) -> Iterator[asyncio.Task[T]]:
    """The block's end cancels the task, and fails if that has failed or does not end in time."""
    loop = asyncio.new_event_loop()
    task = loop.create_task(coroutine)
    thread = threading.Thread(
        target=loop.run_until_complete, args=(asyncio.wait([task]),), daemon=True
    )
    thread.start()
    try:
        yield task
    finally:
        loop.call_soon_threadsafe(task.cancel)
        thread.join(timeout)
        assert not thread.is_alive(), f"{task} was cancelled, but did not end in {timeout} s"
        loop.close()
        if not task.cancelled():
            task.result()
