"""Files to and from the browser, over the page's own WebSocket.

Streamlit's uploader writes large files to the disk, and is refused in a cross-site frame. Its
deferred downloads are dropped when any other visitor's script runs.

A file goes in pieces, each sent when the last is acknowledged. So its progress can be shown, the
page still answers meanwhile, and no message is too large for any `server.maxMessageSize`.
"""

import streamlit as st

_LARGEST_PIECE = 4_000_000


def piece_bytes() -> int:
    """The most that one piece holds. Half a message leaves room for base 64."""
    return min(_LARGEST_PIECE, st.get_option("server.maxMessageSize") * 10**6 // 2)
