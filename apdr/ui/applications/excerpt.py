"""A table's first and last lines, with a menu of roles over each column.

Streamlit's own tables would load pandas and pyarrow into the server.
"""

from collections.abc import Callable

import streamlit as st

from apdr.session.report import Json
from apdr.tables.classes import Classes
from apdr.tables.model import Table
from apdr.tables.phrases import clipped
from apdr.tables.roles import Role, possible_roles
from apdr.ui.modules import encoded, source

_JS, _CSS = source("applications/excerpt.js"), source("applications/excerpt.css")
_HTML = """<div role="region" aria-label="The first and last lines" tabindex="0">
<table data-testid="excerpt"><thead></thead><tbody></tbody></table></div>"""


def _rows(table: Table, classes: Classes | None) -> list[Json]:
    rows, shown = [], 0
    for line, cells in sorted(table.excerpt.items()):
        before = int(table.lines.searchsorted(line))
        is_row = line in table.lines[before : before + 1]
        if line == table.layout.header:
            remark = "header"
        elif not is_row:
            remark = "skipped"
        elif classes is None or any(line in lines for lines in classes.lines):
            remark = ""
        else:
            remark = "not used"
        rows.append({"line": line, "cells": cells, "remark": remark, "hidden": before - shown})
        shown = before + is_row
    return rows


def show(
    table: Table,
    roles: dict[str, Role],
    classes: Classes | None,
    set_role: Callable[[str, Role], None],
) -> None:
    """`set_role` is called with a column's name, before the page runs again."""
    choices: list[list[Role]] = []
    for column in table.columns:
        others = [] if roles[column.name] == "label" else possible_roles(column)
        choices.append(["label", *others] if len(column.spellings) > 1 else others)

    def on_choice() -> None:
        sent = st.session_state["excerpt"].get("choice")
        for column, own in zip(table.columns, choices, strict=True):
            for role in own:
                if isinstance(sent, list) and sent[:2] == [column.name, role]:
                    set_role(column.name, role)

    columns = [
        {"name": c.name, "title": clipped(c.name), "role": roles[c.name], "choices": own}
        for c, own in zip(table.columns, choices, strict=True)
    ]
    st.components.v2.component("apdr_excerpt", html=_HTML, css=_CSS, js=_JS)(
        key="excerpt",
        data=encoded({"columns": columns, "rows": _rows(table, classes)}),
        on_choice_change=on_choice,
    )
