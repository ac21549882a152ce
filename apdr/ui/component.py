"""Put a canvas on the page."""

import json
from typing import Any, Literal

import streamlit as st

from apdr.canvas.board import Board
from apdr.canvas.sources import sources
from apdr.lesson import FULL_SLIDER, Slider
from apdr.presets import PRESETS
from apdr.scene import limits
from apdr.solver.methods.catalogue import METHODS
from apdr.ui import session

_CONSTANTS = {
    "methods": {name: entry.label for name, entry in METHODS.items()},
    "examples": {name: scene.title for name, scene in PRESETS.items()},
    "stockTitles": session.STOCK_TITLES,
    "maxCorners": limits.CORNERS,
}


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
    files = sources()["files"]
    # Registering again is harmless, and a registry belongs to one Streamlit runtime.
    st.components.v2.component("apdr_loader", js=files["hosts/loader.js"])(
        key="loader", data=sources()
    )
    mount = st.components.v2.component("apdr_canvas", js=files["hosts/mount.js"])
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
