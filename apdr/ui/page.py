"""What every page starts with."""

import re
from collections.abc import Callable
from typing import Any

import streamlit as st

from apdr.plotting.style import ICON
from apdr.ui import housekeeping, modules, session
from apdr.ui.files import saving

_PAGES = {
    "Playground": "app.py",
    "Learn": "pages/1_Learn.py",
    "Tune": "pages/2_Tune.py",
    "Applications": "pages/4_Applications.py",
    "Paper": "pages/3_Paper.py",
}
_STYLE = modules.source("page.css")


def literal(text: str) -> str:
    """Markdown that shows `text` as it is. Only a code span is safe from links and emoji."""
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {' '.join(text.split())} {fence}"


def bound(key: str, value: object, change: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments for a widget that shows a value kept elsewhere, and gives a new one to `change`."""
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: change(st.session_state[key])}


def set_up(name: str) -> None:
    """Title, style and navigation."""
    housekeeping.start()
    st.set_page_config(f"{name} · apdr", ICON, layout="wide")
    st.html(f"<style>{_STYLE}</style>")
    problem = session.read_address(name)
    modules.navigation(session.navigation(name))
    # The browser redraws every element here at each reply during a drag, so there are few.
    with st.container(key="navigation", horizontal=True, vertical_alignment="center", gap=None):
        for label, path in _PAGES.items():
            st.page_link(path, label=label)
    # It always exists, so that a notice does not move the canvas, which would rebuild it.
    notices = st.empty()
    with st.container(key="saving"):
        saving.deliver()
    if problem:
        notices.error(f"This link could not be opened. {literal(problem)}")


def link_to_problem(name: str, label: str) -> None:
    """A way to the Applications page."""
    with st.container(key="onward", width="content"):
        st.page_link(_PAGES["Applications"], label=label, query_params={"problem": name})


def introduce() -> None:
    """One line that names the method and the problem, and leads on."""
    with st.container(key="introduction", horizontal=True, vertical_alignment="center", gap=None):
        st.markdown(
            "**Approximate Douglas–Rachford** finds a point in two convex sets, A and B, "
            "with cheap, inexact projections.",
            width="content",
        )
        st.page_link(_PAGES["Learn"], label="Take the lesson")
        st.page_link(_PAGES["Paper"], label="See the paper")
