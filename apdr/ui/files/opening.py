"""Take a file from the visitor. It stays in memory, in their session alone."""

from importlib import resources
from typing import NamedTuple

import streamlit as st
from pydantic import Base64Bytes, BaseModel, ValidationError

_JS, _CSS = (
    resources.files("apdr.ui.files").joinpath(f"opening.{kind}").read_text("utf-8")
    for kind in ("js", "css")
)


class _Message(BaseModel):
    name: str
    size: int
    content: Base64Bytes


class Upload(NamedTuple):
    """A file's name and its bytes, or else what kept them from coming."""

    name: str
    data: bytes = b""
    problem: str = ""


def _upload(message: object, limit: int) -> Upload:
    try:
        file = _Message.model_validate(message)
    except ValidationError:
        return Upload("", problem="The browser could not read the file.")
    if max(file.size, len(file.content)) > limit:
        size = f"{limit / 1e6:g} MB" if limit >= 1e6 else f"{limit / 1e3:g} kB"
        return Upload(file.name[:200], problem=f"The file is over {size}, the limit.")
    return Upload(file.name[:200], file.content)


def offer(label: str, slot: str, *, accept: str, limit: int) -> None:
    """A chosen file's `Upload` is put in the session state under `slot`, for the page to take."""

    def on_file() -> None:
        st.session_state[slot] = _upload(st.session_state[f"open-{slot}"].get("file"), limit)

    html = '<label><span></span><input type="file"></label>'
    st.components.v2.component("apdr_open", html=html, css=_CSS, js=_JS)(
        key=f"open-{slot}",
        data={"label": label, "accept": accept, "limit": limit},
        on_file_change=on_file,
    )
