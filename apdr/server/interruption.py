"""Stop Python code from outside, wherever it is, so that it need not watch for that itself."""

import _thread
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from traceback import walk_stack
from types import FrameType

_POLL_SECONDS = 0.02


class Interrupted(BaseException):
    """Like KeyboardInterrupt, it passes through `except Exception`."""


def is_importing(frame: FrameType | None) -> bool:
    """Whether this frame is within an import."""
    return any("importlib" in each.f_code.co_filename for each, _ in walk_stack(frame))


@contextmanager
def interrupted_when(condition: Callable[[], bool]) -> Iterator[None]:
    """Raise `Interrupted` in the block soon after the condition holds. For the main thread only.

    An import is left to finish, since half a library would spoil the process for later work.
    """
    active, due, over = True, False, threading.Event()

    def watch() -> None:
        nonlocal due
        while not over.wait(_POLL_SECONDS) and active:
            if condition():
                due = True
                _thread.interrupt_main()

    def handle(number: int, frame: FrameType | None) -> None:
        nonlocal active
        if not due and callable(outer):
            outer(number, frame)
        elif due and active and not is_importing(frame):
            active = False
            raise Interrupted

    outer = signal.signal(signal.SIGINT, handle)
    watcher = threading.Thread(target=watch, daemon=True)
    try:
        watcher.start()
        yield
    finally:
        active = False
        over.set()
        watcher.join()
        signal.signal(signal.SIGINT, outer)
