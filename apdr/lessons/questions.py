"""Read a question: its ID, its choices or answer, and its explanation."""

import re

from apdr.lessons import limits
from apdr.lessons.answer_block import read_answer
from apdr.lessons.errors import Findings, quoted
from apdr.lessons.goals import Goal
from apdr.lessons.model import Choice, Kind, Node, Number, Question
from apdr.lessons.outline import CHOICE, Block
from apdr.lessons.prose import Prose
from apdr.lessons.source import Line

NAME = re.compile(rf"[^\W_][\w.-]{{0,{limits.ID_CHARACTERS - 1}}}")
NAME_RULE = (
    f"one word of up to {limits.ID_CHARACTERS} letters, digits, points, - and _, "
    "that begins with a letter or a digit"
)
_COLUMNS = ("file", "name", "total")  # of the spreadsheet


def read_question(
    block: Block,
    prompt: list[Node],
    explanation: list[Node] | None,
    prose: Prose,
    findings: Findings,
) -> Question:
    """The question in a block, whose prose has been read."""
    line = block.first
    if not prompt:
        findings.fault(line, f"This {block.kind} has no text.")
    answer = None if block.answer is None else read_answer(block.answer, findings)
    kind: Kind = "text"
    if block.choices:
        kind = "choice"
        if block.answer is not None:
            message = "A question has choices or an answer block, not both."
            findings.fault(block.answer.opening.number, message)
    elif block.answer is not None:
        kind = "goal" if isinstance(answer, Goal) else "number"
    if kind == "goal" and block.kind == "prediction":
        findings.fault(line, "A prediction hides the run, so it cannot have a goal.")
    return Question(
        line=line,
        id=block.id,
        is_prediction=block.kind == "prediction",
        kind=kind,
        prompt=prompt,
        choices=_choices(block, prose, findings),
        number=answer if isinstance(answer, Number) else None,
        goal=answer if isinstance(answer, Goal) else None,
        explanation=explanation or None,
    )


def check_ids(blocks: list[Block], findings: Findings) -> None:
    """Each ID names a column of the spreadsheet."""
    lines: dict[str, int] = {}
    for block in blocks:
        key, line = block.id.casefold(), block.first
        if not block.id:
            findings.fault(line, f"This {block.kind} needs an ID, as in ::: {block.kind} rate.")
        elif not NAME.fullmatch(block.id):
            findings.fault(line, f"{quoted(block.id)} cannot be an ID, which is {NAME_RULE}.")
        elif key in _COLUMNS:
            findings.fault(line, f"The ID {quoted(block.id)} is a column of the marks already.")
        elif lines.setdefault(key, line) != line:
            findings.fault(line, f"The ID {quoted(block.id)} is used on line {lines[key]} too.")


def _choices(block: Block, prose: Prose, findings: Findings) -> list[Choice]:
    choices: list[Choice] = []
    for source in block.choices:
        (number, first), *rest = source.lines
        lines = [Line(number, CHOICE.sub(r"\3", first, count=1)), *rest]
        text = " ".join(word for line in lines for word in line.text.split())
        if not text:
            findings.fault(number, "This choice has no text.")
        elif len(text) > limits.ANSWER_CHARACTERS:
            findings.refuse(
                number, f"A choice has at most {limits.ANSWER_CHARACTERS:,} characters."
            )
        elif any(text == choice.text for choice in choices):
            findings.fault(number, f"The choice {quoted(text)} is given twice.")
        elif re.search(r"(?:^| )\[[xX]\](?: |$)", text):
            findings.fault(number, "Students would see this tick. Put it in the choice's own box.")
        if source.is_ticked and any(choice.is_right for choice in choices):
            findings.fault(number, "This is a second tick. Only one choice can be right.")
        choices.append(Choice(text, prose.inline_nodes(lines), source.is_ticked))
    if len(choices) == 1:
        findings.fault(block.choices[0].lines[0].number, "A choice needs at least one other.")
    return choices
