"""The students' copy of a lesson."""

from collections.abc import Iterator

from apdr.lessons.errors import Findings
from apdr.lessons.model import Lesson
from apdr.lessons.outline import CHOICE, Outline
from apdr.lessons.settings import without_comments
from apdr.lessons.source import Fence


def students_copy(lesson: Lesson) -> str:
    """The lesson's text with no tick, number, explanation, comment or front matter."""
    kept: list[str] = []
    after_removal = True
    for text in _lines(lesson):
        is_blank = text is None or not text.strip()
        if is_blank and (after_removal or text is None):
            # One blank line keeps paragraphs apart, and does not show how much was removed.
            if kept and kept[-1].strip():
                kept.append("")
        elif text is not None:
            kept.append(text)
        after_removal = text is None or (after_removal and is_blank)
    return "\n".join(kept).rstrip() + "\n"


def _lines(lesson: Lesson) -> Iterator[str | None]:
    """None stands for something that is removed."""
    outline = Outline(lesson.text, Findings())
    blocks = [block for section in outline.sections for block in section.questions]
    removed = set(lesson.private_definitions)
    for block in blocks:
        if block.explanation is not None:
            removed.update(range(block.explanation.first, block.explanation.last + 1))
    choices = {choice.lines[0].number for block in blocks for choice in block.choices}
    numbers = {
        block.answer.opening.number
        for block, question in zip(blocks, lesson.questions, strict=True)
        if block.answer is not None and question.kind == "number"
    }
    for item in outline.items:
        if not isinstance(item, Fence):
            if item.number in removed:
                yield None
            elif item.number in choices:
                # Every box is written alike, since its spacing could show which had the tick.
                yield CHOICE.sub(lambda box: f"- [ ] {box[3].strip()}".rstrip(), item.text, count=1)
            else:
                yield item.text
        elif item.opening.number in numbers:
            yield from (item.opening.text, item.closing.text)
        elif item.opening.number not in removed:
            yield from _fence(item)


def _fence(fence: Fence) -> Iterator[str]:
    if fence.language not in ("figure", "answer"):
        yield from (line.text for line in fence.lines)
        return
    yield fence.opening.text
    for line, bare in zip(fence.body, without_comments(fence), strict=True):
        if bare == line.text:
            yield bare
        elif bare.strip():
            yield bare.rstrip()
    yield fence.closing.text
