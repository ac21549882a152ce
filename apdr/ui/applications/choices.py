"""Which problem is on show, and with what settings. The address holds them."""

import streamlit as st

from apdr.problems.base import Control, Problem, ProblemError
from apdr.problems.catalogue import PROBLEMS
from apdr.problems.data import Data
from apdr.ui.applications import table
from apdr.ui.page import bound, literal


def which() -> type[Problem]:
    """The row of problems. Each comes back as it was left."""
    wanted = st.query_params.get("problem", "")
    name = wanted if wanted in PROBLEMS else next(iter(PROBLEMS))
    left = st.session_state.setdefault(
        "problems_as_left", {key: {"problem": key} for key in PROBLEMS}
    )
    left[name] = st.query_params.to_dict() | {"problem": name}
    st.segmented_control(
        "Problem",
        list(PROBLEMS),
        required=True,
        format_func=lambda name: PROBLEMS[name].title,
        label_visibility="collapsed",
        wrap=True,
        **bound("problem", name, lambda chosen: st.query_params.from_dict(left[chosen])),
    )
    return PROBLEMS[name]


def _control(problem: Problem, control: Control) -> None:
    key, value = f"{type(problem).__name__}-{control.name}", getattr(problem, control.name)
    state = bound(key, value, lambda new: st.query_params.update({control.name: new}))
    if control.options:
        st.select_slider(control.label, control.options, format_func=control.spelled, **state)
    else:
        st.text_input(control.label, max_chars=control.characters, **state)


def pose(kind: type[Problem]) -> Problem | None:
    """Its words and its controls. None if they pose no problem, with the reason on show."""
    question, *rest = kind.sentences
    st.markdown(f"**{question}**\n\n{' '.join(rest)}")
    usual = table.choose_classes() if kind is Data else kind()
    if usual is None:
        return None
    problem = usual.but(st.query_params.to_dict())
    for control in kind.controls:
        _control(problem, control)
    try:
        _ = problem.recipe
    except ProblemError as error:
        st.error(literal(str(error)))
        return None
    return problem
