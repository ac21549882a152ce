"""The visitor's file, and the table that was read from it. Both stay in their session."""

import secrets
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st

from apdr.problems.data import SAMPLE, Data
from apdr.server import process
from apdr.tables import model
from apdr.tables.model import SEPARATORS, AmbiguousDecimalsError, Layout, Table, TableError
from apdr.tables.question import Question, read
from apdr.tables.roles import label_columns
from apdr.ui import table_budget
from apdr.ui.files import opening
from apdr.ui.page import bound, literal
from apdr.ui.workers import WorkError, cached, one

_WORTH_COLLECTING = 5e6  # bytes of an uploaded file and the table that it replaces
_MARKS = {".": "A point, as in 1.5", ",": "A comma, as in 1,5"}
_NAMES = {sign: name.capitalize() for name, sign in SEPARATORS.items()}
_SAMPLE = SAMPLE.read_bytes()
_SAMPLE_QUESTION = Question("species", None, "Chinstrap", (("year", "left out"),))


@dataclass
class File:
    """A file, and the visitor's choices about it."""

    name: str
    data: bytes = field(repr=False)
    question: Question = field(default_factory=Question)  # its layout is that of `table`
    layout: Layout = field(default_factory=Layout)  # the last that was asked for
    serial: str = field(default_factory=secrets.token_hex)
    table: Table | None = None  # the last that could be read
    problem: Data | None = None  # the last that was made of it
    is_read: bool = False  # whether `layout` has been tried
    error: TableError | None = None  # why that failed

    @property
    def is_sample(self) -> bool:
        """Whether it is the table that the page opens with."""
        return self.data is _SAMPLE

    def ask(self, question: Question) -> None:
        """Its layout takes effect once the file has been read by it."""
        self.is_read, self.layout = question.layout == self.layout, question.layout
        self.question = question._replace(layout=self.question.layout)

    @property
    def memory(self) -> int:
        """In bytes, with the copy of its numbers that holds the two classes."""
        if self.is_sample:
            return 0
        if self.table is None:
            return len(self.data)
        columns, lines = self.table.columns, self.table.lines
        numbers = sum(column.numbers.nbytes for column in columns if column.numbers is not None)
        points = sum(side.nbytes for side in self.problem.classes.points) if self.problem else 0
        codes = sum(column.codes.nbytes for column in columns)
        return len(self.data) + numbers + max(numbers, points) + codes + 2 * lines.nbytes


def claim_memory(more: int = 0) -> str | None:
    """For all that this visitor holds, and `more`. Returns why not, if that is refused."""
    files = (st.session_state.get(slot) for slot in ("table", "next_table"))
    return table_budget.claim(more + sum(file.memory for file in files if file is not None))


def _read(file: File) -> None:
    """If it fails, the table that was read before stays."""
    file.error = None
    try:
        if refusal := claim_memory(0 if file.is_sample else len(file.data)):
            raise TableError(refusal)  # a file is held twice while it is passed to a worker
        table = one("Reading the table", partial(read, file.data, file.layout))
        try:
            label_columns(table)
        except TableError as error:
            error.sheets = table.sheets
            raise
        if refusal := table_budget.claim(replace(file, table=table, problem=None).memory):
            raise TableError(refusal)
    except TableError as error:
        file.error = error.with_traceback(None)
    except WorkError as error:
        file.error = TableError(str(error))
    else:
        file.table, file.problem = table, None
        file.question = file.question._replace(layout=file.layout)
        st.session_state["table"] = file
        st.session_state.pop("next_table", None)
        st.session_state.pop("results", None)
    file.is_read = True


def current() -> tuple[File, Table]:
    """The file whose table is on the page."""
    if "table" not in st.session_state:
        job = partial(read, _SAMPLE, Layout())
        table = cached("sample table", "Reading the table", lambda task: task.result(job))
        st.session_state["table"] = File("", _SAMPLE, _SAMPLE_QUESTION, table=table, is_read=True)
    return st.session_state["table"], st.session_state["table"].table


def offer() -> None:
    """The place to open a file. One that another layout might mend is kept, with its controls."""
    opening.offer(
        f"Open a table: CSV, TSV or xlsx, up to {model.MEGABYTES} MB",
        "table_file",
        accept=".csv,.tsv,.txt,.xlsx",
        limit=model.MEGABYTES * 10**6,
        admit=lambda size: claim_memory(2 * size),
    )
    state, progress = st.session_state, st.container(gap="xsmall")
    with progress:
        shown, _ = current()
        if upload := opening.arrived().get("table_file"):
            state["next_table"] = File(upload.name, upload.data)
            if upload.problem:
                state["next_table"].error = TableError(upload.problem)
                state["next_table"].is_read = True
            del opening.arrived()["table_file"], upload
        at_stake = 0
        for file in (shown, state.get("next_table")):
            if file is not None and not file.is_read:
                at_stake += shown.memory + file.memory
                _read(file)
        if (file := state.get("next_table")) is not None:
            show_error(file, "This table could not be opened.")
            if file.error.sheets is None:
                del state["next_table"]
            else:
                with st.container(border=True, gap="xsmall"):
                    st.markdown(f"How to read {literal(file.name)}")
                    layout_controls(file)
                    st.button("Discard it", on_click=state.pop, args=("next_table", None))
    del shown, file
    claim_memory()
    if at_stake > _WORTH_COLLECTING:
        process.release_memory()


def show_error(file: File, opening_words: str) -> None:
    """Why the file could not be read as it was last asked for, if it could not."""
    if isinstance(file.error, AmbiguousDecimalsError):
        st.warning(literal(str(file.error)))
    elif file.error is not None:
        st.error(f"{opening_words} {literal(str(file.error))}")


def layout_controls(file: File) -> None:
    """Each shows the guess, and overrides it."""
    table = None if file.error else file.table
    layout = table.layout if table else file.layout
    sheets = table.sheets if table else file.error and file.error.sheets

    def state(name: str) -> dict[str, Any]:
        return bound(f"{name}-{file.serial}", getattr(layout, name), partial(_change, file, name))

    if layout.decimal or isinstance(file.error, AmbiguousDecimalsError):
        st.radio("The decimal mark", list(_MARKS), None, _MARKS.__getitem__, **state("decimal"))
    if isinstance(file.error, AmbiguousDecimalsError) and file.table is None:
        return
    with st.container(horizontal=True, vertical_alignment="bottom", gap="small"):
        menu: dict[str, Any] = {"placeholder": "Guess", "width": 200 if sheets else 150}
        if sheets:
            st.selectbox("Sheet", sheets, None, **menu, **state("sheet"))
        else:
            menu["format_func"] = _NAMES.get
            st.selectbox("Separator", _NAMES, None, **menu, **state("separator"))
        line: dict[str, Any] = {"value": None, "step": 1, "placeholder": "Guess", "width": 148}
        st.number_input("Header line", 0, help="0 if there is none", **line, **state("header"))
        st.number_input("Last line", 1, **line, **state("last_line"))
        if not sheets and b'"' in file.data:
            st.checkbox("Read quotation marks as text", **state("no_quotes"))
        if layout.exact_labels or (table and any(column.merged for column in table.columns)):
            st.checkbox("Keep labels apart", **state("exact_labels"))
        if layout.keep_na or (table and any(column.has_na for column in table.columns)):
            st.checkbox("Keep NA as a label", **state("keep_na"))


def _change(file: File, name: str, value: Any) -> None:
    others = Layout() if name == "sheet" else file.layout  # which were about the last sheet
    file.layout, file.is_read = others._replace(**{name: value}), False
