"""What each column of a table is taken as: the label, a number, a category, or left out."""

import re
from collections.abc import Collection
from typing import Literal

import numpy as np

from apdr.checks import Array
from apdr.tables import model
from apdr.tables.model import Column, Table, TableError
from apdr.tables.phrases import joined, listed, quoted
from apdr.tables.tokens import find

Role = Literal["label", "number", "category", "left out"]

_ID = re.compile(r"(?i:(?<![a-z])(?:id|nr|index)(?![a-z]))|[a-z]I[dD]$")
_FEWEST_ROWS_FOR_AN_ID = 10  # fewer whole numbers may be in order by chance
_MOST_LEVELS_PER_ROW = 2 / 3  # a column of text with more holds names, which separate anything


def possible_roles(column: Column) -> list[Role]:
    """Those that a column other than the label can be given."""
    roles: list[Role] = [] if column.numbers is None else ["number"]
    return [*roles, "category", "left out"] if column.classes else [*roles, "left out"]


def could_be_category(column: Column, table: Table) -> bool:
    """Whether it is text whose values repeat."""
    is_text = column.reason not in ("", model.ROW_INDEX)
    return is_text and 1 < len(column.classes) <= _MOST_LEVELS_PER_ROW * len(table.lines)


def default_roles(table: Table, label: str) -> dict[str, Role]:
    """Numbers are used, and text is not, unless the table has nothing else."""
    only_text = all(column.reason for column in table.columns if column.name != label)
    roles: dict[str, Role] = {}
    for column in table.columns:
        if column.name == label:
            roles[column.name] = "label"
        elif not column.reason:
            roles[column.name] = "number"
        else:
            roles[column.name] = (
                "category" if only_text and could_be_category(column, table) else "left out"
            )
    return roles


def asked_roles(
    table: Table, labels: Column, asked: dict[Role, Collection[str]]
) -> dict[str, Role]:
    """By column, the roles that the user gave. Raises TableError for one that cannot be."""
    names, roles = [column.name for column in table.columns], dict[str, Role]()
    for role, wanted in asked.items():
        for column in (table.columns[find(name, names, "column")] for name in wanted):
            name = quoted(column.name)
            if column is labels and role == "left out":
                continue
            if column is labels or roles.setdefault(column.name, role) != role:
                raise TableError(f"{name} is given two roles. Choose one.")
            if role == "number" and role not in possible_roles(column):
                raise TableError(f"{name} has no numbers: {column.reason}.")
            if role not in possible_roles(column):
                raise TableError(f"{name} must take 1 to {model.CLASSES} values to be a category.")
    return roles


def column_notes(table: Table, roles: dict[str, Role], unused: list[Column]) -> list[str]:
    """What was assumed of the columns. `unused` are those that were left out by default."""
    notes = []
    if unused:
        reasons = [f"{quoted(column.name)} ({column.reason})" for column in unused]
        notes.append(f"Left out, as not measurements: {listed(reasons, model.COLUMNS)}.")
    if (
        all(c.reason for c in table.columns if roles[c.name] != "label")
        and "category" in roles.values()
    ):
        notes.append("The table has no column of numbers, so its text is taken as categories.")
    ids = []
    for column in table.columns:
        name, role = quoted(column.name), roles[column.name]
        if column.merged and role in ("label", "category"):
            groups = [joined([quoted(each) for each in group]) for group in column.merged]
            notes.append(f"Under {name}, these labels were taken as one: {'; '.join(groups)}.")
        if column.strays and role == "number":
            notes.append(f"Under {name}, what is not a number counts as missing: {column.strays}.")
        if role == "number" and column.numbers is not None and _is_id(column.name, column.numbers):
            ids.append(name)
    if ids:
        notes.append(f"{listed(ids)} may be an ID, which can separate anything. Leave it out?")
    return notes


def _is_id(name: str, values: Array) -> bool:
    """Whole numbers that only rise or only fall, or that are named like an ID."""
    if len(values) < _FEWEST_ROWS_FOR_AN_ID or (values % 1 > 0).any():
        return False
    steps = np.sign(np.diff(values))
    return bool(abs(steps.sum()) == len(steps) or _ID.search(name))
