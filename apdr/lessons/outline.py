"""Group a lesson's lines into stops, questions and explanations.

Whatever looks like an answer but is not read as one is a fault, since it would reach the students.
"""

import re
from dataclasses import dataclass, field

from apdr.lessons import limits
from apdr.lessons.errors import Findings, closest, quoted, unknown
from apdr.lessons.source import MARGIN, Fence, Line, read_source

CHOICE = re.compile(r"(\s*+(?:[-*+•]|\d{1,9}[.)])\s*+)\[\s*+([xX×✓✔]?)\s*+\](?![(:])(.*)")
_HEADING = re.compile(r"\s{0,3}(#{1,2})(?:\s(.*))?")
_COLONS = re.compile(rf"({MARGIN})([:\uff1a]{{2,}}+)(.*)")
_TICK = re.compile(
    rf"{MARGIN}(?:[-*+•\u2013\u2014]|[a-zA-Z][.)])?\s*+\\?\[\s*+[xX×✓✔]\s*+\\?\](?![(:])"
)
_ODD_TICK = re.compile(
    r"\s*+[-*+]\s*+(?:\[\s*+[^\s\d\]]{1,2}\s*+\]|\([xX]\)|\[[xX]|[xX]\])(?:\s|$)"
)
_ANSWER_KEY = re.compile(rf"{MARGIN}(?:\W++answer\s++)?(?:number|within)\s*+=\s*+[-+.\d]")
_BLOCKS = ("question", "prediction", "explanation")
_FENCES = ("figure", "answer")


@dataclass
class ChoiceSource:
    """`lines` begin with the one that has the box."""

    lines: list[Line]
    is_ticked: bool


@dataclass
class Block:
    """A question, a prediction or an explanation, from its line of colons to the closing one."""

    kind: str
    id: str
    first: int
    last: int = 0
    prose: list[Line] = field(default_factory=list)
    choices: list[ChoiceSource] = field(default_factory=list)
    answer: Fence | None = None
    explanation: "Block | None" = None


@dataclass
class Section:
    """A stop, or what comes before the first. A list of lines is a stretch of prose."""

    heading: Line | None
    parts: list[list[Line] | Block] = field(default_factory=list)
    figure: Fence | None = None

    @property
    def questions(self) -> list[Block]:
        return [part for part in self.parts if isinstance(part, Block)]


class Outline:
    """`sections[0]` is the introduction, whose heading is the title. `items` is all the source."""

    def __init__(self, text: str, findings: Findings) -> None:
        self.items = read_source(text, findings)
        self.sections = [Section(None)]
        self._findings = findings
        self._block: Block | None = None
        self._last_question: Block | None = None
        self._questions = 0
        self._open_choice: ChoiceSource | None = None
        for item in self.items:
            if isinstance(item, Fence):
                self._fence(item)
            else:
                self._line(item)
        self._require_closed()

    def _line(self, line: Line) -> None:
        heading, colons = _HEADING.fullmatch(line.text), _COLONS.fullmatch(line.text)
        is_title = len(self.sections) == 1 and self.sections[0].heading is None
        if heading and heading[1] == "##":
            self._stop(Line(line.number, heading[2] or ""))
        elif heading and is_title and self._block is None:
            self.sections[0].heading = Line(line.number, heading[2] or "")
            self._prose([Line(line.number, "")])
        elif colons and (len(colons[2]) > 2 or closest(_words(colons[3])[0], _BLOCKS)):
            self._colons(line, *colons.groups())
        elif self._block is None or self._block.kind == "explanation":
            self._check_text(line)
            self._prose([line])
        else:
            self._question_line(self._block, line)

    def _stop(self, heading: Line) -> None:
        self._require_closed()
        if len(self.sections) > limits.STOPS:
            self._findings.refuse(heading.number, f"A lesson has at most {limits.STOPS} stops.")
        self.sections.append(Section(heading))
        self._last_question = None

    def _require_closed(self) -> None:
        if self._block is not None:
            message = f"This {self._block.kind} is never closed. End it with a line of :::."
            self._findings.fault(self._block.first, message)
        self._block = self._open_choice = None

    def _colons(self, line: Line, margin: str, colons: str, rest: str) -> None:
        if margin.replace("\u200b", "").strip():
            self._findings.fault(line.number, "A ::: block cannot be in a list or a quotation.")
        elif len(colons) < 3:
            self._findings.fault(line.number, "A block begins with three colons.")
        if rest.strip():
            self._require_closed()
            self._open(line.number, *_words(rest))
        elif self._block is None:
            self._findings.fault(line.number, "This ::: closes nothing.")
        else:
            self._block.last = line.number
            self._block = self._open_choice = None

    def _open(self, number: int, word: str, rest: str) -> None:
        kind = word.lower()
        if kind not in _BLOCKS:
            self._findings.fault(number, unknown("block", word, _BLOCKS))
            self._block = Block("explanation", "", number)  # its contents need no more faults
            self._last_question = Block("question", "", number)
            return
        self._block = Block(kind, rest, number)
        if kind == "explanation":
            if rest:
                self._findings.fault(number, "Begin the explanation's text on the next line.")
            if self._last_question is None:
                self._findings.fault(number, "An explanation needs a question of its own above it.")
            else:
                self._last_question.explanation = self._block
            self._last_question = None
            self._end_paragraph(number)
            return
        self._questions += 1
        if self._questions > limits.QUESTIONS:
            self._findings.refuse(number, f"A lesson has at most {limits.QUESTIONS} questions.")
        if len(self.sections) == 1:
            self._findings.fault(number, f"A {kind} belongs in a stop. Put a ## heading above it.")
        self.sections[-1].parts.append(self._block)
        self._last_question = self._block

    def _question_line(self, question: Block, line: Line) -> None:
        if choice := CHOICE.fullmatch(line.text):
            if len(question.choices) == limits.CHOICES:
                message = f"A question has at most {limits.CHOICES} choices."
                self._findings.refuse(line.number, message)
            self._open_choice = ChoiceSource([line], is_ticked=bool(choice[2]))
            question.choices.append(self._open_choice)
            question.prose.append(Line(line.number, ""))
            return
        self._check_text(line)
        lines = [] if self._open_choice is None else self._open_choice.lines
        is_item = re.match(r"[-*+]\s", line.text) is not None
        if lines and is_item and not _ODD_TICK.match(line.text):
            self._findings.fault(line.number, "This choice has no box. Begin it with - [ ].")
        if lines and (lines[-1].text.strip() or not line.text[:1].strip()):
            lines.append(line)
        else:
            self._open_choice = None
            question.prose.append(line)

    def _check_text(self, line: Line) -> None:
        """Look for a tick or a number that would be shown as text."""
        if self._block is not None and self._block.kind == "explanation":
            return
        if self._block is None and _TICK.match(line.text):
            message = "This tick is outside a question, so students would see it."
        elif self._block is not None and (_TICK.match(line.text) or _ODD_TICK.match(line.text)):
            message = "Write a choice as - [ ] or - [x], outside any other list or quotation."
        elif _ANSWER_KEY.match(line.text):
            message = "This is outside an ```answer block, so students would see it."
        else:
            return
        self._findings.fault(line.number, message)

    def _fence(self, fence: Fence) -> None:
        number, language, block = fence.opening.number, fence.language, self._block
        self._open_choice = None
        if language not in _FENCES:
            self._check_code(fence)
            self._prose(fence.lines)
            return
        section, message = self.sections[-1], None
        if fence.margin.strip():
            message = f"The {language} block cannot be in a list or a quotation."
        elif fence.info.lower().strip("{}. \t").split() not in ([language], [language, "toml"]):
            message = f"Write nothing after ```{language} on its line."
        elif language == "answer":
            if block is None or block.kind == "explanation":
                message = "An answer block belongs inside its question, above the closing :::."
            elif block.answer is not None:
                message = "This question already has an answer block."
            else:
                block.answer = fence
        elif block is not None:
            message = f"A figure cannot be in a {block.kind}. Is the ::: above it missing?"
        elif len(self.sections) == 1:
            message = "A figure belongs in a stop. Put a ## heading above it."
        elif section.figure is not None:
            message = "This stop already has a figure. Begin another stop with a ## heading."
        else:
            section.figure = fence
        if message is not None:
            self._findings.fault(number, message)
        self._end_paragraph(number)

    def _check_code(self, fence: Fence) -> None:
        """Look for a block that is meant as a figure, an answer or an explanation."""
        number, language = fence.opening.number, fence.language
        in_question = self._block is not None and self._block.kind != "explanation"
        if closest(language, _FENCES, cutoff=0.65):
            self._findings.fault(number, unknown("block", language, _FENCES))
        elif closest(language, (*_BLOCKS, "solution"), cutoff=0.75):
            message = f"{quoted(language)} would be shown as code. Use a ::: block."
            self._findings.fault(number, message)
        elif language in ("", "toml") and any(
            _ANSWER_KEY.match(line.text) or (in_question and re.match(r"\s*goal\s*=", line.text))
            for line in fence.body
        ):
            self._findings.fault(
                number, "Students would see this as code. Begin it with ```answer."
            )

    def _end_paragraph(self, number: int) -> None:
        """Keep the prose before a block apart from the prose after it."""
        parts = self.sections[-1].parts
        if self._block is not None and self._block.kind != "explanation":
            self._block.prose.append(Line(number, ""))
        elif parts and isinstance(parts[-1], list):
            parts[-1].append(Line(number, ""))

    def _prose(self, lines: list[Line]) -> None:
        parts = self.sections[-1].parts
        if self._block is not None:
            self._block.prose += lines
        elif parts and isinstance(parts[-1], list):
            parts[-1] += lines
        else:
            parts.append(list(lines))


def _words(text: str) -> tuple[str, str]:
    """The first word after the colons, and the rest. Pandoc's {.question #id} is the same."""
    words = [*text.strip().rstrip(":").strip().strip("{}").split(maxsplit=1), "", ""]
    return words[0].lstrip(".").rstrip(":"), words[1].strip().strip("{}").removeprefix("#")
