"""The Playground's scene, which every page shares, and its place in the address."""

import secrets
from typing import NoReturn

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from apdr.content.examples import OPENING
from apdr.scene import link
from apdr.scene.errors import SceneError
from apdr.scene.model import Scene
from apdr.server.shared import SharedState
from apdr.session.report import Json
from apdr.session.view_options import ViewOptions, read_view_options
from apdr.ui import address


def playground() -> SharedState:
    """This visitor's scene state."""
    return st.session_state.setdefault("scene_state", SharedState(OPENING))


def _came_by_history() -> bool | None:
    """Page links come that way too. None if Streamlit, whose private detail it is, does not say."""
    return getattr(get_script_run_ctx(), "is_history_navigation", None)


def read_address(page: str) -> str | None:
    """Open the scene in the address, if the visitor has just come by it. Returns what is wrong.

    At other times the canvas has the newer scene: it writes the address without telling Streamlit.
    """
    parameters = st.query_params.to_dict()
    view = read_view_options(parameters)
    first_run = "scene_state" not in st.session_state
    navigated = _came_by_history()
    if first_run:
        st.session_state["scene_state"] = SharedState(OPENING, view)

    problem = None
    if "s" in parameters and (first_run or navigated):
        try:
            scene = link.decode(parameters["s"])
        except SceneError as error:
            problem = str(error)
        else:
            view = read_view_options(parameters, scene.method)
            if navigated:
                playground().load(scene, view)
            else:  # at revision 0, so that after a restart the browser's scene wins
                st.session_state["scene_state"] = SharedState(scene, view, touched=True)
    if navigated:
        confirmed = {"id": secrets.token_hex(8), "revision": playground().revision}
        st.session_state["confirmations"] = {page: confirmed}
        address.read_again()
        # A late message from the last page may have left Streamlit's script with its parameters.
        st.query_params.from_dict(parameters)
    return problem


def navigation(page: str) -> Json:
    """What hosts/navigation.js needs, above all that its last request has come to this page."""
    confirmations = st.session_state.get("confirmations", {})
    return {
        "confirmation": confirmations.get(page, {"id": None, "revision": 0}),
        "canConfirm": _came_by_history() is not None,
        "choices": address.CHOICES,
    }


def open_in_playground(scene: Scene, view: ViewOptions | None = None) -> NoReturn:
    """Go to the Playground with this scene. Undo there brings back the one before."""
    playground().load(scene, view)
    # Changing the parameters here would change the entry that Back returns to.
    st.switch_page("app.py", query_params=st.query_params.to_dict())
