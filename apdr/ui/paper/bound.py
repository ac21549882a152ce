"""How far the theorem's bound is from the first failure: our experiment, not the paper's."""

from functools import cache

import streamlit as st

from apdr.paper.first_cycle import EPSILONS, ITERATIONS, PAIRS, STARTS, Search, search
from apdr.ui import session

_search = cache(search)


def _finding(found: Search) -> str:
    if found.scene is None:
        return f"**No run cycles up to ε = {EPSILONS[-1]:g}.**"
    epsilon = found.scene.epsilon
    return (
        "We then take the first run that cycles, and change its sets and its start a little at a "
        f"time, to lower its ε. **The least ε at which we find a cycle is {epsilon:g}, which is "
        f"{epsilon / found.bound:.2g} times the bound.** That run repeats itself every "
        f"{found.length} iterations, so some bound is needed."
    )


def section() -> None:
    """The search, its counts, and the first cycle that it found."""
    st.header("Our addition: how tight is the bound?", anchor="bound")
    found = _search()
    st.markdown(
        f"This experiment is ours, not the paper's. With δ = ε, the theorem needs "
        f"ε < {found.bound:g}. At each ε below, we run {PAIRS} random pairs of crossing ellipses "
        f"from {STARTS} starts each, and count the runs that are unfinished after {ITERATIONS} "
        "iterations."
    )
    table = {
        "ε": [f"{epsilon:g}" for epsilon in EPSILONS],
        "Times the bound": [f"{epsilon / found.bound:.2g}" for epsilon in EPSILONS],
        f"Unfinished, of {PAIRS * STARTS:,}": [f"{count:,}" for count in found.unfinished],
    }
    st.table(table, border="horizontal", hide_index=True, width=480)
    st.markdown(
        f"{_finding(found)} The search does not show that smaller values are safe: other sets "
        "may fail sooner, and only the theorem's range is proved."
    )
    if found.scene is not None and st.button("Open this cycle"):
        session.open_in_playground(found.scene)
