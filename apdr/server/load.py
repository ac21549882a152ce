"""How much of the server's one interpreter other visitors are using."""

import threading
import time
from collections import deque
from collections.abc import Hashable
from typing import NamedTuple

_SECONDS = 3  # over which it is measured


class _Run(NamedTuple):
    clock: float
    processor_seconds: float
    visitor: Hashable


class Load:
    """The process's use of the processor, shared out by the runs that each visitor has asked for.

    A visitor's own share does not count against them: one long drag keeps a server busy too.
    """

    def __init__(self) -> None:
        self._runs: deque[_Run] = deque()
        self._lock = threading.Lock()

    def note_run(self, visitor: Hashable) -> None:
        """The visitor has asked for a run."""
        with self._lock:
            self._forget_old_runs()
            self._runs.append(_Run(time.monotonic(), time.process_time(), visitor))

    def of_others(self, visitor: Hashable) -> float:
        """As a share of one core."""
        with self._lock:
            self._forget_old_runs()
            if not self._runs:
                return 0
            used = time.process_time() - self._runs[0].processor_seconds
            others = sum(run.visitor != visitor for run in self._runs)
            return used / _SECONDS * others / len(self._runs)

    def _forget_old_runs(self) -> None:
        now = time.monotonic()
        while self._runs and now - self._runs[0].clock > _SECONDS:
            self._runs.popleft()
