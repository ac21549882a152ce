"""The Examples and File menus."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from apdr.content.examples import PRESETS
from apdr.scene import limits
from apdr.scene.errors import SceneError
from apdr.scene.reader import read_scene
from apdr.session.exports import EXPORTS, export, file_name, font_warning
from apdr.session.scene_state import SceneState
from apdr.ui.files import opening, saving
from apdr.ui.page import literal


def examples(state: SceneState) -> None:
    """Load a preset."""
    name = st.menu_button("Examples", list(PRESETS), format_func=lambda name: PRESETS[name].title)
    if name is not None:
        state.load_example(name)


def _file(state: SceneState, extension: str) -> saving.File:
    start_map = state.cost if state.show_map else None
    make = partial(export, state.scene, extension, pins=state.pins, start_map=start_map)
    name, solves = file_name(state.scene, extension), extension not in ("json", "py")
    return saving.File(name, EXPORTS[extension].mime, make, heavy=solves)


def _open(state: SceneState, upload: opening.Upload, notices: DeltaGenerator) -> None:
    try:
        if upload.problem:
            raise SceneError(upload.problem)
        state.load(read_scene(upload.data, lambda warning: notices.warning(warning)))
    except SceneError as error:
        notices.error(f"This file could not be opened. {literal(str(error))}")


def files(state: SceneState, notices: DeltaGenerator) -> None:
    """Open a scene file, save one, or export the run."""
    if upload := opening.arrived().pop("scene_file", None):
        _open(state, upload, notices)
        st.session_state["file_menu"] = False
    # Opening it reruns the page, since edits on the canvas may have changed the title.
    with st.popover("File", key="file_menu", on_change="rerun"), st.container(width=320):
        opening.offer("Open a scene file", "scene_file", accept=".json", limit=limits.FILE_BYTES)
        st.caption("Save or export")
        with st.container(horizontal=True, gap="xsmall"):
            for extension, (label, _) in EXPORTS.items():
                saving.button(label, partial(_file, state, extension), width=155)
        if warning := font_warning(state.scene):
            st.warning(literal(warning))
