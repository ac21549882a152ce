"""The parts of the Learn page."""

from dataclasses import replace

import streamlit as st

from apdr.content.lesson import STOPS, linked_stop
from apdr.server.shared import SharedState
from apdr.session.view_options import ViewOptions, read_view_options
from apdr.ui import address, page, session
from apdr.ui.component import canvas

_ORDER = list(STOPS)


def _go(slug: str) -> None:
    st.query_params["stop"] = slug


def choose() -> str:
    """The row of stops. The address says which one is open, by name or by number."""
    slug = linked_stop(st.query_params.get("stop", ""))
    st.session_state["stop"] = slug
    st.segmented_control(
        "Stop",
        _ORDER,
        key="stop",
        required=True,
        format_func=lambda slug: f"{_ORDER.index(slug) + 1} · {STOPS[slug].name}",
        on_change=lambda: _go(st.session_state["stop"]),
        label_visibility="collapsed",
        wrap=True,
    )
    return slug


def words(slug: str) -> None:
    """The stop's text, its challenge and the hidden answer."""
    stop = STOPS[slug]
    st.header(stop.heading, anchor=False)
    st.markdown(stop.text)
    st.markdown(f"**Try it.** {stop.challenge}")
    key = address.key_among("answer", {"": False, slug: True})
    with st.expander("Show the answer", key=key, on_change="rerun"):
        st.markdown(stop.answer)


def figure(slug: str) -> None:
    """The stop's canvas, and where to go from it."""
    stop = STOPS[slug]
    view = read_view_options(stop.view, stop.scene.method)
    state = st.session_state.setdefault(f"lesson-{slug}", SharedState(stop.scene, view))
    change = ["a", "b", "start", *(["epsilon"] if stop.slider else [])]
    look = {"slider": stop.slider, "region": stop.region, "descent": stop.descent}
    canvas(state, slug, "lesson", change=change, **look)
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Reset", on_click=state.load, args=(stop.scene, view))
        if stop.descent:
            st.button("Use my scene", on_click=lambda: state.load(session.playground().scene, view))
        if st.button("Open in the Playground"):
            as_left = ViewOptions(view.mode, *(state.inside or ()))
            session.open_in_playground(state.scene, replace(as_left, pins=view.pins))
        st.space("stretch")
        if slug == _ORDER[-1]:
            page.link_to_problem("shape", "See it pay, in 160,000 dimensions →")
        else:
            following = _ORDER[_ORDER.index(slug) + 1]
            st.button(
                f"Next: {STOPS[following].name}", type="primary", on_click=_go, args=(following,)
            )
