"""What a sample of a table's rows shows about its columns."""

from collections import Counter
from itertools import zip_longest

from apdr.tables.tokens import comparison_key, is_number, is_word

_MOST_LABELS = 20  # in a sample of a column that could hold them
_TYPICAL_ROWS = 12


def count_filled(cells: list[str]) -> int:
    """How many are not empty."""
    return len(cells) - cells.count("")


def numeric_columns(rows: list[list[str]]) -> set[int]:
    """Those in which numbers outnumber words."""
    columns = enumerate(zip_longest(*rows[:_TYPICAL_ROWS], fillvalue=""))
    return {i for i, cells in columns if sum(map(is_number, cells)) > sum(map(is_word, cells))}


def repeating_columns(rows: list[list[str]]) -> dict[int, set[str]]:
    """The values of each column that could hold labels: one in which most of them repeat."""
    found = {}
    for i, cells in enumerate(zip_longest(*rows, fillvalue="")):
        counts = Counter(map(comparison_key, cells))
        repeated = sum(count for count in counts.values() if count > 1)
        if len(counts) <= _MOST_LABELS and repeated > len(rows) / 2:
            found[i] = set(counts)
    return found
