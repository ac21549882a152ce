"""Text with a separator between its cells. pyarrow reads the regular lines, and `csv` the rest."""

import csv
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pyarrow.compute as pc
import pyarrow.csv

from apdr.tables.cells import flags, matches
from apdr.tables.model import COLUMNS, SAMPLE, SEPARATORS, TableError, check_size
from apdr.tables.tokens import is_number, is_word

_SAMPLE_BYTES = 100_000
_BLOCK_BYTES = 2**19
_SPACE_WEIGHT = 0.1  # a space also turns up inside cells, so it must do far better than the others
_WIDTH_OF_A_PAIR = 2  # in so narrow a table, a label alone is a row that lacks its number
_MOST_LINES_PER_ROW = 4  # in a table at the limit, with empty lines


class Row(NamedTuple):
    """A record, from its first line to its last."""

    line: int
    cells: list[str]
    end: int


def used_width(cells: list[str]) -> int:
    """How many cells there are, up to the last that is not empty."""
    return next((i for i in range(len(cells), 0, -1) if cells[i - 1]), 0)


def padded(cells: list[str], width: int) -> list[str]:
    """Exactly so many cells."""
    return (cells + [""] * width)[:width]


def guess_separator(data: bytes) -> str:
    """The one that most often splits a line like the next, outside quotes, and finds numbers."""
    sample = re.sub(r'"[^"]*"', "text", data[:_SAMPLE_BYTES].decode(errors="ignore"))
    lines = [re.sub(" +", " ", line.strip(" ")) for line in sample.split("\n")[:SAMPLE]]

    def score(separator: str) -> tuple[float, int]:
        rows = [line.split(separator) for line in lines if separator in line]
        alike = [b for a, b in pairwise(rows) if len(a) == len(b)]
        weight = 2 if any(is_number(cell) for row in alike for cell in row) else 1
        return len(alike) * weight * (_SPACE_WEIGHT if separator == " " else 1), len(rows)

    return max(SEPARATORS.values(), key=score)  # a comma loses a tie, as it may mark decimals


class Text:
    """Lines of UTF-8, counted from 1. After `columns`, the attributes say what became of them."""

    def __init__(self, data: bytes, separator: str, *, quotes: bool, ragged: bool) -> None:
        self.ragged = ragged  # whether cells beyond the last column are dropped, and not refused
        while separator == " " and (b"  " in data or b" \n" in data or b"\n " in data):
            data = data.replace(b"  ", b" ").replace(b" \n", b"\n").replace(b"\n ", b"\n")
        self._data, self._separator, self._quotes = data, separator, quotes and b'"' in data
        is_end = np.frombuffer(b"\n" + data, np.uint8) == ord("\n")
        check_size(int(np.count_nonzero(is_end)) // _MOST_LINES_PER_ROW, 0)
        self._starts = np.flatnonzero(is_end).astype(np.int32)
        buffers = [None, pyarrow.py_buffer(self._starts), pyarrow.py_buffer(data)]
        self._lines = pyarrow.Array.from_buffers(pyarrow.string(), len(self._starts) - 1, buffers)
        self._cell = f'(?:"(?:[^"]|"")*"|[^{separator}"]*)' if self._quotes else f"[^{separator}]*"
        blank = rf'(?:[{separator} \t\xa0]|"")*\n$'
        lone = pc.match_substring_regex(self._lines, f"^{self._cell}{blank}")
        self._is_lone, self.is_filled = flags(lone), np.arange(len(self._starts)) > 0
        self.is_filled[1:][self._is_lone] = ~matches(self._lines.filter(lone), f"^{blank}")
        self.is_row = self.is_filled.copy()
        self._wide: list[Row] = []
        self.swallowed: list[int] = []  # lines that lie inside a quoted cell
        csv.field_size_limit(max(csv.field_size_limit(), len(data)))

    def line(self, line: int) -> str:
        """With its ending."""
        return self._data[self._starts[line - 1] : self._starts[line]].decode()

    def row(self, line: int, *, strict: bool = False) -> Row:
        """Only a record that is quoted by the rules may go on to another line."""
        reader = csv.reader(
            map(self.line, range(line, len(self._starts))),
            delimiter=self._separator,
            quoting=csv.QUOTE_MINIMAL if self._quotes else csv.QUOTE_NONE,
            skipinitialspace=True,
            strict=strict,
        )
        try:
            cells = [cell.strip() for cell in next(reader)]
        except csv.Error:
            raise TableError(
                f"Line {line:,} opens a quotation that does not close where a cell ends. "
                "Mend it, or have quotation marks read as text."
            ) from None
        if reader.line_num > 1 and not strict:
            return self.row(line, strict=True)
        return Row(line, cells, line + reader.line_num - 1)

    def rows(self, line: int = 1) -> Iterator[Row]:
        """The records that are not empty, from a line on."""
        for start in map(int, np.flatnonzero(self.is_filled)):
            if start >= line and any((row := self.row(start)).cells):
                yield row
                line = row.end + 1

    def columns(self, first: Row, last: int | None, header: Row | None, width: int) -> list[Any]:
        """pyarrow's arrays of text. A repeat of the header is skipped, as is a lone first cell."""
        self.is_row[: first.line] = False
        if last is not None:
            self.is_row[last + 1 :] = False
        padding = min(max(len(first.cells) - width, 0), COLUMNS)  # separators that end each row
        text, longest = self._regular_text(header, width, padding)
        if not text:
            raise TableError("The table has a header, but no rows under it.")
        block = _BLOCK_BYTES + longest  # which must hold any line
        names = [str(i) for i in range(width + padding)]
        return pyarrow.csv.read_csv(
            pyarrow.BufferReader(text),
            pyarrow.csv.ReadOptions(use_threads=False, column_names=names, block_size=block),
            pyarrow.csv.ParseOptions(
                delimiter=self._separator, quote_char='"' if self._quotes else False
            ),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, "string"),
                include_columns=names[:width],
                null_values=[""],
                strings_can_be_null=True,
                check_utf8=False,
            ),
        ).columns

    def refuse_wide_rows(self, last: int, width: int) -> None:
        """Raises TableError if a row up to this line had too many cells."""
        if self._wide and (row := self._wide[0]).line <= last:
            raise TableError(
                f"Line {row.line:,} has {used_width(row.cells)} cells, but the table has {width} "
                "columns. Put quotation marks around a cell that holds the separator."
            )

    def _regular_text(self, header: Row | None, width: int, padding: int) -> tuple[bytearray, int]:
        """The rows, each on one line with so many cells; and a bound on the length of one."""
        s = self._separator
        shape = rf"^{self._cell}(?:[{s}]{self._cell}){{{width - 1}}}[{s}]{{{padding}}}\n$"
        is_regular = matches(self._lines, shape) & self.is_filled[1:]
        if width > _WIDTH_OF_A_PAIR:
            is_regular &= ~self._is_lone
        if header is not None:
            is_regular &= ~flags(pc.starts_with(self._lines, self.line(header.line)))
        count = np.count_nonzero(is_regular & self.is_row[1:])
        check_size(int(count) - SAMPLE, width)
        text, longest = bytearray(), int(np.diff(self._starts).max())
        if not self.is_row.any():
            return text, longest
        first, last = np.flatnonzero(self.is_row)[[0, -1]].tolist()
        copied = first - 1  # the last line that has been dealt with
        for line in (first + np.flatnonzero(~is_regular[copied:last])).tolist():
            if line <= copied:  # inside a quoted cell
                continue
            text += memoryview(self._data)[self._starts[copied] : self._starts[line - 1]]
            copied = line
            if self.is_row[line]:
                row = self.row(line)
                mended = self._made_regular(row, header, width, padding).encode()
                text += mended
                count, copied, longest = count + 1, row.end, max(longest, len(mended))
                check_size(int(count) - SAMPLE, width)
        text += memoryview(self._data)[self._starts[copied] : self._starts[last]]
        return text, longest

    def _made_regular(self, row: Row, header: Row | None, width: int, padding: int) -> str:
        s, cells = self._separator, padded(row.cells, width)
        for line in range(row.line + 1, row.end + 1):
            self.is_row[line] = self.is_filled[line] = False
            self.swallowed.append(line)
        is_lone = used_width(row.cells) == 1 and (width > _WIDTH_OF_A_PAIR or len(row.cells) == 1)
        is_remark = (is_lone and is_word(cells[0])) or bool(header and row.cells == header.cells)
        if is_remark or not any(cells):
            self.is_row[row.line], self.is_filled[row.line] = False, is_remark
            return ""
        if used_width(row.cells) > width and not self.ragged:
            self._wide.append(row)
            self.refuse_wide_rows(row.line - SAMPLE, width)  # too far up to be a footnote
        if self._quotes:
            cells = ['"' + " ".join(cell.split()).replace('"', '""') + '"' for cell in cells]
        return s.join(cells) + s * padding + "\n"
