"""A problem's answer and its film."""

import streamlit as st

from apdr.problems.base import Problem
from apdr.ui.applications import table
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
                lambda task: task.result(problem.answer),
                private=problem.private,
            )
        film(answer, repr(problem))
        if answer.other_readings:
            table.show_other_readings(answer.other_readings)
        if (csv := answer.csv) is not None:
            saving.button("Download the answer in full", "apdr-answer.csv", "text/csv", lambda: csv)
