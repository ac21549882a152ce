"""The TOML in a figure or an answer block, with the line of each key."""

import math
import re
import tomllib
from collections.abc import Iterable, Sequence
from typing import Any

from apdr.lessons import limits
from apdr.lessons.errors import Findings, quoted, unknown
from apdr.lessons.source import Fence

_STRING = (
    r'"""(?:[^"\\]|\\.|"(?!""))*+"{0,5}'
    r"|'''(?:[^']|'(?!''))*+'{0,5}"
    r'|"(?:[^"\\\n]|\\.)*+"?'
    r"|'[^'\n]*+'?"
)
_PIECE = re.compile(rf"(?P<string>{_STRING})|(?P<comment>#[^\n]*)|[^\S\n\t ]|\u200b", re.DOTALL)
_DEEP_KEY = re.compile(rf"(?:\.[^.,=\n]*+){{{limits.NESTING}}}")
_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")


def without_comments(fence: Fence) -> list[str]:
    """The block's lines, with odd spaces as blanks. Strings stay as they are."""
    text = "\n".join(line.text for line in fence.body)
    return _PIECE.sub(lambda m: m["string"] or ("" if m["comment"] else " "), text).split("\n")


class Settings:
    """`values` is None if the block is not TOML. A path is the keys that lead to a value."""

    def __init__(self, fence: Fence, findings: Findings) -> None:
        self._fence, self._findings = fence, findings
        self._lines = without_comments(fence)
        self._faults_before = len(findings.faults)
        self.values = self._parse("\n".join(self._lines))

    @property
    def is_sound(self) -> bool:
        """Whether no fault has been found since the block was opened."""
        return len(self._findings.faults) == self._faults_before

    def line_of(self, path: Sequence[str]) -> int:
        """That of the last key that can be found, or else the block's first."""
        found, row, column = self._fence.opening.number, 0, 0
        for key in path:
            written = re.escape(key[:100]).replace("_", "[_-]?")
            pattern = re.compile(rf"""(?<![\w-]){written}["']?\s*+[=.\]]""", re.IGNORECASE)
            for i in range(row, len(self._fence.body)):
                if match := pattern.search(self._lines[i], column if i == row else 0):
                    found, row, column = self._fence.body[i].number, i, match.end()
                    break
        return found

    def fault(self, path: Sequence[str], message: str) -> None:
        self._findings.fault(self.line_of(path), message)

    def warn(self, path: Sequence[str], message: str) -> None:
        self._findings.warn(self.line_of(path), message)

    def must_be(self, path: Sequence[str], what: str, value: object) -> None:
        """The fault for a value of the wrong kind."""
        self.fault(path, f"{'.'.join(path)} must be {what}, not {quoted(value)}.")

    def check_keys(self, path: Sequence[str], table: dict[str, Any], known: Iterable[str]) -> None:
        """A fault for each key of the table that is not known."""
        for key in table:
            if key not in known:
                self.fault([*path, key], unknown("key", key, known))

    def _parse(self, text: str) -> dict[str, Any] | None:
        if len(text) > limits.BLOCK_CHARACTERS:
            self.fault([], f"The block is over {limits.BLOCK_CHARACTERS:,} characters, the limit.")
            return None
        try:
            # Dotted keys take the parser quadratic time.
            if not _DEEP_KEY.search(_PIECE.sub("", text)):
                return tomllib.loads(text)
        except tomllib.TOMLDecodeError as error:
            self._syntax(str(error))
            return None
        except ValueError:
            self.fault([], "A number in this block has too many digits.")
            return None
        except RecursionError:
            pass
        self.fault([], "This block is nested too deeply, or has text that needs quotes.")
        return None

    def _syntax(self, error: str) -> None:
        place = _PLACE.search(error)
        row = min(int(place[1]), len(self._lines)) - 1 if place and place[1] else -1
        line = self._lines[row]
        bare = _PIECE.sub("", line)
        if re.search("[\u201c\u201d\u201e\u2018\u2019«»]", bare):
            cause = 'it needs straight quotes (")'
        elif re.search(r"=\s*+[-+]?(?:\d++,\d|[.,]\d|\d++\s*+/)|\u2212", bare):
            cause = "write a number as 0.5 or -2, with a digit on each side of the point"
        elif re.search(r"=\s*+(?:True|False|TRUE|FALSE|yes|no)\b", bare):
            cause = "write true or false, in small letters"
        elif "overwrite" in error or "twice" in error or "Duplicate" in error:
            cause = "a key is given twice"
        elif "Invalid value" in error and re.search(r"[=\[]\s*+[^\W\d]", bare):
            cause = 'put text in quotes (")'
        elif "<!--" in bare:
            cause = "a comment here begins with #"
        else:
            cause = _PLACE.sub("", error[0].lower() + error[1:])[:100]
        message = f"Not valid TOML at {quoted(line.strip())}: {cause}."
        self._findings.fault(self._fence.body[row].number, message)


def is_number(value: object) -> bool:
    """Whether a value of TOML is a finite number."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return False
    return abs(value) < 10**300 and math.isfinite(value)
