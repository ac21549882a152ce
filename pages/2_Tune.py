"""Studies of the Playground's scene."""

import streamlit as st

from apdr.ui import charts, page, session
from apdr.ui.component import canvas
from apdr.ui.tune import setting
from apdr.ui.tune.catalogue import STUDIES

page.set_up("Tune")
charts.let_fingers_scroll()
state = session.playground()
left, right = st.columns([27, 73], gap="medium")
with left:
    canvas(state, variant="preview")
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
            chosen = setting.choose(state.scene, study.controls_for(state.scene))
        with tab:
            study.show(chosen)
