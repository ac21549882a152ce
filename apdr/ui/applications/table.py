"""The two classes that a visitor chooses from their table, and the role of each column."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from apdr.problems.data import CREDIT, Data
from apdr.tables.classes import choose
from apdr.tables.model import Column, Table, TableError
from apdr.tables.question import Question
from apdr.tables.readings import Reading
from apdr.tables.roles import Role, all_roles, label_columns, possible_roles
from apdr.ui.applications import excerpt, table_file
from apdr.ui.applications.table_file import File
from apdr.ui.page import bound, literal

_LINK = "[See how it was read](#as-read).".replace(" ", "&nbsp;")


def _still_valid(question: Question, table: Table, labels: dict[str, Column]) -> Question:
    """Less what no longer applies, since the table may have been read anew or given a new label."""
    label = question.label if question.label in labels else next(iter(labels))
    classes = labels[label].classes
    first = question.first if question.first in classes else None
    is_rival = question.second in classes and question.second != (first or classes[0])
    possible = {(c.name, role) for c in table.columns for role in possible_roles(c)}
    roles = tuple(pair for pair in question.roles if pair in possible and pair[0] != label)
    return Question(label, first, question.second if is_rival else None, roles, question.layout)


def _menu(file: File, title: str, field: str, options: Sequence[str]) -> None:
    """For a field of the file's question, whose default is the first option."""

    def change(name: str) -> None:
        choice: dict[str, Any] = {field: name or None}
        file.question = file.question._replace(**choice)

    state = bound(f"{field}-{file.serial}", getattr(file.question, field) or options[0], change)
    st.selectbox(title, options, format_func=lambda name: name or "all the rest", **state)


def _leave_out_control(file: File, table: Table) -> None:
    """It lists the columns that are used, or that the visitor has left out."""
    given = dict(file.question.roles)
    roles = all_roles(table, file.question.label, given)
    options = [name for name in roles if name in given or roles[name] in ("number", "category")]
    left_out = [name for name in options if roles[name] == "left out"]

    def change(names: list[str]) -> None:
        kept = file.question._replace(roles=tuple(p for p in given.items() if p[1] != "left out"))
        file.question = kept.with_role("left out", *names)

    state = bound(f"unwanted-{file.serial}", left_out, change)
    st.multiselect("Columns to leave out", options, placeholder="None", **state)


def _problem(file: File, table: Table) -> Data:
    labels = {column.name: column for column in label_columns(table)}
    file.question = question = _still_valid(file.question, table, labels)
    _menu(file, "Label column", "label", list(labels))
    classes = labels[question.label].classes
    others = [name for name in classes if name != (question.first or classes[0])]
    with st.container(horizontal=True):
        _menu(file, "Class", "first", classes)
        _menu(file, "Against", "second", ["", *others] if len(others) > 1 else others)
    _leave_out_control(file, table)
    source = repr((file.serial, question))
    if file.problem is None or file.problem.source != source:
        file.problem = None  # in case this fails
        chosen = choose(table, question)
        file.problem = Data(classes=chosen, table=table, data=file.data, source=source)
        if refusal := table_file.claim_memory():
            file.problem = None
            raise TableError(refusal)
    return file.problem


def choose_classes() -> Data | None:
    """None if the choices leave nothing to separate, with the reason on the page."""
    with st.container(gap="xxsmall"):
        table_file.offer()
        file, table = table_file.current()
        own = f"{literal(file.name)} is held in memory, for you alone, until you reload."
        sample = f"You have no table open; a reload closes one. This is a sample: {CREDIT}"
        st.caption(f"{sample if file.is_sample else own} {_LINK}")
    try:
        problem = _problem(file, table)
    except TableError as error:
        st.error(literal(str(error)))
        return None
    with st.container(key="notes", gap="xxsmall"):
        for note in reversed(problem.classes.notes):  # the gravest are found last
            st.text(note)
    return problem


def show_reading() -> None:
    """The table as it was read, under the controls that change that."""
    file, table = table_file.current()

    def set_role(name: str, role: Role) -> None:
        if role == "label":
            file.question = file.question._replace(label=name)
        else:
            file.question = file.question.with_role(role, name)

    with st.container(key="reading", gap="xsmall"):
        st.subheader("The table as it was read", anchor="as-read")
        table_file.layout_controls(file)
        with st.container():
            table_file.show_error(file, "It cannot be read that way, so it stays as it was.")
        roles = all_roles(table, file.question.label, dict(file.question.roles))
        excerpt.show(table, roles, file.problem.classes if file.problem else None, set_role)


def show_other_readings(readings: Sequence[Reading]) -> None:
    """What each would do to the answer, and a button that switches to it."""
    file, _ = table_file.current()
    with st.container(key="caution", gap="xsmall"):
        for i, (message, question, _, text) in enumerate(readings):
            label = ("Read it that way", "Bring it in", "Bring them in")[min(len(text), 2)]
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.text(message, width="stretch")
                st.button(label, f"switch-{i}", on_click=file.ask, args=(question,), width=136)
