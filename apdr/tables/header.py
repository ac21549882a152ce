"""Where a table begins: its header, below any titles and above any units."""

from itertools import takewhile, zip_longest
from statistics import median_high

from apdr.tables.delimited import Row, padded, used_width
from apdr.tables.model import TableError
from apdr.tables.tokens import comparison_key, is_number, is_word

_NAME_CHARACTERS = 200
_TYPICAL_ROWS = 12
_MOST_LABELS_PER_ROW = 0.7
_FEWEST_NUMBERED_COLUMNS = 3  # a row 0, 1, 2 is a header, but 0, 1 may well be data
_FEWEST_CELLS_TO_ALLOW_A_BLANK = 4  # with so many in a typical row, the first row may lack one


def count_filled(cells: list[str]) -> int:
    """How many are not empty."""
    return len(cells) - cells.count("")


def numeric_columns(rows: list[list[str]]) -> set[int]:
    """Those in which numbers outnumber words."""
    columns = enumerate(zip_longest(*rows[:_TYPICAL_ROWS], fillvalue=""))
    return {i for i, cells in columns if sum(map(is_number, cells)) > sum(map(is_word, cells))}


def split_header(sample: list[Row], line: int | None, label: str) -> tuple[Row | None, list[Row]]:
    """The header, which is on `line` if that is given, and the rows of data in the sample.

    A header has words where the rows further down have numbers. A title has fewer cells, or
    longer ones. Of several such lines, one that names the `label` comes first.
    """
    wide = [row for row in sample if count_filled(row.cells) > 1]
    if line and (not sample or sample[0].line != line):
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
    numeric, typical = numeric_columns(later), median_high(map(count_filled, later))

    def is_text(row: Row) -> bool:
        own = [cell for i, cell in enumerate(row.cells) if i in numeric]
        return sum(map(is_word, own)) > sum(map(is_number, own))

    def likeness_to_a_header(row: Row) -> tuple[int, ...]:
        is_prose = row.cells[0].startswith("# ") or used_width(row.cells) > max(map(len, later))
        has_row_below = any(other.line == row.end + 1 for other in sample)
        has_label = bool(label) and comparison_key(label) in map(comparison_key, row.cells)
        names = set(row.cells) - {"", "-"}
        over_an_index = 0 in numeric and not row.cells[0] and len({c[0] for c in later}) > 2
        fullness = len(names) + over_an_index, has_row_below, count_filled(row.cells[1:])
        return has_label, not is_prose, *fullness, -"".join(names).count(" ")

    # The first cell is not counted, since a header may leave it empty over a row index.
    least = typical - 1 if typical < _FEWEST_CELLS_TO_ALLOW_A_BLANK else typical - 2
    full = (row for row in wide if count_filled(row.cells[1:]) >= least and not is_text(row))
    first = next(full, wide[-1])
    above = [row for row in wide if row.line < first.line]
    below = [row.cells for row in wide if row.line > first.line]
    named = [row for row in above if is_text(row) and count_filled(row.cells) > typical / 2]
    if line is not None:
        header = sample[0]
    elif named:
        header = max(named, key=likeness_to_a_header)
    elif _names_columns(first.cells, below, numeric):
        header = first
    else:
        sparser = takewhile(lambda row: len(row.cells) == len(first.cells), reversed(above))
        top = min(row.line for row in (first, *sparser))
        return None, [row for row in sample if row.line >= top]
    units = [row for row in above if is_text(row) and _names_columns(row.cells, later, numeric)]
    rows = [row for row in sample if row.line > header.line and row not in units]
    if not rows:
        raise TableError("The table has a header, but no rows under it.")
    return header, rows


def _names_columns(cells: list[str], rows: list[list[str]], numeric: set[int]) -> bool:
    """Whether a row is 0, 1, 2, ..., or has words that are new to columns of numbers or labels."""
    filled = [cell for cell in cells if cell]
    if len(filled) >= _FEWEST_NUMBERED_COLUMNS and filled == [str(i) for i in range(len(filled))]:
        return True
    is_new = []
    for i, (cell, *below) in enumerate(zip_longest(cells, *rows, fillvalue="")):
        known = set() if i in numeric else set(map(comparison_key, below))
        if is_word(cell) and (i in numeric or len(known) < _MOST_LABELS_PER_ROW * len(below)):
            is_new.append(comparison_key(cell) not in known)
    if is_new:
        return sum(is_new) > len(is_new) / 2
    return not any(map(is_number, cells))


def given_names(header: Row | None, rows: list[Row], *, ragged: bool) -> list[str]:
    """The header's name for each column, or none. With `ragged`, rows may be the wider."""
    given = [" ".join(cell.split()) for cell in header.cells] if header else []
    early = [row.cells for row in rows[: len(rows) // 2 + 1]]
    width, firsts_differ = len(given), len({cells[0] for cells in early}) == len(early)
    if header is None or ragged:
        width = max(used_width(given), *(used_width(row.cells) for row in rows))
    elif given[0] == "#" and all(len(cells) == width - 1 for cells in early):
        given, width = given[1:], width - 1  # NumPy writes its header as a comment
    elif firsts_differ and median_high(map(used_width, early)) == width + 1:
        given, width = ["", *given], width + 1  # R writes no name over its row names
    return padded(["".join(filter(str.isprintable, n))[:_NAME_CHARACTERS] for n in given], width)
