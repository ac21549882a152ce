"""Studies of the Playground's scene."""

import streamlit as st

from apdr.ui import charts, menus, page, session
from apdr.ui.component import canvas
from apdr.ui.tune import setting
from apdr.ui.tune.catalogue import STUDIES

menu_bar, _ = page.set_up("Tune")
charts.let_fingers_scroll()
board = session.playground()
with menu_bar:
    menus.examples(board)
left, right = st.columns([27, 73], gap="medium")
with left:
    canvas(board, variant="preview")
    st.page_link("app.py", label="Edit this scene in the Playground →")
tabs = right.tabs(
    list(STUDIES),
    default=st.session_state.get("last_study"),  # a widget's own state ends with its page
    key="study",
    on_change=lambda: st.session_state.update(last_study=st.session_state["study"]),
)
for tab, study in zip(tabs, STUDIES.values(), strict=True):
    if tab.open:
        with left:
            chosen = setting.choose(board.scene, study.controls_for(board.scene))
        with tab:
            study.show(chosen)
