"""A lesson's text as numbered lines and fenced blocks, without comments or front matter."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from apdr.lessons import limits
from apdr.lessons.errors import Findings

# What may stand before a block: blanks, and the marks of quotations and lists.
MARGIN = r"(?:[\s>\u200b]|[-*+](?=\s)|\d{1,9}[.)](?=\s))*+"
_FENCE = re.compile(rf"({MARGIN})(`{{3,}}+(?!.*`)|~{{3,}}+)(.*)")
_COMMENT_OR_CODE = re.compile(r"<!(?:--|[\u2013\u2014])|\\.|`+")
_COMMENT_END = re.compile(r"(?:--!?|[\u2013\u2014])>")  # editors turn -- into a dash
_FRONT_MATTER = re.compile(r"""[\w"'-]+ ?[:=]""")


class Line(NamedTuple):
    """A line, with its number in the file."""

    number: int
    text: str


class Fence(NamedTuple):
    """A block between lines of backticks or tildes. `info` is what follows the first of them."""

    opening: Line
    body: list[Line]
    closing: Line
    margin: str
    info: str

    @property
    def lines(self) -> list[Line]:
        return [self.opening, *self.body, self.closing]

    @property
    def language(self) -> str:
        """The first word of `info`, also if it is written as {.word}."""
        word = re.search(r"\w+", self.info)
        return word[0].lower() if word else ""


def read_source(text: str, findings: Findings) -> list[Line | Fence]:
    """Each line or block, in order. A line that holds only a comment is left out."""
    texts = text.removesuffix("\n").split("\n")
    if len(texts) > limits.LINES:
        findings.refuse(None, f"The lesson has over {limits.LINES:,} lines, the limit.")
    lines = _after_front_matter([Line(number, each) for number, each in enumerate(texts, start=1)])
    unread = lines[::-1]
    return list(_items(unread, findings))


def _after_front_matter(lines: list[Line]) -> list[Line]:
    first = next((i for i, line in enumerate(lines) if line.text.strip()), 0)
    rule = lines[first].text.strip()
    if rule in ("---", "+++"):
        for i in range(first + 1, len(lines)):
            if lines[i].text.strip() in (rule, "..."):
                inside = [line.text for line in lines[first + 1 : i] if line.text.strip()]
                settings = [text for text in inside if not text.startswith("# ")]
                if not inside or (settings and _FRONT_MATTER.match(settings[0])):
                    return lines[i + 1 :]
                break
    return lines


def _items(unread: list[Line], findings: Findings) -> Iterator[Line | Fence]:
    while unread:
        line = _without_comments(unread.pop(), unread, findings)
        if line is None:
            continue
        if opening := _FENCE.fullmatch(line.text):
            yield _fence(line, opening, unread, findings)
        else:
            yield line


def _without_comments(line: Line, unread: list[Line], findings: Findings) -> Line | None:
    """A comment that does not end on this line takes lines from `unread`."""
    start = _comment_start(line.text, 0)
    if start is None:
        return line
    kept, last, place = [], line, 0
    while start is not None:
        kept.append(last.text[place:start])
        opened, place = last.number, start + 3
        while (end := _COMMENT_END.search(last.text, place)) is None:
            if not unread:
                findings.refuse(opened, "This comment is never closed. End it with -->.")
            last, place = unread.pop(), 0
        place = end.end()
        start = _comment_start(last.text, place)
    rest = last.text[place:]
    text = "".join([*kept, rest])
    if _comment_start(text, 0) is not None:
        findings.fault(line.number, "A comment cannot stand inside another's opening mark.")
    if not text.strip():
        return None
    return Line(line.number, text if rest.strip() else text.rstrip())


def _comment_start(text: str, place: int) -> int | None:
    """Where the next comment begins, outside `code`."""
    if text.find("<!", place) < 0:
        return None
    unmatched: set[str] = set()
    while mark := _COMMENT_OR_CODE.search(text, place):
        if mark[0].startswith("<"):
            return mark.start()
        place = mark.end()
        if mark[0].startswith("`") and mark[0] not in unmatched:
            runs = re.compile("`+").finditer(text, place)
            closing = next((run for run in runs if run[0] == mark[0]), None)
            if closing is None:
                unmatched.add(mark[0])
            else:
                place = closing.end()
    return None


def _fence(line: Line, opening: re.Match[str], unread: list[Line], findings: Findings) -> Fence:
    """A block that is not closed is a fault. It is taken to end where the next one begins."""
    margin, mark, info = opening.groups()
    body: list[Line] = []
    while unread:
        other = _FENCE.fullmatch(unread[-1].text)
        if other and other[2].startswith(mark):
            if not re.sub("<!--.*", "", other[3]).strip():
                closing = _without_comments(unread.pop(), unread, findings)
                return Fence(line, body, closing or line, margin, info.strip())
            break
        body.append(unread.pop())
    findings.fault(line.number, f"This block is never closed. End it with a line of {mark[:9]}.")
    # What follows a block of settings is read again, so that its faults are its own.
    ends = (i for i, each in enumerate(body) if each.text.lstrip().startswith((":::", "## ")))
    unread.extend(reversed(body[next(ends, len(body)) :]))
    return Fence(line, [], line, margin, "")
