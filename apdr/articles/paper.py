"""The paper, beside its reproduction. To add a section, list it in `article`."""

from apdr.articles import blocks, bound, results
from apdr.articles.model import Article, Section
from apdr.content import read_text
from apdr.lessons.model import Node


def _text(name: str) -> list[Node]:
    return blocks.prose(read_text(f"paper/{name}.md"))


def _method() -> Section:
    algorithms = blocks.boxes(_text("algorithm-1"), _text("algorithm-2"))
    return Section("method", ["The method"], [*_text("problem"), algorithms, *_text("theorem")])


def article(*, is_stored: bool) -> Article:
    """If it `is_stored`, it is for a site, where all is computed beforehand."""
    sections = [
        _method(),
        results.table_1(),
        results.figures(),
        results.table_2(is_stored=is_stored),
        Section("differences", ["Where this differs from the printed text"], _text("differences")),
        bound.section(),
    ]
    return Article("paper", "The paper, recomputed", _text("summary"), _text("citation"), sections)
