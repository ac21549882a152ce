"""A study's table, as it is returned and as it may come back from pandas or a CSV file."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from apdr.sets.base import ConvexSet

Columns = dict[str, NDArray[Any]]

_WORDS = ("problem", "variant", "method", "verdict")
_NUMBERS = (
    *("epsilon", "delta", "start", "start_x", "start_y", "gap", "iteration", "iterations"),
    *("oracle_calls", "exact_projections", "first_common_iteration"),
    *("runs", "p10", "p25", "median", "p75", "p90", "unfinished"),
)


class Subject(NamedTuple):
    """What a study ran. The sets are None if they are not known."""

    sets: tuple[ConvexSet, ConvexSet] | None = None
    method: str = "apdr"


class StudyTable(Columns):
    """Columns that remember their `subject`, from which a figure draws the sets and the bound."""

    def __init__(self, columns: Columns, subject: Subject) -> None:
        super().__init__(columns)
        self.subject = subject

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy is a plain dict, since a set made of a user's functions may not pickle."""
        return dict, (dict(self),)


class _Required(Columns):
    def __missing__(self, name: str) -> NDArray[Any]:
        raise ValueError(f"table has no column {name!r}, which its figure needs")


def read_columns(table: Any) -> Columns:
    """The columns that figures use, from a dict of columns, a DataFrame or a list of rows.

    Their entries may be text, as `csv.DictReader` gives them.
    """
    if isinstance(table, list) and all(isinstance(row, Mapping) for row in table):
        table = {name: [row[name] for row in table] for name in (table[0] if table else ())}
    if not hasattr(table, "items"):
        raise TypeError(
            f"table must be a study's dict of columns or a DataFrame, not {type(table).__name__}"
        )
    columns = _Required()
    for name, values in table.items():
        if name in _WORDS:
            columns[name] = np.asarray(values).astype(str)
        elif name in _NUMBERS:
            columns[name] = _numbers(name, values)
        elif name == "finished":
            columns[name] = _flags(name, values)
    shapes = {column.shape for column in columns.values()}
    if shapes and (len(shapes) > 1 or len(min(shapes)) != 1):
        raise ValueError("table must have columns that are equally long")
    if shapes == {(0,)}:
        raise ValueError("table has no rows")
    return columns


def _numbers(name: str, values: Any) -> NDArray[Any]:
    try:
        numbers = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"table's column {name!r} must hold numbers: {error}") from None
    if np.isnan(numbers).any():
        raise ValueError(f"table's column {name!r} has a missing value")
    return numbers


def _flags(name: str, values: Any) -> NDArray[np.bool_]:
    given = np.asarray(values)
    if given.dtype == bool:
        return given
    words = np.char.lower(given.astype(str))
    is_true = np.isin(words, ("true", "1", "1.0"))
    if not (is_true | np.isin(words, ("false", "0", "0.0"))).all():
        raise ValueError(f"table's column {name!r} must hold True or False in each row")
    return is_true


def groups(labels: NDArray[Any]) -> dict[str, NDArray[np.intp]]:
    """The rows of each label, in the order in which the labels first appear."""
    return {str(label): np.flatnonzero(labels == label) for label in dict.fromkeys(labels.tolist())}
