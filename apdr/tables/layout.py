"""Where a table begins and ends: its header, and the summaries and footnotes below it."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import pairwise, takewhile, zip_longest
from statistics import median_high

from apdr.tables.delimited import Row, padded, used_width
from apdr.tables.model import TableError
from apdr.tables.tokens import comparison_key, is_number, is_word

_NAME_CHARACTERS = 200
_FEWEST_NUMBERED_COLUMNS = 3  # a row 0, 1, 2 is a header, but 0, 1 may well be data
_FEWEST_CELLS_TO_ALLOW_A_BLANK = 4  # with so many in a typical row, the first row may lack one
_MOST_FOOTER_ROWS = 30
_MOST_LABELS = 20  # in a sample of a column that could hold them
_TYPICAL_ROWS = 12
_SUMMARY = (
    r"(grand |sub-?)?(totals?|sum|mean|average|avg|median|count|overall|gesamt|summe)\b.*"
    r"|min(imum)?|max(imum)?|sd|sem?|std|st(andar)?d?\.? ?(dev|err).*|variance"
)
_STATISTIC = r"n|all|range|q\d|\d+%"  # a summary only below others
_SENTENCE = re.compile(r"[*†#]|\S+:|\S+ \S+ \S")


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _numeric(rows: list[list[str]]) -> set[int]:
    """The columns in which numbers outnumber words."""
    columns = enumerate(zip_longest(*rows[:_TYPICAL_ROWS], fillvalue=""))
    return {i for i, cells in columns if sum(map(is_number, cells)) > sum(map(is_word, cells))}


def _repeating(rows: list[list[str]]) -> dict[int, set[str]]:
    """The values of each column that could hold labels: one in which most of them repeat."""
    found = {}
    for i, cells in enumerate(zip_longest(*rows, fillvalue="")):
        counts = Counter(map(comparison_key, cells))
        if len(counts) <= _MOST_LABELS and 2 * sum(n for n in counts.values() if n > 1) > len(rows):
            found[i] = set(counts)
    return found


def split_header(sample: list[Row], line: int | None) -> tuple[Row | None, list[Row]]:
    """The header, which is on `line` if that is given, and the rows of data in the sample.

    A header has words where the rows further down have numbers. A title has fewer cells.
    """
    wide = [row for row in sample if _filled(row.cells) > 1]
    if line and [row.line for row in sample[:1]] != [line]:
        raise TableError(f"Line {line:,} is empty, so it cannot be the header.")
    if not sample:
        raise TableError("The file holds no table: it is empty, or has only charts or formulas.")
    if not wide:
        raise TableError(
            "The table has one column, and needs one of labels and another. If each cell holds a "
            "whole row, it is a CSV file that was opened with the wrong separator."
        )
    if line == 0:
        return None, sample
    later = [row.cells for row in wide[len(wide) // 2 :]]
    numeric, typical = _numeric(later), median_high(map(_filled, later))

    def is_text(row: Row) -> bool:
        own = [cell for i, cell in enumerate(row.cells) if i in numeric]
        return sum(map(is_word, own)) > sum(map(is_number, own))

    def likeness_to_a_header(row: Row) -> tuple[int, ...]:
        is_prose = row.cells[0].startswith("# ") or used_width(row.cells) > max(map(len, later))
        has_row_below = any(other.line == row.end + 1 for other in sample)
        return not is_prose, len(set(filter(None, row.cells))), has_row_below

    least = typical - 1 if typical < _FEWEST_CELLS_TO_ALLOW_A_BLANK else typical - 2
    full = (row for row in wide if _filled(row.cells[1:]) >= least and not is_text(row))
    first = next(full, wide[-1])
    above = [row for row in wide if row.line < first.line]
    named = [row for row in above if is_text(row) and 2 * _filled(row.cells) > typical]
    if line is not None:
        header = sample[0]
    elif named:
        header = max(named, key=likeness_to_a_header)
    elif _names_columns(first.cells, [row.cells for row in wide if row.line > first.line], numeric):
        header = first
    else:
        alike = takewhile(lambda row: len(row.cells) == len(first.cells), reversed(above))
        return None, sample[sample.index([first, *alike][-1]) :]
    units = [row for row in above if is_text(row) and _names_columns(row.cells, later, numeric)]
    if rows := [row for row in sample if row.line > header.line and row not in units]:
        return header, rows
    raise TableError("The table has a header, but no rows under it.")


def _names_columns(cells: list[str], rows: list[list[str]], numeric: set[int]) -> bool:
    """Whether a row is 0, 1, 2, ..., or has words that are new to columns of numbers or labels."""
    filled = [cell for cell in cells if cell]
    if len(filled) >= _FEWEST_NUMBERED_COLUMNS and filled == [str(i) for i in range(len(filled))]:
        return True
    labels = {i: set[str]() for i in numeric} | _repeating(rows)
    words = {i: comparison_key(cell) for i, cell in enumerate(cells) if is_word(cell)}
    new = [word not in labels[i] for i, word in words.items() if i in labels]
    return 2 * sum(new) > len(new) if new else not any(map(is_number, cells))


def footer_rows(ends: list[Row], width: int) -> int:
    """How many of the last rows are summaries or footnotes, given the first and last rows.

    Such a row has a cell like "Total" that is alone in its column, or begins with a word or a
    sentence where the table has none, or follows an empty line. But one that repeats most labels
    above it is data.
    """
    rows = [padded(row.cells, width) for row in ends]
    numeric = _numeric(rows)

    def remarks(row: list[str], words: str) -> set[int]:
        found = {i for i, cell in enumerate(row) if re.fullmatch(words, cell, re.IGNORECASE)}
        first = next((i for i, cell in enumerate(row) if cell), 0)
        early = (other[first] for other in rows[: len(rows) // 2])
        is_sentence = _SENTENCE.match(row[first]) and not any(map(_SENTENCE.match, early))
        if is_word(row[first]) and (first in numeric or is_sentence or _filled(row) == 1):
            found.add(first)
        return {i for i in found if sum(other[i] == row[i] for other in rows) == 1}

    last = reversed(rows[max(len(rows) - _MOST_FOOTER_ROWS, 2) :])
    odd = list(takewhile(lambda row: remarks(row, f"{_SUMMARY}|{_STATISTIC}"), last))
    gaps = [below.line > above.end + 1 for above, below in pairwise(ends[: len(ends) - len(odd)])]
    is_set_off = gaps[-2:] == [False, True]
    labels = _repeating(rows[: -len(odd) - is_set_off])

    def known(row: list[str], but: Collection[int] = ()) -> list[bool]:
        telling = (i for i in labels if i not in but and (row[i] or "" not in labels[i]))
        return [comparison_key(row[i]) in labels[i] for i in telling]

    if is_set_off and labels and not any(known(rows[-len(odd) - 1])):
        return len(odd) + 1
    for count, row in reversed(list(enumerate(odd, 1))):  # from the top
        own = remarks(row, f"{_SUMMARY}|n" if count > 1 else _SUMMARY)
        repeats = known(row, own)
        under_numbers = any(re.fullmatch(_SUMMARY, row[i], re.IGNORECASE) for i in own & numeric)
        if under_numbers or (own and 2 * sum(repeats) <= len(repeats)):
            return count
    return 0


def given_names(header: Row | None, rows: list[Row], *, ragged: bool) -> list[str]:
    """The header's name for each column, or none. With `ragged`, rows may be the wider."""
    given = [" ".join(cell.split()) for cell in header.cells] if header else []
    early = [row.cells for row in rows[: len(rows) // 2 + 1]]
    width, firsts_differ = len(given), len({cells[0] for cells in early}) == len(early)
    if header is None or ragged:
        width = max(used_width(given), *(used_width(row.cells) for row in rows))
    elif firsts_differ and median_high(map(used_width, early)) == width + 1:
        given, width = ["", *given], width + 1  # R writes no name over its row names
    return padded(["".join(filter(str.isprintable, n))[:_NAME_CHARACTERS] for n in given], width)
