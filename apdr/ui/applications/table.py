"""The visitor's own table, and the two classes that they choose. It stays in their session."""

import secrets
from dataclasses import dataclass, field
from functools import cache, partial

import streamlit as st

from apdr import process
from apdr.problems.data import CREDIT, SAMPLE, Data
from apdr.tables import model
from apdr.tables.classes import choose, label_columns
from apdr.tables.model import AmbiguousDecimalsError, Table, TableError
from apdr.tables.reader import read_table
from apdr.ui import table_budget
from apdr.ui.files import opening
from apdr.ui.page import literal
from apdr.ui.workers import WorkError, one

_WORTH_COLLECTING = 5e6  # bytes of an uploaded file and the table that it replaces
_MARKS = {".": "A point, as in 1.5", ",": "A comma, as in 1,5"}


@dataclass
class _Opened:
    """A table, and the last problem that was made of it."""

    name: str
    table: Table
    serial: str = field(default_factory=secrets.token_hex)
    problem: Data | None = None


@cache
def _sample() -> Table:
    return read_table(SAMPLE.read_bytes())


def _memory(table: Table) -> int:
    """The bytes of a table, and of the copy of its numbers that holds the two classes."""
    numbers = sum(column.numbers.nbytes for column in table.columns if column.numbers is not None)
    return 2 * (numbers + table.lines.nbytes) + sum(column.codes.nbytes for column in table.columns)


def _memory_held() -> int:
    opened = st.session_state.get("table")
    return 0 if opened is None or opened.table is _sample() else _memory(opened.table)


def _admit(file_size: int) -> str | None:
    """A file is held twice while it is passed to a worker."""
    return table_budget.claim(_memory_held() + 2 * file_size)


def _read(upload: opening.Upload) -> None:
    """Until it has been read, the table before it stays on the page."""
    try:
        if upload.problem:
            raise TableError(upload.problem)
        job = partial(read_table, upload.data, st.session_state.get("decimal"))
        table = one("Reading the table", job)
        label_columns(table)
        if refusal := table_budget.claim(_memory(table)):
            raise TableError(refusal)
    except AmbiguousDecimalsError as error:
        st.warning(literal(str(error)))
        st.radio("The decimal mark", list(_MARKS), None, _MARKS.__getitem__, key="decimal")
        return
    except (TableError, WorkError) as error:
        st.error(f"This table could not be opened. {literal(str(error))}")
    else:
        st.session_state["table"] = _Opened(upload.name, table)
        st.session_state.pop("results", None)
    del opening.arrived()["table_file"]
    table_budget.claim(_memory_held())


def _problem(opened: _Opened) -> Data:
    table, serial, sample = opened.table, opened.serial, opened.table is _sample()
    columns = {column.name: column for column in label_columns(table)}
    label = st.selectbox(
        "Label column", list(columns), key=f"label-{serial}", persist_state="session"
    )
    classes = columns[label].classes
    with st.container(horizontal=True):
        first = st.selectbox(
            "Class", classes, key=f"first-{serial}-{label}", persist_state="session"
        )
        others = [name for name in classes if name != first]
        rivals = [None, *others] if len(others) > 1 else [*others]
        second = st.selectbox(
            "Against",
            range(len(rivals)),
            index=len(rivals) - 1 if sample else 0,
            format_func=lambda i: rivals[i] or "all the rest",
            key=f"second-{serial}-{label}-{first}",
            persist_state="session",
        )
    unwanted = st.multiselect(
        "Columns to leave out",
        [column.name for column in table.columns if column.numbers is not None],
        ["year"] if sample else [],
        placeholder="None",
        key=f"unwanted-{serial}",
        persist_state="session",
    )
    choice = label, first, rivals[second], unwanted
    source = repr((serial, choice))
    if opened.problem is None or opened.problem.source != source:
        opened.problem = Data(classes=choose(table, *choice), source=source)
    return opened.problem


def choose_classes() -> Data | None:
    """None if the choices leave nothing to separate, with the reason on the page."""
    with st.container(gap="xxsmall"):
        opening.offer(
            f"Open a table: CSV, TSV or xlsx, up to {model.MEGABYTES} MB",
            "table_file",
            accept=".csv,.tsv,.txt,.xlsx",
            limit=model.MEGABYTES * 10**6,
            admit=_admit,
        )
        if "table_file" in opening.arrived():
            at_stake = _memory_held() + len(opening.arrived()["table_file"].data)
            _read(opening.arrived()["table_file"])
            if at_stake > _WORTH_COLLECTING:
                process.release_memory()
        opened = st.session_state.setdefault("table", _Opened("", _sample()))
        own = f"{literal(opened.name)} is held in memory, for you alone."
        st.caption(CREDIT if opened.table is _sample() else own)
    try:
        problem = _problem(opened)
    except TableError as error:
        st.error(literal(str(error)))
        return None
    with st.container(key="notes", gap="xxsmall"):
        for note in reversed(problem.classes.notes):  # the gravest are found last
            st.text(note)
    return problem
