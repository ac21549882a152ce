"""Where a table ends: above its summaries and footnotes."""

import re

from apdr.tables.header import count_filled, numeric_columns
from apdr.tables.tokens import is_word

_MOST_ROWS, _FEWEST_ROWS_ABOVE, _FEWEST_CELLS_OF_DATA = 30, 2, 3
_SUMMARY = re.compile(
    r"(?i)(grand |sub-?)?(totals?|sum|mean|average|avg|median|count|overall|gesamt|summe)\b.*"
    r"|min(imum)?|max(imum)?|sd|sem?|std|st(andar)?d?\.? ?(dev|err).*|variance"
)
_STATISTIC = re.compile(r"(?i)n|all|range|q\d|\d+%")  # a summary only below others
_SENTENCE = re.compile(r"[*†#]|\S+:|\S+ \S+ \S")


def footer_rows(rows: list[list[str]]) -> int:
    """How many of the last rows hold a remark, and do not repeat most of the labels above."""
    numeric, footer = numeric_columns(rows), 0
    for count in range(1, min(_MOST_ROWS, len(rows) - _FEWEST_ROWS_ABOVE) + 1):
        row, columns = rows[-count], [*map(set, zip(*rows[:-count], strict=True))]
        remarks = {i for i, c in enumerate(row) if _SUMMARY.fullmatch(c) and c not in columns[i]}
        first = next((i for i, cell in enumerate(row) if cell), 0)
        is_short = count_filled(row) < max(len(row), _FEWEST_CELLS_OF_DATA)
        is_prose = is_short and _SENTENCE.match(row[first]) and not _SENTENCE.match(rows[0][first])
        is_note = is_word(row[first]) and (first in numeric or is_prose or count_filled(row) == 1)
        if not (remarks or is_note or any(map(_STATISTIC.fullmatch, row))):
            break
        labels = [i for i, seen in enumerate(columns) if len(seen) <= len(rows) / 2]
        repeats = [row[i] in columns[i] - {""} for i in labels if i not in remarks]
        if remarks & numeric or ((remarks or is_note) and sum(repeats) <= len(repeats) / 2):
            footer = count
    return footer
