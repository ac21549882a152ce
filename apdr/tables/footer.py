"""Where a table ends: above its summaries and footnotes."""

import re
from collections.abc import Collection
from itertools import pairwise, takewhile

from apdr.tables.delimited import Row, padded
from apdr.tables.sample import count_filled, numeric_columns, repeating_columns
from apdr.tables.tokens import comparison_key, is_word

_MOST_ROWS = 30
_FEWEST_ROWS_ABOVE = 2
_SUMMARY = (
    r"(grand |sub-?)?(totals?|sum|mean|average|avg|median|count|overall|gesamt|summe)\b.*"
    r"|min(imum)?|max(imum)?|sd|sem?|std|st(andar)?d?\.? ?(dev|err).*|variance"
)
_STATISTIC = r"n|all|range|q\d|\d+%"  # a summary only below others
_SENTENCE = re.compile(r"[*†#]|\S+:|\S+ \S+ \S")


def footer_rows(ends: list[Row], width: int) -> int:
    """How many of the last rows are summaries or footnotes, given the first and last rows.

    Such a row holds a remark, or follows an empty line. But one that repeats most of the labels
    above it is data.
    """
    rows = [padded(row.cells, width) for row in ends]
    numeric = numeric_columns(rows)
    last = reversed(rows[max(len(rows) - _MOST_ROWS, _FEWEST_ROWS_ABOVE) :])
    any_summary = f"{_SUMMARY}|{_STATISTIC}"
    remarked = len([*takewhile(lambda row: _remarks(row, rows, numeric, any_summary), last)])
    end = len(rows) - remarked

    follows_a_gap = [below.line > above.end + 1 for above, below in pairwise(ends[:end])]
    if follows_a_gap[-2:] == [False, True]:
        labels = repeating_columns(rows[: end - 1])
        if labels and not any(_repeats(rows[end - 1], labels)):
            return remarked + 1
    else:
        labels = repeating_columns(rows[:end])

    for count in range(remarked, 0, -1):
        row = rows[-count]
        remarks = _remarks(row, rows, numeric, f"{_SUMMARY}|n" if count > 1 else _SUMMARY)
        if any(re.fullmatch(_SUMMARY, row[i], re.IGNORECASE) for i in remarks & numeric):
            return count
        repeats = _repeats(row, labels, but=remarks)
        if remarks and sum(repeats) <= len(repeats) / 2:
            return count
    return 0


def _remarks(row: list[str], rows: list[list[str]], numeric: set[int], words: str) -> set[int]:
    """The columns where this row alone has one of `words`, or begins as no row of data would."""
    found = {i for i, cell in enumerate(row) if re.fullmatch(words, cell, re.IGNORECASE)}
    first = next((i for i, cell in enumerate(row) if cell), 0)
    early = (other[first] for other in rows[: len(rows) // 2])
    is_sentence = _SENTENCE.match(row[first]) and not any(map(_SENTENCE.match, early))
    if is_word(row[first]) and (first in numeric or is_sentence or count_filled(row) == 1):
        found.add(first)
    return {i for i in found if sum(other[i] == row[i] for other in rows) == 1}


def _repeats(row: list[str], labels: dict[int, set[str]], but: Collection[int] = ()) -> list[bool]:
    """For each column of labels, whether the row has one of them. A usual blank tells nothing."""
    return [
        comparison_key(row[i]) in known
        for i, known in labels.items()
        if i not in but and (row[i] or "" not in known)
    ]
