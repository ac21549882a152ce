"""Take a file from the visitor. It stays in memory, in their session alone."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import streamlit as st
from pydantic import Base64Bytes, BaseModel, NonNegativeInt, ValidationError

from apdr.ui.files import piece_bytes
from apdr.ui.modules import encoded, source

_JS, _CSS = source("files/opening.js"), source("files/opening.css")
_HTML = """<label><span></span><input type="file"></label>
<progress hidden aria-label="Sent so far"></progress>"""
_NAME_CHARACTERS = 200

Admit = Callable[[int], str | None]  # from a file's size to the reason for refusing it, if any


class _Piece(BaseModel):
    serial: str
    name: str
    size: NonNegativeInt
    offset: NonNegativeInt
    content: Base64Bytes | None


class Upload(NamedTuple):
    """A file's name and its bytes, or else what kept them from coming."""

    name: str
    data: bytes = b""
    problem: str = ""


@dataclass
class _Transfer:
    """What has come of one file."""

    serial: str
    size: int
    data: bytearray = field(default_factory=bytearray)
    ended: bool = False

    def take(self, piece: _Piece, limit: int, admit: Admit) -> Upload | None:
        """The whole file or its problem, if this piece ends it. One seen before is ignored."""
        if self.ended or piece.offset != len(self.data):
            return None
        name = piece.name[:_NAME_CHARACTERS]
        if self.size > limit:
            size = f"{limit / 1e6:g} MB" if limit >= 1e6 else f"{limit / 1e3:g} kB"
            return self._end(Upload(name, problem=f"The file is over {size}, the limit."))
        if piece.content is None or piece.offset + len(piece.content) > self.size:
            return self._end(Upload(name, problem="The browser could not read the file."))
        if piece.offset == 0 and (refusal := admit(self.size)):
            return self._end(Upload(name, problem=refusal))
        self.data += piece.content
        if len(self.data) < self.size:
            return None
        return self._end(Upload(name, bytes(self.data)))

    def _end(self, upload: Upload) -> Upload:
        self.ended, self.data = True, bytearray()
        return upload


def _take_piece(slot: str, limit: int, admit: Admit) -> Upload | None:
    try:
        piece = _Piece.model_validate(st.session_state.get(f"open-{slot}", {}).get("piece"))
    except ValidationError:
        return None
    transfer = st.session_state.get(f"transfer-{slot}")
    if transfer is None or transfer.serial != piece.serial:
        transfer = st.session_state[f"transfer-{slot}"] = _Transfer(piece.serial, piece.size)
    return transfer.take(piece, limit, admit)


def arrived() -> dict[str, Upload]:
    """This visitor's files, by slot, until the page removes them."""
    return st.session_state.setdefault("uploads", {})


@st.fragment
def offer(label: str, slot: str, *, accept: str, limit: int, admit: Admit = lambda _: None) -> None:
    """Once a chosen file has `arrived` under `slot`, the page is rerun."""
    uploads = arrived()  # first, as Streamlit may stop the page at any use of the session state
    if (upload := _take_piece(slot, limit, admit)) is not None:
        uploads[slot] = upload
        st.rerun()
    receipt = None
    if transfer := st.session_state.get(f"transfer-{slot}"):
        receipt = {
            "serial": transfer.serial,
            "received": len(transfer.data),
            "ended": transfer.ended,
        }
    settings = {"label": label, "accept": accept, "limit": limit, "pieceBytes": piece_bytes()}
    st.components.v2.component("apdr_open", html=_HTML, css=_CSS, js=_JS)(
        key=f"open-{slot}",
        data=encoded(settings | {"receipt": receipt}),
        on_piece_change=lambda: None,
    )
