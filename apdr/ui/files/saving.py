"""Give the visitor a file, which is made when they ask for it."""

import json
import logging
import secrets
from collections.abc import Callable
from dataclasses import dataclass, field

import streamlit as st
from pydantic import BaseModel, NonNegativeInt, ValidationError

from apdr.ui.files import piece_bytes
from apdr.ui.modules import source
from apdr.ui.workers import WorkError

_JS = source("files/saving.js")
_KEY = "saver"


@dataclass
class _Download:
    """A file that was asked for. It is kept until the browser has it, as a rerun can cut in."""

    name: str
    mime: str
    make: Callable[[], bytes | str]
    serial: str = field(default_factory=secrets.token_hex)
    content: bytes | None = None
    received: int | None = None  # bytes, once the browser has answered


class _Receipt(BaseModel):
    serial: str
    received: NonNegativeInt
    failed: bool


def _queue() -> list[_Download]:
    return st.session_state.setdefault("downloads", [])


def button(label: str, name: str, mime: str, make: Callable[[], bytes | str]) -> None:
    """`make` gives the file's contents. It is called only after a click."""
    st.button(label, on_click=lambda: _queue().append(_Download(name, mime, make)))


def _read_receipt(download: _Download) -> None:
    try:
        receipt = _Receipt.model_validate(st.session_state.get(_KEY, {}).get("receipt"))
    except ValidationError:
        return
    if receipt.serial != download.serial:
        return
    if receipt.failed:
        raise WorkError("The browser could not save it.")
    download.received = receipt.received


def _send_next_piece(download: _Download) -> bool:
    """Returns False if the browser has the whole file."""
    if download.content is None:
        made = download.make()
        download.content = made.encode() if isinstance(made, str) else made
    size = len(download.content)

    _read_receipt(download)
    if download.received is not None and download.received >= size:
        return False
    offset = download.received or 0
    heading = {"serial": download.serial, "name": download.name, "type": download.mime}
    line = json.dumps(heading | {"size": size, "offset": offset})
    piece = download.content[offset : offset + piece_bytes()]
    st.components.v2.component("apdr_save", js=_JS)(
        key=_KEY, data=line.encode() + b"\n" + piece, on_receipt_change=lambda: None
    )
    if size > piece_bytes():
        st.progress(offset / size, f"Downloading {size / 1e6:.1f} MB")
    return True


def deliver() -> None:
    """Make and send the files that are wanted, in turn. Every page calls this."""
    if _queue():
        _deliver()


@st.fragment
def _deliver() -> None:
    """Each receipt reruns this alone. A file that fails is reported once, and dropped."""
    queue = _queue()
    while queue:
        try:
            if _send_next_piece(queue[0]):
                return
        except WorkError as error:
            st.warning(f"The download failed. {error}")
        except Exception as error:
            logging.getLogger(__name__).warning("A download failed: %r", error)
            st.warning(f"The download failed: the file could not be made ({type(error).__name__}).")
        del queue[0]
