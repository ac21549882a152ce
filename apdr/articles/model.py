"""An article, and the JSON that the browser takes: `Article` in canvas/article/types.js."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple

from apdr.lessons.model import Node
from apdr.session.article_requests import ArticlePart
from apdr.session.report import Json


@dataclass(frozen=True)
class Later:
    """Blocks that are fetched when the reader comes near, or presses the `button` if it has one.

    A worker calls `make`, unless it `is_quick`. `room` is the space kept for them meanwhile.
    """

    name: str
    make: Callable[[], Sequence[Node]]
    room: Literal["figure", "film", "cycle", "text"] = "text"
    button: str | None = None
    is_quick: bool = False

    def part(self) -> ArticlePart:
        """What a button asks for is measured afresh for each visitor."""
        return ArticlePart(partial(_blocks, self.make), self.is_quick, self.button is not None)


def _blocks(make: Callable[[], Sequence[Node]]) -> Json:
    return {"blocks": list(make())}


@dataclass(frozen=True)
class Cases:
    """Blocks for each value of a parameter of the address. The first is the default."""

    parameter: str
    cases: Mapping[str, Sequence["Block"]]


Block = Node | Later | Cases  # a node is prose, or is made by blocks.py


class Section(NamedTuple):
    """`name` is its anchor."""

    name: str
    heading: Sequence[Node]
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Article:
    """`summary` stands under the title, and `opening` before the first section."""

    name: str
    title: str
    summary: Sequence[Node]
    opening: Sequence[Block]
    sections: Sequence[Section]

    def parts(self) -> dict[str, ArticlePart]:
        """Those that the browser will ask for, by name."""
        blocks = [*self.opening, *(block for each in self.sections for block in each.blocks)]
        return {later.name: later.part() for later in _later(blocks)}

    def to_json(self) -> Json:
        return {
            "name": self.name,
            "title": self.title,
            "summary": list(self.summary),
            "opening": _described(self.opening),
            "sections": [
                {"name": name, "heading": list(heading), "blocks": _described(blocks)}
                for name, heading, blocks in self.sections
            ],
        }


def _later(blocks: Sequence[Block]) -> Iterator[Later]:
    for block in blocks:
        if isinstance(block, Later):
            yield block
        elif isinstance(block, Cases):
            for case in block.cases.values():
                yield from _later(case)


def _described(blocks: Sequence[Block]) -> list[Node]:
    def describe(block: Block) -> Node:
        if isinstance(block, Later):
            return {"kind": "later", "part": block.name, "room": block.room, "button": block.button}
        if isinstance(block, Cases):
            cases = [[word, _described(case)] for word, case in block.cases.items()]
            return {"kind": "cases", "parameter": block.parameter, "cases": cases}
        return block

    return [describe(block) for block in blocks]
