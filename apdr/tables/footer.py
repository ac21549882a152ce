"""Where a table ends: above its summaries and footnotes."""

import re

from apdr.tables.header import count_filled, numeric_columns
from apdr.tables.tokens import is_word

_MOST_ROWS, _FEWEST_ROWS_ABOVE = 30, 2
_MOST_CODES = 3  # a column with so few different numbers may hold labels
_SUMMARY = re.compile(
    r"(?i)(grand |sub-?)?(totals?|sum|mean|average|avg|median|count|overall|gesamt|summe)\b.*"
    r"|min(imum)?|max(imum)?|sd|sem?|std|st(andar)?d?\.? ?(dev|err).*|variance"
)
_STATISTIC = re.compile(r"(?i)n|all|range|q\d|\d+%")  # a summary only below others
_SENTENCE = re.compile(r"[*†#]|\S+:|\S+ \S+ \S")


def footer_rows(rows: list[list[str]]) -> int:
    """How many of the last rows hold a remark. One that repeats a label above it is data."""
    numeric, footer = numeric_columns(rows), 0
    for count in range(1, min(_MOST_ROWS, len(rows) - _FEWEST_ROWS_ABOVE) + 1):
        row, above = rows[-count], rows[:-count]
        columns = [{other[i] for other in above} for i in range(len(row))]
        first = next((i for i, cell in enumerate(row) if cell), 0)
        is_prose = _SENTENCE.match(row[first]) and not _SENTENCE.match(rows[0][first])
        is_note = is_word(row[first]) and (first in numeric or is_prose or count_filled(row) == 1)
        if is_note or any(map(_SUMMARY.fullmatch, row)):
            repeats = [(c, seen) for c, seen in zip(row, columns, strict=True) if c and c in seen]
            if not any(is_word(cell) or len(seen) <= _MOST_CODES for cell, seen in repeats):
                footer = count
        elif not any(map(_STATISTIC.fullmatch, row)):
            break
    return footer
