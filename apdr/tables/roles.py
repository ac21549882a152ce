"""What each column is taken as: the label, a number, a category, the count, or left out."""

import re
from collections.abc import Iterable
from typing import Literal

from apdr.tables import model
from apdr.tables.model import Column, Table, TableError
from apdr.tables.phrases import joined, listed, quoted
from apdr.tables.tokens import ID_NAME, comparison_key, find

Role = Literal["label", "number", "category", "count", "left out"]

_LABEL_NAME = re.compile(
    r"^(label|class|target|species|group|y)$"
    r"|\b(outcome|diagnosis|died|dead|death|survived|event|status|response|result)\b"
)
_MOST_LEVELS_PER_ROW = 2 / 3  # a column of text with more holds names, which separate anything


def label_columns(table: Table) -> list[Column]:
    """Those that could hold labels, the likeliest first."""
    usable = [column for column in table.columns if len(column.classes) > 1]
    if not usable:
        raise TableError(f"No column holds labels, which take 2 to {model.CLASSES} values.")

    def unlikeliness(column: Column) -> tuple[int, ...]:
        name, count = comparison_key(column.name).replace("_", " "), len(column.classes)
        rarely_repeats = count > max(2, len(table.lines) / 2)
        by_name = not _LABEL_NAME.search(name), name in ("sex", "gender")
        is_scale = count > 2 and not column.reason
        return rarely_repeats, *by_name, is_scale, column is not table.columns[-1], count

    return sorted(usable, key=unlikeliness)


def possible_roles(column: Column) -> list[Role]:
    """Those that a column other than the label can be given."""
    roles: list[Role] = [] if column.numbers is None else ["number", "count"]
    return [*roles, "category", "left out"] if column.classes else [*roles, "left out"]


def could_be_category(column: Column, table: Table) -> bool:
    """Whether it is text whose values repeat."""
    is_text = column.reason not in ("", model.ROW_INDEX, model.COUNTER)
    return is_text and 1 < len(column.classes) <= _MOST_LEVELS_PER_ROW * len(table.lines)


def all_roles(table: Table, label: str, asked: dict[str, Role]) -> dict[str, Role]:
    """Numbers are used. A table with none uses its text, or else a column like 1, 2, 3."""
    others = [c for c in table.columns if c.name != label and asked.get(c.name) != "count"]
    numbers = [c.name for c in others if not c.reason]
    texts = [c.name for c in others if could_be_category(c, table)]
    counters = [c.name for c in others if c.reason == model.COUNTER and not ID_NAME.search(c.name)]
    roles: dict[str, Role] = {column.name: "left out" for column in table.columns}
    roles[label] = "label"
    for name in numbers or texts or counters:
        roles[name] = "category" if name in texts else "number"
    return roles | asked


def asked_roles(table: Table, label: str, asked: Iterable[tuple[str, Role]]) -> dict[str, Role]:
    """By column, the roles that the user gave. Raises TableError for one that cannot be."""
    names, roles = [column.name for column in table.columns], dict[str, Role]()
    for wanted, role in asked:
        column = table.columns[find(wanted, names, "column")]
        name, possible = quoted(column.name), possible_roles(column)
        if column.name == label and role == "left out":
            continue
        if column.name == label or roles.setdefault(column.name, role) != role:
            raise TableError(f"{name} is given two roles. Choose one.")
        if role == "category" and role not in possible:
            raise TableError(f"{name} must take 1 to {model.CLASSES} values to be a category.")
        if role not in possible:
            raise TableError(f"{name} has no numbers: {column.reason}.")
    if [*roles.values()].count("count") > 1:
        raise TableError("Two columns are given as the count. Choose one.")
    return roles


def column_notes(table: Table, roles: dict[str, Role], asked: dict[str, Role]) -> list[str]:
    """What was assumed of the columns."""
    notes, guessed = [], [c for c in table.columns if c.name not in asked]
    if unused := [f"{quoted(c.name)} ({c.reason})" for c in guessed if roles[c.name] == "left out"]:
        notes.append(f"Left out, as not measurements: {listed(unused, model.COLUMNS)}.")
    if any(roles[column.name] == "category" for column in guessed):
        notes.append("The table has no column of numbers, so its text is taken as categories.")
    for column in table.columns:
        name, role = quoted(column.name), roles[column.name]
        if column.merged and role in ("label", "category"):
            groups = [joined([quoted(each) for each in group]) for group in column.merged]
            notes.append(f"Under {name}, these labels were taken as one: {'; '.join(groups)}.")
        if column.strays and role in ("number", "count"):
            notes.append(f"Under {name}, what is not a number counts as missing: {column.strays}.")
    return notes
