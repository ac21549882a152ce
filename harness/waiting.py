"""Wait for a condition, and never for a fixed time."""

import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

_POLL_SECONDS = 0.03


def until(
    find: Callable[[], T | None],
    describe: Callable[[], str] = lambda: "the condition never held",
    *,
    timeout: float = 60,
    pause: Callable[[float], None] = time.sleep,
) -> T:
    """What `find` returns, once that is true. At the timeout it fails with `describe()`."""
    deadline = time.monotonic() + timeout
    while not (found := find()):
        assert time.monotonic() < deadline, describe()
        pause(_POLL_SECONDS)
    return found
