"""Names, cells and lines in a message."""

from collections.abc import Sequence

_QUOTED_CHARACTERS = 40
_ITEMS_LISTED = 12


def clipped(text: str, most: int = _QUOTED_CHARACTERS) -> str:
    """The start of a long name or cell."""
    return text if len(text) <= most else text[: most - 1] + "…"


def quoted(text: str) -> str:
    """A short rendering of a name or a cell."""
    return f"“{clipped(text)}”"


def listed(items: Sequence[object], most: int = _ITEMS_LISTED) -> str:
    """The first few, and how many more there are."""
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


def joined(items: Sequence[str], word: str = "and", most: int = _ITEMS_LISTED) -> str:
    """'a, b and c'."""
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most:,} more"]
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} {word} {items[-1]}"


def listed_lines(lines: Sequence[int], most: int = _ITEMS_LISTED) -> str:
    """'line 4', or 'lines 4, 9 and 3 more'."""
    return f"{'lines' if len(lines) > 1 else 'line'} {listed(lines, most)}"
