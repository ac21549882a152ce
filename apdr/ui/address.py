"""Keep a widget's value in the address, so that Back, a link and a page load all restore it."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, TypeVar, get_args

import streamlit as st

T = TypeVar("T")

Choice = Literal[
    "first",
    "gap",
    "grid",
    "measure",
    "seed",
    "starts",
    "tab",
]
# A change of these parameters adds no entry to the browser's history.
CHOICES = get_args(Choice)


def key(
    name: Choice, read: Callable[[str], T], write: Callable[[T], str], variant: str = ""
) -> str:
    """The key for a widget that takes its first value from the address, and then writes to it.

    `read` takes any text. What it makes of none is the default, which is left out of the address.
    """
    state, widget = st.session_state, f"{name}{variant}"
    has_read = state.setdefault("choices_read", set())
    if widget not in has_read or widget not in state:
        state[widget] = read(st.query_params.get(name, ""))
        has_read.add(widget)
    if state[widget] == read(""):
        st.query_params.pop(name, None)
    elif st.query_params.get(name) != write(state[widget]):
        st.query_params[name] = write(state[widget])
    return widget


def key_among(name: Choice, options: Mapping[str, T]) -> str:
    """As `key`, for options by their words in the address. The first is the default."""
    words = {option: word for word, option in options.items()}
    default = next(iter(words))
    # Other options make another widget, since the last one's value may not be among them.
    return key(name, lambda word: options.get(word, default), words.__getitem__, f" {options}")


def segmented_control(label: str, name: Choice, options: Mapping[str, T], **look: Any) -> T:
    """A row of options, as for `key_among`. Returns the one that is chosen."""
    widget = key_among(name, options)
    st.segmented_control(label, list(options.values()), key=widget, required=True, **look)
    return st.session_state[widget]


def read_again() -> None:
    """The visitor has come by another address, whose choices replace those of the widgets."""
    st.session_state.pop("choices_read", None)
