"""Say on which line a lesson is wrong, and why."""

import difflib
import json
from collections.abc import Iterable
from typing import NamedTuple, NoReturn

from apdr.lessons import limits


class Fault(NamedTuple):
    """An error or a warning. The message is plain text, and may quote the input."""

    line: int | None
    message: str


class LessonError(ValueError):
    """A lesson that cannot be read, with its faults in the order of their lines."""

    def __init__(self, faults: list[Fault]) -> None:
        super().__init__(faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(
            message if line is None else f"Line {line}: {message}" for line, message in self.faults
        )


class Findings:
    """Collects the faults and warnings of one reading."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self.warnings: list[Fault] = []

    def fault(self, line: int | None, message: str) -> None:
        """Note a fault. Reading goes on, unless there are too many to list."""
        if len(self.faults) == limits.FAULTS:
            self.refuse(None, f"There are more faults than these {limits.FAULTS}.")
        self.faults.append(Fault(line, message))

    def warn(self, line: int | None, message: str) -> None:
        """Note something that is allowed, but is probably not meant."""
        if len(self.warnings) < limits.FAULTS:
            self.warnings.append(Fault(line, message))

    def refuse(self, line: int | None, message: str) -> NoReturn:
        """End the reading with this fault and those before it."""
        raise LessonError(in_order([*self.faults, Fault(line, message)]))


def in_order(faults: Iterable[Fault]) -> list[Fault]:
    """By line and without repeats. Those with no line come last."""
    return sorted(dict.fromkeys(faults), key=lambda fault: (fault.line is None, fault.line or 0))


def quoted(value: object) -> str:
    """A short rendering of something from the input, on one line and safe for a terminal."""
    try:
        text = json.dumps(value, default=str, ensure_ascii=False)
    except (RecursionError, ValueError):
        return "that"
    text = text if len(text) <= 50 else text[:47] + "..."
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def closest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word that this may be a misspelling of."""
    return next(iter(difflib.get_close_matches(word[:40].lower(), list(known), 1, cutoff)), None)


def unknown(noun: str, word: object, known: Iterable[str]) -> str:
    """A sentence for a word that is not among those known."""
    words = list(known)
    close = closest(word, words) if isinstance(word, str) else None
    hint = f'did you mean "{close}"?' if close else f"use one of {', '.join(words)}."
    return f"Unknown {noun} {quoted(word)}; {hint}"
