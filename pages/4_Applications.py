"""Problems in many dimensions, where an oracle is far cheaper than a projection."""

import streamlit as st

from apdr.problems.data import Data
from apdr.ui import charts, page
from apdr.ui.applications import answer, choices, table, tabs

page.set_up("Applications")
charts.let_fingers_scroll()
kind = choices.which()
with st.container(key="application"):
    left, right = st.columns([27, 73], gap="medium")
with left:
    problem = choices.pose(kind)
if kind is Data:
    table.show_reading()
if problem is not None:
    with right:
        answer.show(problem)
    tabs.offer(problem)
