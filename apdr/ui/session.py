"""The Playground's scene, which every page shares, and its place in the address."""

from collections import deque
from typing import NoReturn

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from apdr.canvas.scene_state import SceneState
from apdr.canvas.view_options import PARAMETERS, ViewOptions, read_view_options
from apdr.presets import OPENING
from apdr.scene import limits, link
from apdr.scene.errors import SceneError
from apdr.scene.model import Scene


def playground() -> SceneState:
    """This visitor's scene state."""
    return st.session_state.setdefault("scene_state", SceneState(OPENING))


def _known_links() -> deque[str]:
    """Links that the canvas wrote itself. Streamlit may still report one after the next edit."""
    return st.session_state.setdefault("known_links", deque(maxlen=8))


def read_address(page: str) -> str | None:
    """Open the scene in the address, unless it is ours. Returns what is wrong with it."""
    word, view = st.query_params.get("s"), read_view_options(st.query_params.to_dict())
    arriving = "scene_state" not in st.session_state
    if st.session_state.get("page") != page:
        st.session_state["page"] = page
        _known_links().clear()  # a page link has no scene, so Back or Forward led to any here
        if (run := get_script_run_ctx()) and run.is_history_navigation:
            # What the last page wrote may only now reach the browser, and replace this address.
            st.query_params.from_dict(st.query_params.to_dict())
    if arriving:
        st.session_state["scene_state"] = SceneState(OPENING, view)
    if word is None or word in _known_links():
        return None
    _known_links().append(word)
    try:
        scene = link.decode(word)
    except SceneError as error:
        return str(error)
    if arriving:  # at revision 0, in case this is a restarted server
        st.session_state["scene_state"] = SceneState(scene, view, touched=True)
    elif scene != playground().scene:
        playground().load(scene, view)
    return None


def write_address(parameters: object) -> None:
    """Tell Streamlit what the canvas has put in the address bar."""
    if not isinstance(parameters, dict):
        return
    own = {name: value for name, value in parameters.items() if name in PARAMETERS}
    if all(isinstance(v, str) and len(v) <= limits.LINK_CHARACTERS for v in own.values()):
        kept = {k: v for k, v in st.query_params.items() if k not in PARAMETERS}
        st.query_params.from_dict(kept | own)
        _known_links().append(own.get("s", ""))


def open_in_playground(scene: Scene, view: ViewOptions | None = None) -> NoReturn:
    """Go to the Playground with this scene. Undo there brings back the one before."""
    playground().load(scene, view)
    # Changing the parameters here would add a history entry. The canvas replaces them on arrival.
    st.session_state["page"] = "Playground"
    st.switch_page("app.py", query_params=st.query_params.to_dict())
