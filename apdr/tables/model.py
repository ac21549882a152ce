"""A table once it is read, and the limits on one."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array

MEGABYTES = 25
UNPACKED_MEGABYTES = 200  # of an xlsx file
ROWS = 1_000_000
COLUMNS = 500
CELLS = 6_000_000
CLASSES = 100
_QUOTED_CHARACTERS = 40

Lines = NDArray[np.int32]


class TableError(ValueError):
    """A table that cannot be used. The message is plain text, and may quote the input."""


class AmbiguousDecimalsError(TableError):
    """Nothing in the file says whether 1,234 is about one or about a thousand."""


def quoted(text: str) -> str:
    """A short rendering of a name or a cell."""
    if len(text) > _QUOTED_CHARACTERS:
        text = text[: _QUOTED_CHARACTERS - 1] + "…"
    return f"“{text}”"


@dataclass(frozen=True, eq=False)
class Column:
    """A column, as numbers and as labels.

    Attributes
    ----------
    numbers : with NaN where a value is missing; None if they are not numbers, for `reason`.
    classes : its different values, in order of appearance; none if there are too many.
    codes : each row's place in `classes`, or -1 if its value is missing.
    """

    name: str
    numbers: Array | None
    reason: str
    classes: tuple[str, ...]
    codes: NDArray[np.int8]


@dataclass(frozen=True, eq=False)
class Table:
    """The columns, each row's line in the file, and what the reader had to assume."""

    columns: tuple[Column, ...]
    lines: Lines
    notes: tuple[str, ...]
