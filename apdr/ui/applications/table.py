"""The two classes that a visitor chooses from their table, and the role of each column."""

import streamlit as st

from apdr.problems.data import CREDIT, Data
from apdr.tables.classes import choose, label_columns
from apdr.tables.model import Table, TableError
from apdr.tables.roles import Role, default_roles, possible_roles
from apdr.tables.summaries import summary_classes
from apdr.ui.applications import excerpt, table_file
from apdr.ui.applications.table_file import File
from apdr.ui.page import literal

_LINK = "[See how it was read](#as-read).".replace(" ", "&nbsp;")


def _given_roles(file: File, table: Table, label: str) -> dict[str, Role]:
    """Those of the visitor's that still apply, since the table may have been read anew."""
    return {
        column.name: file.roles[column.name]
        for column in table.columns
        if column.name != label and file.roles.get(column.name) in possible_roles(column)
    }


def _leave_out_control(file: File, table: Table, label: str) -> None:
    """It lists the columns that are used, or would be unless the visitor had left them out."""
    usual, given = default_roles(table, label), _given_roles(file, table, label)
    roles, key = usual | given, f"unwanted-{file.serial}"
    options = [n for n in roles if n != label and {usual[n], roles[n]} != {"left out"}]
    st.session_state[key] = [name for name in options if roles[name] == "left out"]

    def on_change() -> None:
        for name in options:
            if name in st.session_state[key]:
                file.roles[name] = "left out"
            elif roles[name] == "left out":
                del file.roles[name]

    st.multiselect(
        "Columns to leave out", options, placeholder="None", key=key, on_change=on_change
    )


def _problem(file: File, table: Table) -> Data:
    serial, columns = file.serial, {column.name: column for column in label_columns(table)}
    label = st.selectbox(
        "Label column", list(columns), key=f"label-{serial}", persist_state="session"
    )
    classes = columns[label].classes
    first_key = f"first-{serial}-{label}"
    if first_key not in st.session_state:
        summaries = summary_classes(table, columns[label], default_roles(table, label))
        st.session_state[first_key] = next(c for i, c in enumerate(classes) if i not in summaries)
    with st.container(horizontal=True):
        first = st.selectbox("Class", classes, key=first_key, persist_state="session")
        others = [name for name in classes if name != first]
        rivals = [None, *others] if len(others) > 1 else [*others]
        second = st.selectbox(
            "Against",
            range(len(rivals)),
            index=len(rivals) - 1 if file.is_sample else 0,
            format_func=lambda i: rivals[i] or "all the rest",
            key=f"second-{serial}-{label}-{first}-{len(rivals)}",
            persist_state="session",
        )
    _leave_out_control(file, table, label)
    given = _given_roles(file, table, label)
    leave_out, categories, numbers = (
        [name for name in given if given[name] == role]
        for role in ("left out", "category", "number")
    )
    choice = label, first, rivals[second], leave_out, categories, numbers
    source = repr((serial, choice))
    if file.problem is None or file.problem.source != source:
        file.problem = None  # in case this fails
        file.problem = Data(classes=choose(table, *choice), source=source)
        if refusal := table_file.claim_memory():
            file.problem = None
            raise TableError(refusal)
    return file.problem


def choose_classes() -> Data | None:
    """None if the choices leave nothing to separate, with the reason on the page."""
    with st.container(gap="xxsmall"):
        table_file.offer()
        file, table = table_file.current()
        own = f"{literal(file.name)} is held in memory, for you alone."
        st.caption(f"{CREDIT if file.is_sample else own} {_LINK}")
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
    key = f"label-{file.serial}"
    label = st.session_state[key]

    def set_role(name: str, role: Role) -> None:
        if role == "label":
            st.session_state[key] = name
        else:
            file.roles[name] = role

    with st.container(key="reading", gap="xsmall"):
        st.subheader("The table as it was read", anchor="as-read")
        table_file.layout_controls(file)
        with st.container():
            table_file.show_error(file, "It cannot be read that way, so it stays as it was.")
        roles = default_roles(table, label) | _given_roles(file, table, label)
        excerpt.show(table, roles, file.problem.classes if file.problem else None, set_role)


def show_caution(caution: str, omitted: tuple[str, ...]) -> None:
    """What the columns that were left out would do to the answer, and a button to use them."""
    roles: dict[str, Role] = dict.fromkeys(omitted, "category")
    with st.container(key="caution", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.text(caution, width="stretch")
        if omitted:
            label = "Bring it in" if len(omitted) == 1 else "Bring them in"
            file, _ = table_file.current()
            st.button(label, type="primary", on_click=file.roles.update, args=(roles,))
