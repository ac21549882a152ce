"""What lets a server run unattended: it frees the memory of visitors who have left."""

from contextlib import suppress
from functools import cache
from typing import Any

import streamlit as st
from streamlit.runtime import Runtime

from apdr.server import process

_SWEEPS_PER_TIMEOUT = 4


class _Sweeper:
    """Streamlit drops a disconnected session only when it next looks at the list of them.

    This runs on Streamlit's event loop, which owns that list.
    """

    def __init__(self, runtime: Any) -> None:
        self._list_sessions = runtime._session_mgr.list_sessions  # noqa: SLF001
        self.loop = runtime._get_async_objs().eventloop  # noqa: SLF001
        self._period = max(st.get_option("server.disconnectedSessionTTL"), 1) / _SWEEPS_PER_TIMEOUT
        self._sessions: set[Any] = set()

    def sweep(self) -> None:
        self.loop.call_later(self._period, self.sweep)
        alive = {info.session for info in self._list_sessions()}
        ended, self._sessions = self._sessions - alive, alive
        if ended:
            while ended:
                _empty(ended.pop().session_state)
            process.release_memory()


def _empty(state: Any) -> None:
    """Streamlit keeps the last session that it served, and with it its widgets' callbacks."""
    state.clear()
    with suppress(AttributeError):
        state._new_widget_state.widget_metadata.clear()  # noqa: SLF001


@cache
def start() -> None:
    """Every page calls this, and the first call does the work."""
    process.raise_open_file_limit()
    process.limit_idle_memory()
    process.release_memory()
    # Without its private parts, Streamlit still drops those sessions when the next visitor comes.
    with suppress(AttributeError):
        sweeper = _Sweeper(Runtime.instance())
        sweeper.loop.call_soon_threadsafe(sweeper.sweep)
