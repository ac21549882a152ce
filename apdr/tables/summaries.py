"""Labels such as "Subtotal" or "Moyenne", whose rows summarise others and are not a class."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.tables.model import Column, Table
from apdr.tables.roles import Role

_WORD = re.compile("total|sum|mean|average", re.IGNORECASE)
_FEWEST_ROWS_SUMMARISED = 2
_FEWEST_SIGNS = 2  # each number that fits is one, and so is a word; one alone may be chance
_ROUNDING = 1e-9  # of a sum, as a share of it
_COARSEST = 0.05  # the most that a summary may be off, as a share of the range of its rows
_DECIMALS = range(1, 16)  # to which a summary may have been rounded


def summary_classes(table: Table, labels: Column, roles: dict[str, Role]) -> list[int]:
    """The classes whose every row holds the sums or the means of other rows.

    Those are the rows of one class just above it, or for a class of one row, all the rows above it
    (below it, if it comes first). There are none unless two other classes remain.
    """
    numbers = [  # a label that is a number must be such a sum or mean too
        column.numbers
        for column in table.columns
        if roles[column.name] in ("number", "label") and column.numbers is not None
    ]
    changes = np.flatnonzero(np.diff(labels.codes)) + 1
    found = []
    for code, name in enumerate(labels.classes):
        rows = np.flatnonzero(labels.codes == code)
        signs = _numbers_that_fit(rows, changes, numbers, len(labels.codes))
        if signs and signs + bool(_WORD.search(name)) >= _FEWEST_SIGNS:
            found.append(code)
    return found if len(labels.classes) - len(found) >= 2 else []


def _numbers_that_fit(
    rows: NDArray[np.intp], changes: NDArray[np.intp], numbers: Sequence[Array], count: int
) -> int:
    """0 unless all the rows are summaries. `changes` are the rows where the label changes."""
    total = 0
    for row in rows:
        earlier = np.searchsorted(changes, row)
        groups = [slice(changes[earlier - 1] if earlier else 0, row)]
        if len(rows) == 1:
            groups.append(slice(0, row) if row else slice(1, count))
        elif earlier == len(changes) or changes[earlier] != row:
            return 0  # it follows a row of its own class
        fits = max(_fits(row, group, numbers) for group in groups)
        if not fits:
            return 0
        total += fits
    return total


def _fits(row: int, group: slice, numbers: Sequence[Array]) -> int:
    """In how many columns the row has the group's sum or mean; 0 if in any it has neither."""
    fits = 0
    for column in numbers:
        value, others = column[row], column[group][~np.isnan(column[group])]
        if np.isnan(value) or len(others) < _FEWEST_ROWS_SUMMARISED or (others == value).all():
            continue
        decimals = next((d for d in _DECIMALS if round(value, d) == value), _DECIMALS[-1])
        tolerance = min(10.0**-decimals / 2, _COARSEST * np.ptp(others)) + _ROUNDING * abs(value)
        if min(abs(value - others.sum()), abs(value - others.mean())) > tolerance:
            return 0
        fits += 1
    return fits
