"""Studies of the Playground's scene."""

import streamlit as st

from apdr.ui import address, charts, page, session
from apdr.ui.component import canvas
from apdr.ui.tune import setting
from apdr.ui.tune.catalogue import STUDIES, TABS

page.set_up("Tune")
charts.let_fingers_scroll()
state = session.playground()
left, right = st.columns([27, 73], gap="medium")
with left:
    canvas(state, variant="preview")
    st.page_link("app.py", label="Edit in the Playground →")
tabs = right.tabs(list(STUDIES), key=address.key_among("tab", TABS), on_change="rerun")
for tab, study in zip(tabs, STUDIES.values(), strict=True):
    if tab.open:
        with left:
            chosen = setting.choose(state.scene, study.controls_for(state.scene))
        with tab:
            study.show(chosen)
