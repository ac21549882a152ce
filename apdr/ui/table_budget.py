"""One limit on the memory of all visitors' tables together."""

import os
import threading
from weakref import WeakSet

import streamlit as st

VARIABLE = "APDR_TABLE_MEGABYTES"
DEFAULT_MEGABYTES = 200
BUSY = "The server is busy with other visitors’ tables. Try again in a few minutes."


class Claim:
    """One visitor's share. It ends with their session."""

    def __init__(self) -> None:
        self.bytes = 0


_claims = WeakSet[Claim]()
_lock = threading.Lock()


def claim(size: int) -> str | None:
    """Set this visitor's share to `size` bytes. Returns why not, if that would pass the budget."""
    own = st.session_state.setdefault("table_claim", Claim())
    megabytes = os.environ.get(VARIABLE, str(DEFAULT_MEGABYTES)).strip()
    if not megabytes.isdecimal():
        return f"This server’s {VARIABLE} is not a whole number of megabytes."
    budget = int(megabytes) * 10**6
    if size > budget:
        return f"It needs {size / 1e6:.1f} MB of memory, and this server allows {megabytes} MB."
    with _lock:
        others = sum(each.bytes for each in _claims if each is not own)
        if size > own.bytes and others + size > budget:
            return BUSY
        own.bytes = size
        _claims.add(own)
    return None
