"""Read a lesson. Files, links and the lessons that come with apdr all come through here."""

import re
from functools import partial

from apdr.lessons import limits
from apdr.lessons.decoding import decode
from apdr.lessons.errors import Fault, Findings, LessonError, closest, in_order, quoted
from apdr.lessons.figure_block import read_figure
from apdr.lessons.model import Lesson, Node, Question, Stop
from apdr.lessons.outline import Block, Outline, Section
from apdr.lessons.prose import Passage, Prose, plain_text
from apdr.lessons.questions import NAME, NAME_RULE, check_ids, read_question
from apdr.lessons.shelf import UNREADABLE
from apdr.lessons.source import Line

# A stretch of prose; or a question, with its text and that of any explanation.
Part = Passage | tuple[Block, Passage, Passage | None]


def read_lesson(data: bytes) -> Lesson:
    """The lesson in a file's bytes. Raises LessonError with all its faults."""
    findings = Findings()
    text = _text(data, findings)
    outline, prose = Outline(text, findings), Prose(findings)
    opening, *sections = outline.sections
    intro_parts, *parts = (_parts(section, prose) for section in outline.sections)
    check_ids([block for section in sections for block in section.questions], findings)

    title = plain_text(_heading(opening, prose))
    intro = [n for part in intro_parts if isinstance(part, Passage) for n in prose.nodes(part)]
    names = _Names(sections, findings)
    stops = [_stop(*each, names, prose, findings) for each in zip(sections, parts, strict=True)]
    if not stops:
        findings.refuse(None, 'The lesson has no stop. Begin each with a line such as "## Lines".')
    if findings.faults:
        raise LessonError(in_order(findings.faults))
    _check_links(prose, stops, findings)
    return Lesson(
        title=title or plain_text(stops[0].heading),
        intro=intro,
        stops=stops,
        text=text,
        warnings=in_order(findings.warnings),
        private_definitions=prose.private_definitions(),
    )


def _text(data: bytes, findings: Findings) -> str:
    if len(data) > limits.FILE_BYTES:
        findings.refuse(None, f"The lesson is over {limits.FILE_BYTES // 1000} kB, the limit.")
    if data.startswith(UNREADABLE):
        cause = data.removeprefix(UNREADABLE)[:100].decode(errors="replace")
        findings.refuse(None, f"The lesson's file cannot be read: {quoted(cause)}.")
    try:
        text = decode(data, partial(findings.warn, None))
    except ValueError as error:
        raise LessonError([Fault(None, str(error))]) from None
    if not text.strip():
        findings.refuse(None, "The file is empty.")
    return text


def _parts(section: Section, prose: Prose) -> list[Part]:
    parts: list[Part] = []
    for part in section.parts:
        if isinstance(part, Block):
            private = None
            if part.explanation is not None:
                private = prose.passage(part.explanation.prose, is_private=True)
            parts.append((part, prose.passage(part.prose), private))
        else:
            parts.append(prose.passage(part))
    return parts


def _split_heading(heading: Line) -> tuple[str, str | None]:
    """Its text, and the name in a final {#name}."""
    text = _without_closing_marks(heading.text)
    before, mark, name = text.rpartition("{#")
    if mark and name.endswith("}"):
        return _without_closing_marks(before), name[:-1].strip()
    return text, None


def _without_closing_marks(text: str) -> str:
    bare = text.strip().rstrip("#")
    return bare.strip() if not bare[-1:].strip() else text.strip()


def _heading(section: Section, prose: Prose) -> list[Node]:
    if section.heading is None:
        return []
    return prose.inline_nodes([Line(section.heading.number, _split_heading(section.heading)[0])])


class _Names:
    """The stops' names. One that is made from a heading gives way to those that are written."""

    def __init__(self, sections: list[Section], findings: Findings) -> None:
        self._lines: dict[str, int] = {}
        for heading in (section.heading for section in sections if section.heading):
            name, line = _split_heading(heading)[1], heading.number
            if name is None:
                continue
            if not NAME.fullmatch(name):
                findings.fault(line, f"{quoted(name)} cannot be a name, which is {NAME_RULE}.")
            elif (first := self._lines.setdefault(name, line)) != line:
                findings.fault(line, f"The name {quoted(name)} is used on line {first} too.")

    def made_from(self, heading: str, line: int) -> str:
        words = "-".join(re.findall(r"[^\W_]+", heading.lower()))
        name = stem = words[: limits.ID_CHARACTERS - 4].rstrip("-") or "stop"
        copies = 1
        while name in self._lines:
            copies += 1
            name = f"{stem}-{copies}"
        self._lines[name] = line
        return name


def _stop(
    section: Section, parts: list[Part], names: _Names, prose: Prose, findings: Findings
) -> Stop:
    assert section.heading is not None
    line, name = section.heading.number, _split_heading(section.heading)[1]
    heading = _heading(section, prose)
    words = plain_text(heading)
    if not words:
        findings.fault(line, "This heading has no text.")
    figure, label = read_figure(section.figure, findings) if section.figure else (None, None)
    if label is None and name:
        label = re.sub("[-_]", " ", name[0].upper() + name[1:])
    if label is None and len(words) > limits.ID_CHARACTERS:
        label = words[: limits.ID_CHARACTERS - 1].rstrip() + "…"
    stop = Stop(
        line=line,
        name=name or names.made_from(words, line),
        label=label or words,
        heading=heading,
        parts=[each for part in parts for each in _read_part(part, prose, findings)],
        figure=figure,
    )
    for question in stop.questions:
        if section.figure is None and (question.goal is not None or question.is_prediction):
            noun = "prediction" if question.is_prediction else "goal"
            findings.fault(question.line, f"A {noun} needs a figure in its stop.")
        elif question.goal is not None and figure is not None and not figure.change:
            findings.fault(question.line, "This goal's figure lets nothing change.")
    return stop


def _read_part(part: Part, prose: Prose, findings: Findings) -> list[Node | Question]:
    if isinstance(part, Passage):
        return list(prose.nodes(part))
    block, text, private = part
    explanation = None if private is None else prose.nodes(private)
    return [read_question(block, prose.nodes(text), explanation, prose, findings)]


def _check_links(prose: Prose, stops: list[Stop], findings: Findings) -> None:
    names = dict.fromkeys(stop.name for stop in stops)
    broken = [(line, name) for line, name in prose.stop_links if name not in names]
    for line, name in broken[: limits.FAULTS]:
        close = closest(name, names)
        hint = f'; did you mean "{close}"?' if close else "."
        findings.warn(line, f"No stop has the name {quoted(name)}{hint}")
