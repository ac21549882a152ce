"""The Examples and File menus."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from apdr.canvas.board import Board, Look
from apdr.figures.exports import EXPORTS, export
from apdr.presets import PRESETS
from apdr.scene import limits
from apdr.scene.errors import SceneError
from apdr.scene.reader import read_scene
from apdr.ui.page import literal

_LOOKS = {"zigzag": Look("inside", k=4)}


def examples(board: Board) -> None:
    """Load a preset."""
    name = st.menu_button("Examples", list(PRESETS), format_func=lambda name: PRESETS[name].title)
    if name is not None:
        board.load(PRESETS[name], _LOOKS.get(name))


def _export(board: Board, extension: str) -> bytes:
    """Called at the click, so it sees the scene as it is then."""
    return export(board.scene, extension)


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
    with st.popover("File", key=f"files-{opened}"):
        st.file_uploader("Open a scene file", key=f"upload-{opened}", width=320)
        st.caption("Save or export")
        with st.container(horizontal=True, gap="xsmall", width=320):
            for extension, (label, mime) in EXPORTS.items():
                st.download_button(
                    label,
                    partial(_export, board, extension),
                    file_name=f"apdr-scene.{extension}",
                    mime=mime,
                    on_click="ignore",
                    width=155,
                )
