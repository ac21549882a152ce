"""The Examples and File menus."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from apdr.canvas.board import Board
from apdr.exports import EXPORTS, export, file_name, font_warning
from apdr.presets import PRESETS
from apdr.scene import limits
from apdr.scene.errors import SceneError
from apdr.scene.reader import read_scene
from apdr.ui.page import literal


def examples(board: Board) -> None:
    """Load a preset."""
    name = st.menu_button("Examples", list(PRESETS), format_func=lambda name: PRESETS[name].title)
    if name is not None:
        board.load_example(name)


def _export(board: Board, extension: str) -> bytes:
    """Called at the click, so it sees the scene as it is then."""
    return export(board.scene, extension, board.compare)


def files(board: Board, notices: DeltaGenerator) -> None:
    """Open a scene file, save one, or export the run."""
    # New keys close the menu and empty the uploader, so that a file can be opened twice.
    opened = st.session_state.setdefault("files_opened", 0)
    upload = st.session_state.get(f"upload-{opened}")
    if upload is not None:
        opened = st.session_state["files_opened"] = opened + 1
        try:
            data = upload.read(limits.FILE_BYTES + 1)
            board.load(read_scene(data, lambda warning: notices.warning(warning)))
        except SceneError as error:
            notices.error(f"This file could not be opened. {literal(str(error))}")
    # Opening it reruns the page, since edits on the canvas may have changed the files' names.
    with st.popover("File", key=f"files-{opened}", on_change="rerun"):
        st.file_uploader("Open a scene file", key=f"upload-{opened}", width=320)
        st.caption("Save or export")
        with st.container(horizontal=True, gap="xsmall", width=320):
            for extension, (label, mime) in EXPORTS.items():
                st.download_button(
                    label,
                    partial(_export, board, extension),
                    file_name=file_name(board.scene, extension),
                    mime=mime,
                    on_click="ignore",
                    width=155,
                )
        if warning := font_warning(board.scene):
            st.warning(literal(warning), width=320)
