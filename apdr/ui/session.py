"""The Playground's scene, which every page shares, and its place in the address."""

from collections import deque
from typing import NoReturn

import streamlit as st

from apdr.canvas.board import Board, Look
from apdr.lesson import STOPS
from apdr.presets import OPENING, PRESETS
from apdr.scene import limits, link
from apdr.scene.errors import SceneError
from apdr.scene.model import Scene
from apdr.solver.methods.catalogue import METHODS

# These describe a drawing, so they are dropped when it changes.
STOCK_TITLES = [s.title for s in (*PRESETS.values(), *(stop.scene for stop in STOPS.values()))]
_PARAMETERS = ("s", "compare", "view")


def playground() -> Board:
    """This visitor's board."""
    return st.session_state.setdefault("board", Board(OPENING))


def _known_links() -> deque[str]:
    """Links that the canvas wrote itself. Streamlit may still report one after the next edit."""
    return st.session_state.setdefault("known_links", deque(maxlen=8))


def read_address() -> str | None:
    """Open the scene in the address, unless it is ours. Returns what is wrong with it."""
    word, compare = st.query_params.get("s"), st.query_params.get("compare")
    look = Look(
        compare=compare if compare in METHODS else None,
        present=st.query_params.get("view") == "present",
    )
    arriving = "board" not in st.session_state
    if arriving:
        st.session_state["board"] = Board(OPENING, look)
    if word is None or word in _known_links():
        return None
    _known_links().append(word)
    try:
        scene = link.decode(word)
    except SceneError as error:
        return str(error)
    if arriving:  # at revision 0, in case this is a restarted server
        st.session_state["board"] = Board(scene, look, touched=True)
    elif scene != playground().scene:
        playground().load(scene, look)
    return None


def write_address(parameters: object) -> None:
    """Tell Streamlit what the canvas has put in the address bar."""
    if not isinstance(parameters, dict):
        return
    own = {name: parameters[name] for name in _PARAMETERS if name in parameters}
    if all(isinstance(v, str) and len(v) <= limits.LINK_CHARACTERS for v in own.values()):
        kept = {k: v for k, v in st.query_params.items() if k not in _PARAMETERS}
        st.query_params.from_dict(kept | own)
        _known_links().append(own.get("s", ""))


def open_in_playground(scene: Scene, look: Look | None = None) -> NoReturn:
    """Go to the Playground with this scene. Undo there brings back the one before."""
    playground().load(scene, look)
    st.switch_page("app.py")
