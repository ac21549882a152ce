"""Find a table's header among its first rows."""

from collections import Counter
from statistics import median_high

from apdr.tables import model
from apdr.tables.cells import comparison_key, is_missing, is_number
from apdr.tables.files import Note, Row
from apdr.tables.model import TableError

_FEWEST_CELLS = 2  # a row with fewer filled cells is a title or a note
_NUMERIC_SHARE = 0.5  # a column is numeric if more than this share of the later rows have a number
_TEXT_SHARE = 0.5  # a row is text if more than this share of its values in those columns are words
_HEADER_SHARE = 0.5  # a header fills more than this share of the cells that a typical row fills
_FEWEST_CELLS_TO_ALLOW_A_BLANK = 4  # with so many in a typical row, the first may lack one
_FEWEST_NUMBERED_COLUMNS = 3  # a row 0, 1, 2 is a header, but 0, 1 may well be data
_NAME_CHARACTERS = 200


def _filled(row: Row) -> int:
    return sum(bool(cell.strip()) for cell in row[1])


def used_width(cells: list[str]) -> int:
    """How many cells there are, up to the last that is not empty."""
    return max((i + 1 for i, cell in enumerate(cells) if cell.strip()), default=0)


def split(sample: list[Row], note: Note) -> tuple[list[str] | None, list[Row]]:
    """The header's cells, if there is one, and the rows of data in the sample.

    A header has text where the rows further down have numbers. A title has fewer cells.
    """
    if not sample:
        raise TableError("The file holds no table: it is empty.")
    if max(used_width(cells) for _, cells in sample) > model.COLUMNS:
        raise TableError(f"The table has over {model.COLUMNS} columns, the limit.")
    wide = [row for row in sample if _filled(row) >= _FEWEST_CELLS]
    if not wide:
        raise TableError("The table has one column. It needs one of labels, and one of numbers.")
    later = wide[len(wide) // 2 :]
    counts = Counter(i for _, cells in later for i, cell in enumerate(cells) if is_number(cell))
    numeric = {i for i, count in counts.items() if count > _NUMERIC_SHARE * len(later)}

    def is_textual(row: Row) -> bool:
        own = [cell for i, cell in enumerate(row[1]) if i in numeric and not is_missing(cell)]
        return sum(not is_number(cell) for cell in own) > _TEXT_SHARE * len(own)

    typical = median_high(map(_filled, later))
    least_filled = typical - 1 if typical >= _FEWEST_CELLS_TO_ALLOW_A_BLANK else typical
    full = (row for row in wide if _filled(row) >= least_filled and not is_textual(row))
    first = sample.index(next(full, later[0]))
    textual = [row for row in sample[:first] if is_textual(row)]
    candidates = [
        row
        for row in textual
        if _filled(row) >= _FEWEST_CELLS and _filled(row) > _HEADER_SHARE * typical
    ]
    if candidates:
        header = max(candidates, key=_filled)
    elif _is_header_of_numbers(sample[first], sample[first + 1 :]):
        header = sample[first]
    else:
        note("The table has no header, so its columns are named by number.")
        return None, sample[first:]
    below = sample[sample.index(header) + 1 :]
    for row in below:
        if row in textual:
            note(f"Line {row[0]} was taken as part of the header.")
    return header[1], [row for row in below if row not in textual]


def _is_header_of_numbers(row: Row, others: list[Row]) -> bool:
    """Whether a row of mostly numbers is 0, 1, 2, ..., or has words that no later row repeats."""
    cells = [comparison_key(cell) for cell in row[1] if cell.strip()]
    if len(cells) >= _FEWEST_NUMBERED_COLUMNS and cells == [str(i) for i in range(len(cells))]:
        return True
    words = {
        i: comparison_key(c) for i, c in enumerate(row[1]) if not is_number(c) and not is_missing(c)
    }
    repeated = (
        comparison_key(cell) == words.get(i) for _, cells in others for i, cell in enumerate(cells)
    )
    return bool(words) and not any(repeated)


def names(header: list[str] | None, width: int) -> list[str]:
    """A different name for each column."""
    given = [" ".join(cell.replace("\ufeff", "").split()) for cell in header or []]
    found: dict[str, str] = {}
    for i, name in enumerate((given + [""] * width)[:width]):
        stem = "".join(filter(str.isprintable, name))[:_NAME_CHARACTERS] or f"column {i + 1}"
        name = stem
        copies = 1
        while comparison_key(name) in found:
            copies += 1
            name = f"{stem} ({copies})"
        found[comparison_key(name)] = name
    return list(found.values())
