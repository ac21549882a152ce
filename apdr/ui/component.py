"""Put a canvas on the page."""

import hashlib
import json
from functools import cache
from importlib import resources
from typing import Any, Literal

import streamlit as st

from apdr.lesson import FULL_SLIDER, Slider
from apdr.scene import limits
from apdr.solver.methods.catalogue import METHODS
from apdr.ui import session
from apdr.ui.board import Board

_CONSTANTS = {
    "methods": {name: entry.label for name, entry in METHODS.items()},
    "stockTitles": session.STOCK_TITLES,
    "maxCorners": limits.CORNERS,
}


@cache
def _sources() -> dict[str, Any]:
    folder = resources.files("apdr.ui").joinpath("canvas")
    names = sorted(file.name for file in folder.iterdir() if file.name.endswith((".js", ".css")))
    files = {name: folder.joinpath(name).read_text("utf-8") for name in names}
    return {"files": files, "version": hashlib.sha256(json.dumps(files).encode()).hexdigest()}


def canvas(
    board: Board,
    name: str = "playground",
    variant: Literal["playground", "lesson", "preview"] = "playground",
    *,
    slider: Slider | None = FULL_SLIDER,
    region: bool = True,
    descent: bool = False,
) -> None:
    """The canvas for a board. The options are `Config` in canvas/types.js."""
    files = _sources()["files"]
    # Registering again is harmless, and a registry belongs to one Streamlit runtime.
    st.components.v2.component("apdr_loader", js=files["loader.js"])(key="loader", data=_sources())
    mount = st.components.v2.component("apdr_canvas", js=files["mount.js"])
    config = {"board": name, "variant": variant, "slider": slider, "region": region}
    _exchange(mount, board, _CONSTANTS | config | {"descent": descent})


@st.fragment
def _exchange(mount: Any, board: Board, config: dict[str, Any]) -> None:
    """All that runs during a drag."""
    key, preview = f"canvas-{config['variant']}-{config['board']}", config["variant"] == "preview"

    def on_request() -> None:
        before = board.scene
        board.receive(st.session_state[key].get("request"))
        st.session_state["restored"] = preview and board.scene != before

    if st.session_state.pop("restored", False):
        st.rerun()  # after a restart, the rest of the page was built on an older scene
    reply = board.reply(descent=config["descent"], preview=preview) | {"config": config}
    mount(
        key=key,
        # As bytes, or Streamlit would search it for data frames, and hide a value that is not JSON.
        data=json.dumps(reply, allow_nan=False).encode(),
        on_request_change=on_request,
        on_address_change=lambda: session.write_address(st.session_state[key].get("address")),
    )
