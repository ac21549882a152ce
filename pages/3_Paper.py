"""The paper, beside its reproduction."""

import streamlit as st

from apdr.ui import charts, page
from apdr.ui.paper import bound, prose, results

page.set_up("Paper")
charts.let_fingers_scroll()
with st.container(key="article"):
    prose.heading()
    prose.method()
    as_printed = results.table_1()
    results.figures(as_printed=as_printed)
    results.table_2(as_printed=as_printed)
    prose.differences()
    bound.section()
