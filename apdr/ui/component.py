"""Put a canvas or a film on the page."""

import json
from typing import Any, Literal

import streamlit as st

from apdr.canvas.board import Board
from apdr.canvas.sources import sources
from apdr.lesson import FULL_SLIDER, Slider
from apdr.presets import PRESETS
from apdr.problems.base import Answer
from apdr.scene import limits
from apdr.solver.methods.catalogue import METHODS
from apdr.ui import session

_CONSTANTS = {
    "methods": {name: entry.label for name, entry in METHODS.items()},
    "examples": {name: scene.title for name, scene in PRESETS.items()},
    "stockTitles": session.STOCK_TITLES,
    "maxCorners": limits.CORNERS,
}


def _load() -> Any:
    """Send the modules, and return the component that uses them."""
    files = sources()["files"]
    # Registering again is harmless, and a registry belongs to one Streamlit runtime.
    st.components.v2.component("apdr_loader", js=files["hosts/loader.js"])(
        key="loader", data=sources()
    )
    return st.components.v2.component("apdr_canvas", js=files["hosts/mount.js"])


def _encoded(data: dict[str, Any]) -> bytes:
    """Streamlit would search a dict for data frames, and hide a value that is not JSON."""
    return json.dumps(data, allow_nan=False).encode()


def film(answer: Answer, identity: str) -> None:
    """A problem's answer. Its film plays on through reruns, until the identity changes."""
    words = {name: getattr(answer, name) for name in ("verdict", "headline", "detail", "run")}
    _load()(
        key="film", data=_encoded(words | {"film": answer.film.to_json(), "identity": identity})
    )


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
    config = {"board": name, "variant": variant, "slider": slider, "region": region}
    _exchange(_load(), board, _CONSTANTS | config | {"descent": descent})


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
        data=_encoded(reply),
        on_request_change=on_request,
        on_address_change=lambda: session.write_address(st.session_state[key].get("address")),
    )
