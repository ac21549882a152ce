"""Give the visitor a file, which is made when they ask for it."""

import json
import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from importlib import resources
from typing import Literal

import streamlit as st

from apdr.ui.workers import WorkError, one

_JS = resources.files("apdr.ui.files").joinpath("saving.js").read_text("utf-8")


@dataclass
class File:
    """One to be made. If it is `heavy`, `make` is sent to the workers."""

    name: str
    mime: str
    make: Callable[[], bytes | str]
    heavy: bool = False
    serial: str = field(default_factory=secrets.token_hex)
    content: bytes | None = None


def _queue() -> list[File | Callable[[], File]]:
    """A file waits here until the browser has it, since a rerun can cut in at any time."""
    return st.session_state.setdefault("files_to_save", [])


def button(
    label: str, file: Callable[[], File], width: int | Literal["content"] = "content"
) -> None:
    """`file` is called after the click, and after any edit that came with it."""
    st.button(label, on_click=lambda: _queue().append(file), width=width)


def deliver() -> None:
    """Make the next file that is wanted, and send it. Every page calls this."""
    if not (queue := _queue()):
        return
    file = queue[0] = queue[0]() if callable(queue[0]) else queue[0]
    if file.content is None:
        try:
            made = one("Making the file", file.make) if file.heavy else file.make()
        except WorkError as error:
            queue.clear()
            st.warning(str(error))
            return
        file.content = made.encode() if isinstance(made, str) else made

    def on_saved() -> None:
        if queue[:1] == [file] and st.session_state["saver"].get("saved") == file.serial:
            del queue[0]

    heading = json.dumps({"name": file.name, "type": file.mime, "serial": file.serial})
    st.components.v2.component("apdr_save", js=_JS)(
        key="saver", data=heading.encode() + b"\n" + file.content, on_saved_change=on_saved
    )
