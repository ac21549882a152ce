"""A column's cells as numbers and as labels.

No Python value is passed to pyarrow as an array or a scalar, since it would then import pandas.
"""

import math
import re
from contextlib import suppress
from itertools import chain
from typing import Any

import numpy as np
import pyarrow
import pyarrow.compute as pc
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.tables import model, tokens
from apdr.tables.model import Column, Layout, Lines
from apdr.tables.phrases import quoted

_LARGEST = 1e100  # a larger number cannot be squared
_SAMPLE_CELLS, _LISTED = 20, 5
_MOST_SPELLINGS = 5 * model.CLASSES
# A column of numbers may have this many other cells, or this share, but never a third.
_STRAY_CELLS, _STRAY_SHARE = 3, 0.1
_NA_WORDS = {"na", "nan", "null"}  # missing, unless they are the second of two labels
_BOOLEAN = re.compile(f"true|false|{tokens.NO_NUMBER}", re.IGNORECASE)


def flags(booleans: Any) -> NDArray[np.bool_]:
    """From pyarrow's array to NumPy's."""
    return np.from_dlpack(booleans.cast("uint8")).view(bool)


def matches(texts: Any, pattern: str) -> NDArray[np.bool_]:
    """Which of an array's texts hold the pattern."""
    return flags(pc.match_substring_regex(texts, pattern))


def _replaced(texts: Any, replacements: dict[str, str]) -> Any:
    for old, new in replacements.items():
        *others, characters = texts.buffers()
        if old == new or old.encode() not in (held := characters.to_pybytes()):
            continue
        if len(old.encode()) == len(new):  # no text moves, which is ten times as quick
            others.append(pyarrow.py_buffer(held.replace(old.encode(), new.encode())))
            texts = pyarrow.Array.from_buffers(texts.type, len(texts), others, offset=texts.offset)
        else:
            texts = pc.replace_substring(texts, old, new)
    return texts


class Cells:
    """`_texts` are the cells, or if they repeat, the different ones. `_places` has each row's."""

    def __init__(self, column: Any) -> None:
        texts, self._places = column.drop_null(), np.full(len(column), -1, np.int32)
        places: Any = np.arange(len(texts))
        if len(texts[: 2 * _MOST_SPELLINGS].unique()) <= _MOST_SPELLINGS:
            encoded = texts.dictionary_encode()
            texts, places = encoded.dictionary, np.from_dlpack(encoded.indices)
        self._places[flags(column.is_valid())] = places
        held = texts.buffers()[2].to_pybytes()
        plain = texts if held.isascii() else _replaced(texts, tokens.PLAIN)
        if b" " in held or b"\t" in held or not held.isascii():
            plain = pc.utf8_trim_whitespace(plain)
        if all(map(_BOOLEAN.fullmatch, plain[:_SAMPLE_CELLS].to_pylist())):
            plain = _replaced(pc.utf8_lower(plain), {"true": "1", "false": "0"})
        self._texts, self._plain = texts, plain
        self._sample = plain[:_MOST_SPELLINGS].unique()[:_SAMPLE_CELLS].to_pylist()
        amounts = [cell for cell in self._sample if cell.strip("0.,") and tokens.is_number(cell)]
        units = ["".join(re.findall(tokens.UNIT, cell)[:1]) for cell in amounts]
        self._unit = max(units, key=units.count, default="")
        self._marks = {mark for mark in ".," if mark.encode() in held or not held.isascii()}
        self._patterns = {m: tokens.number_pattern(m, re.escape(self._unit)) for m in ".,"}

    def _sample_fits(self, mark: str) -> int:
        return sum(map(bool, map(re.compile(self._patterns[mark]).match, self._sample)))

    def evident_mark(self) -> str | None:
        """The decimal mark by which more cells are numbers, if the column has one."""
        if sum(map(tokens.is_word, self._sample)) > sum(map(tokens.is_number, self._sample)):
            return None
        lead = self._sample_fits(".") - self._sample_fits(",")
        if self._marks and 2 * abs(lead) <= len(self._sample):
            points, commas = (matches(self._plain, self._patterns[m]).sum() for m in ".,")
            lead = points - commas
        if lead == 0:
            return None
        return "." if lead > 0 else ","

    def first_with(self, marks: str) -> list[int]:
        """The first row whose cell holds one of these decimal marks, or no row."""
        if not self._marks & set(marks):
            return []
        found = np.append(matches(self._plain, f"[0-9][{marks}][0-9]"), False)
        return np.flatnonzero(found[self._places])[:1].tolist()

    def text(self, row: int) -> str:
        """A cell as it was written."""
        return self._texts[self._places[row]].as_py().strip()

    def _values(self, mark: str) -> Array:
        """Of `_texts`, and a last NaN for the rows that have none."""
        values, grouping = np.full(len(self._plain) + 1, np.nan), tokens.MARKS[mark]
        if grouping not in self._marks and not self._unit and self._sample_fits(mark):
            with suppress(ValueError):  # the quick way, for plain numbers alone
                digits = _replaced(self._plain, {mark: ".", "NA": "nan"})
                values[:-1] = np.from_dlpack(digits.cast("float64"))
                return values
        fits = pc.match_substring_regex(self._plain, self._patterns[mark])
        signs = dict.fromkeys((self._unit, grouping, " ", "'", ")"), "") | {"(": "-", mark: "."}
        digits = _replaced(self._plain.filter(fits), signs)
        values[:-1][flags(fits)] = np.from_dlpack(digits.cast("float64"))
        return values

    def column(self, name: str, mark: str, lines: Lines, layout: Layout) -> Column:
        """With a few stray cells it is still a column of numbers."""
        values = self._values(mark)
        values[np.abs(values) > _LARGEST] = np.nan
        missing = np.isnan(values)
        bits = pyarrow.py_buffer(np.packbits(missing, bitorder="little"))
        is_nan = pyarrow.Array.from_buffers(pyarrow.bool_(), len(self._plain), [None, bits])
        unread = self._plain.filter(is_nan)
        missing[np.flatnonzero(missing[:-1])] = matches(unread, f"(?i)^(?:{tokens.NO_NUMBER})$")
        numbers = values[self._places]
        strays = np.flatnonzero((np.isnan(values) & ~missing)[self._places])
        count = len(numbers) - np.count_nonzero(np.isnan(numbers))
        cells = [f"line {lines[i]:,} holds {quoted(self.text(i))}" for i in strays[:_LISTED]]
        allowed = max(_STRAY_CELLS, _STRAY_SHARE * (count + len(strays)))
        reason = ""
        if len(strays) > allowed or 2 * len(strays) >= count:
            reason = cells[0] if cells else model.EMPTY
        listed = ", ".join(cells) + (", and more" if len(strays) > _LISTED else "")
        classes = self._classes(values, missing, layout, is_text=bool(reason))
        return Column(name, numbers if count else None, reason, listed, *classes)

    def _classes(
        self, values: Array, missing: NDArray[np.bool_], layout: Layout, *, is_text: bool
    ) -> tuple[tuple[tuple[str, ...], ...], NDArray[np.int8], bool]:
        """`Column.spellings`, `codes` and `has_na`."""
        if len(values) > _MOST_SPELLINGS:
            return (), np.empty(0, np.int8), False
        classes: dict[object, dict[str, list[int]]] = {}  # the places of each spelling of each
        for i, text in enumerate(self._texts.to_pylist()):
            key = tokens.comparison_key(text)
            is_word = is_text and (key in _NA_WORDS or not re.fullmatch(tokens.NO_LABEL, key))
            if missing[i] and not is_word:
                continue  # "None" and "-" are missing among numbers, but labels among words
            by_value = not is_text and not math.isnan(values[i])  # so that 1 and 1.0 are one
            spellings = classes.setdefault(values[i] if by_value else key, {})
            spellings.setdefault(" ".join(text.split()), []).append(i)
        others = {key: group for key, group in classes.items() if key not in _NA_WORDS}
        has_na = not layout.keep_na and len(others) not in (1, len(classes))
        groups = list((others if has_na else classes).values())
        if layout.exact_labels or len(groups) == 1:
            groups = [{spelling: own} for group in groups for spelling, own in group.items()]
        if not 0 < len(groups) <= model.CLASSES:
            return (), np.empty(0, np.int8), False
        codes = np.full(len(values), -1, np.int8)
        for code, group in enumerate(groups):
            codes[list(chain(*group.values()))] = code
        return tuple(map(tuple, groups)), codes[self._places], has_na
