"""A problem's answer and its film."""

from functools import partial

import streamlit as st

from apdr.problems.base import Problem
from apdr.problems.data import Data
from apdr.ui.component import film
from apdr.ui.files import saving
from apdr.ui.workers import cached


def show(problem: Problem) -> None:
    """The last film stays until the next has come."""
    with st.container(key="showing", gap="xsmall"):
        with st.container(key="solving"):
            answer = cached(
                repr(problem),
                "Solving",
                lambda task: task.each([problem.answer])[0],
                private=problem.private,
            )
        film(answer, repr(problem))
        with st.container(horizontal=True, vertical_alignment="top"):
            if answer.csv is not None:
                file = partial(
                    saving.File, "apdr-answer.csv", "text/csv", partial(bytes, answer.csv)
                )
                saving.button("Download the answer", file)
            if isinstance(problem, Data):
                st.text("\n".join(problem.classes.notes), width="stretch")
