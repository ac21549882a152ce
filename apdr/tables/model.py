"""A table once it is read, the choices in reading it, and the limits on one."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array

MEGABYTES = 25
UNPACKED_MEGABYTES = 200  # of an xlsx file
ROWS = 1_000_000
COLUMNS = 500
CELLS = 6_000_000
CLASSES = 100
SAMPLE = 200  # rows at the start of a file, from which its layout is told
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
ROW_INDEX, COUNTER = "it is a row index", "it counts the rows"
EMPTY = "it is empty, or its formulas have no saved values"

Lines = NDArray[np.int32]


class TableError(ValueError):
    """A table that cannot be used. The message is plain text, and may quote the input."""

    sheets: tuple[str, ...] | None = None  # those of the file, if another `Layout` might mend it


class AmbiguousDecimalsError(TableError):
    """Nothing in the file says whether 1,234 is about one or about a thousand."""


def check_size(rows: int, columns: int) -> None:
    """Raises TableError if a table of this shape is past a limit."""
    sizes = {"columns": (columns, COLUMNS), "rows": (rows, ROWS), "cells": (rows * columns, CELLS)}
    for noun, (size, limit) in sizes.items():
        if size > limit:
            raise TableError(f"The table has over {limit:,} {noun}, the limit. Save a part of it.")


class Layout(NamedTuple):
    """How to read a file. What is None is guessed."""

    sheet: str | None = None
    separator: str | None = None
    header: int | None = None  # its line, or 0 if there is none
    last_line: int | None = None
    no_quotes: bool = False  # whether quotation marks are text, and enclose no cell
    exact_labels: bool = False  # whether labels such as AA and Aa, or 1 and 1.0, are kept apart
    keep_na: bool = False  # whether NA, NaN and null are labels among words, and not missing
    decimal: str | None = None  # "." or ",", which settles numbers such as 1,234


@dataclass(frozen=True, eq=False)
class Column:
    """A column, as numbers and as labels."""

    name: str
    numbers: Array | None  # with NaN for a cell that is not one; None if none is
    reason: str  # why it is not taken as numbers unless that is asked for
    strays: str  # the first cells that are neither numbers nor missing, in words
    spellings: tuple[tuple[str, ...], ...]  # of each class, in order; none if there are too many
    codes: NDArray[np.int8]  # each row's place in `classes`, or -1 if its value is missing
    has_na: bool  # whether it is text in which a word such as NA was taken as missing

    @property
    def classes(self) -> tuple[str, ...]:
        """Its different values."""
        return tuple(each[0] for each in self.spellings)

    @property
    def merged(self) -> list[tuple[str, ...]]:
        """The spellings that were taken as one class."""
        return [each for each in self.spellings if len(each) > 1]


@dataclass(frozen=True, eq=False)
class Table:
    """The columns, and what the reader had to assume."""

    columns: tuple[Column, ...]
    lines: Lines  # of each row
    notes: list[str]
    layout: Layout  # with the guesses filled in
    sheets: tuple[str, ...]
    skipped: list[int]  # the lines among or below the rows that were not taken as rows
    other_layout: Mapping[str, object]  # by field, another value that may fit, if there is one
    excerpt: dict[int, list[str]]  # the first and last lines: a row's cells, or else its text
