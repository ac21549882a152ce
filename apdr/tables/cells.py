"""What the cells of one column are: numbers, by which decimal mark, and labels.

A column is held as one string with a cell on each line, which is small and quick to search.
"""

import re
import unicodedata

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.tables import model

MARKS = {".": ",", ",": "."}  # a decimal mark, and the one that groups thousands beside it
_NO_LABEL = r"|na|n/a|nan|null|\?|<na>|#n/a"
_NO_NUMBER = _NO_LABEL + r"|[+-]?inf(?:inity)?|none|n\.a\.|\.|-+|—|#div/0!|#value!|#num!|#ref!"
_FULL_WIDTH = {0xFEE0 + code: code for code in b"0123456789.,+-"}
_PLAIN = str.maketrans("\u2212\u2013\xa0\u202f\u2009\u2019", "--   '", "\u200b\ufeff")
_UNIT = re.compile(r" ?[%$€£¥] ?|(?<=\d) ?[A-Za-zµμ°][A-Za-z/²³]{0,7}$", re.MULTILINE)
_LARGEST = 1e100
_UNIT_SEARCH_CHARACTERS = 10_000  # a column with no unit this early is taken to have none
# A column with this many spellings in its first rows is taken to hold no labels.
_LABEL_SAMPLE_ROWS = 5000
_MOST_SPELLINGS_PER_CLASS = 10


def _number(mark: str) -> str:
    whole = rf"(?:[1-9]\d{{0,2}}(?:[{MARKS[mark]} ']\d{{3}})+|\d*)"
    return rf"[+-]?(?=[{mark}]?\d){whole}(?:[{mark}]\d*)?(?:e[+-]?\d+)?"


_FLAGS = re.IGNORECASE | re.MULTILINE
_MISSING = re.compile(rf"^(?:{_NO_NUMBER})$", _FLAGS)
_NOT_A_BOOLEAN = re.compile(rf"^(?!(?:true|false|{_NO_NUMBER})$)", _FLAGS)
_NON_NUMBER = {
    mark: re.compile(rf"^(?!(?:{_number(mark)}|{_NO_NUMBER})$)", _FLAGS) for mark in MARKS
}


def comparison_key(text: str) -> str:
    """A name or a label, less what does not tell two apart: case, spacing and invisible marks."""
    return " ".join(unicodedata.normalize("NFKC", text).translate(_PLAIN).split()).casefold()


def without_unit(text: str) -> str:
    """With plain signs and spaces, and without a unit such as % or mm that every number has."""
    text = text if text.isascii() else text.translate(_PLAIN).translate(_FULL_WIDTH)
    if _UNIT.search(text, 0, _UNIT_SEARCH_CHARACTERS):
        units = [unit.strip() for unit in _UNIT.findall(text)]
        present = text.count("\n") + 1 - len(_MISSING.findall(text))
        if units == units[:1] * present:
            return _UNIT.sub("", text)
    return text


def booleans_as_numbers(text: str) -> str:
    """A column of nothing but TRUE and FALSE as 1 and 0, as a regression takes it."""
    if _NOT_A_BOOLEAN.search(text):
        return text
    return text.lower().replace("true", "1").replace("false", "0")


def is_missing(cell: str) -> bool:
    """Whether the cell says that a number is missing."""
    return _MISSING.fullmatch(cell.strip()) is not None


def is_number(cell: str) -> bool:
    """Whether the cell is a number, by either mark."""
    return not is_missing(cell) and any(
        first_non_number(without_unit(cell.strip()), m) is None for m in MARKS
    )


def first_non_number(text: str, mark: str) -> int | None:
    """The first row that is neither missing nor a number with this decimal mark, if any."""
    found = _NON_NUMBER[mark].search(text)
    return None if found is None else text.count("\n", 0, found.start())


def numbers(text: str, mark: str) -> Array:
    """The values of a column that has only numbers. One too large to square is infinite."""
    text = _MISSING.sub("nan", text)
    for grouping in (MARKS[mark], " ", "'"):
        text = text.replace(grouping, "")
    values = np.array(text.replace(mark, ".").split("\n"), dtype=float)
    return np.where(np.abs(values) > _LARGEST, np.inf, values)


def labels(text: str, values: Array | None) -> tuple[tuple[str, ...], NDArray[np.int8]]:
    """`Column.classes` and `Column.codes`. Labels that are numbers go by their value."""
    cells = text.split("\n")
    nothing = (), np.empty(0, np.int8)
    if len(set(cells[:_LABEL_SAMPLE_ROWS])) > _MOST_SPELLINGS_PER_CLASS * model.CLASSES:
        return nothing
    first_rows = dict(zip(reversed(cells), reversed(range(len(cells))), strict=True))
    codes: dict[str, int] = {}
    classes: dict[object, tuple[int, str]] = {}
    for cell, row in sorted(first_rows.items(), key=lambda pair: pair[1]):
        if re.fullmatch(_NO_LABEL, comparison_key(cell)) or (
            values is not None and np.isnan(values[row])
        ):
            codes[cell] = -1
            continue
        identity = comparison_key(cell) if values is None else values[row]
        codes[cell] = classes.setdefault(identity, (len(classes), " ".join(cell.split())))[0]
        if len(classes) > model.CLASSES:
            return nothing
    names = tuple(name for _, name in classes.values())
    return names, np.fromiter(map(codes.__getitem__, cells), np.int8, len(cells))
